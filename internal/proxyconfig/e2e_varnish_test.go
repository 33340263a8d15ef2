//go:build e2e

package proxyconfig

import (
	"fmt"
	"net/http"
	"os"
	"testing"

	"cacheadvisor/internal/policy"
)

func TestVarnishUsesEveryAddressOfTheOrigin(t *testing.T) {
	t.Parallel()
	s := stage{origin: newOrigin(t, nil)}
	s.serve("/where/", func(w http.ResponseWriter, request *http.Request) {
		sendText(w, request, fmt.Sprint(request.Context().Value(http.LocalAddrContextKey)))
	})
	options := from("http://origin.test:" + s.origin.startOnTwoAddresses(t))
	s.rig = start(t, Request{Policy: policy.MustParse("varnish"), CacheBytes: smallCache, Options: options})
	seen := map[string]bool{}
	for i := range 9 {
		got := s.ask(fmt.Sprintf("GET /where/%d.mp4", i))
		if !got.served() {
			t.Errorf("got %s", got.Status)
		}
		seen[got.body] = true
	}
	if len(seen) != 2 {
		t.Errorf("the fetches went to %v", seen)
	}
}

// findOrigin runs the unit's ExecStartPre. Its getent gives three addresses, and nothing listens on the last.
func findOrigin(r *rig) {
	r.write("/bin/getent", "#!/bin/sh\nprintf '127.0.0.%s STREAM\\n' 1 1 2 3\n")
	r.must(os.Chmod(r.root+"/bin/getent", 0o755))
	path := "PATH=" + r.root + "/bin:" + os.Getenv("PATH")
	r.run(append([]string{"env", path}, r.unitCommand("varnish.service.d/cache.conf", "ExecStartPre=")...)...)
}

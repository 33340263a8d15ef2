package advisor_test

import (
	"testing"

	"cacheadvisor/advisor"
	"cacheadvisor/model"
)

func TestTheSearchKeepsWithinMemory(t *testing.T) {
	films := model.Traits{Objects: 200e3, Requests: 2e6, Zipf: 0.8, VideoSize: 600e6, Session: "short", Cacheable: 0.7}
	advise := func(among string, ram int64, quick bool) *advisor.Advice {
		t.Helper()
		advice, err := advisor.Advise(t.Context(), advisor.Request{
			Traits: films, Cache: model.CacheSize{Bytes: 20e12}, Metric: model.Offload,
			Among: among, RAM: ram, Quick: quick,
		})
		if err != nil {
			t.Fatal(err)
		}
		return advice
	}
	for _, c := range []struct {
		among      string
		ram, limit int64
		quick      bool
	}{
		{"nginx", 0, 8e9, true},
		{"nginx", 2e9, 2e9, false}, {"all", 1e9, 1e9, true}, {"varnish,squid", 2e9, 2e9, true},
	} {
		advice := advise(c.among, c.ram, c.quick)
		for _, result := range append(advice.Results, advice.Deployment.Best) {
			if result.MemoryBytes > c.limit {
				t.Errorf("%+v: %s needs %d bytes", c, result.Policy, result.MemoryBytes)
			}
		}
	}
	if best := advise("nginx", 1e12, true).Deployment.Best; best.MemoryBytes <= 8e9 {
		t.Errorf("with memory to spare %s wins with %d bytes, so no limit was tested", best.Policy, best.MemoryBytes)
	}
	if got := advise("nginx", 1e6, true).Recommended; got != "nginx" {
		t.Errorf("where nothing fits, got %s and not the smallest", got)
	}
	const spelledOut = "nginx:slice=1MiB:min-uses=2"
	if got := advise(spelledOut+",nginx", 1e9, true).Recommended; got != spelledOut {
		t.Errorf("from the user's own list, got %s", got)
	}
}

package proxyconfig

import (
	"fmt"

	"cacheadvisor/internal/policy"
)

// Equivalent returns the proxy setting that runs the same algorithm as spec, if
// there is one. Its results differ a little, by the proxy's own overheads; and
// where whole-file fifo fetches the file for a range, Traffic Server passes it on.
func Equivalent(spec policy.Spec) (policy.Spec, bool) {
	slice, admit := spec.Word("slice"), spec.Word("admit")
	plain := slice == "0" && admit == "1"
	var text string
	name := spec.Name
	switch {
	case policy.IsProxy(name):
		return spec, true
	case name == "lru":
		text = fmt.Sprintf("nginx:slice=%s:min-uses=%s", slice, admit)
	case name == "fifo" && plain:
		text = "trafficserver"
	case name == "fifo":
		text = fmt.Sprintf("trafficserver:slice=%s:promote=%s", slice, admit)
	case (name == "gdsf" || name == "lfuda") && plain:
		text = "squid:range=fetch:replace=" + name
	}
	// Parse refuses what the proxy cannot do, such as slices that are a share of a file.
	found, err := policy.Parse(text)
	if err != nil {
		return policy.Spec{}, false
	}
	return policy.MustParse(found.Key()), true
}

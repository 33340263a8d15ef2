package policy_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"cacheadvisor/internal/accesslog"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/sim"
)

func TestCountsEqualLibCacheSims(t *testing.T) {
	const data = "../../../shared/data/"
	table, err := os.ReadFile(data + "cloudphysics-expected.tsv")
	if err != nil {
		t.Skip("the CloudPhysics sample is not in", data)
	}
	log, err := accesslog.Read(t.Context(), []string{data + "cloudphysics.oracleGeneral.bin.zst"}, accesslog.Options{})
	if err != nil {
		t.Fatal(err)
	}
	plan, _ := sim.NewPlan(log.Trace, sim.Options{})
	for _, want := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		var name string
		var capacity int64
		if _, err := fmt.Sscan(want, &name, &capacity); err != nil {
			t.Fatal(err)
		}
		parts, err := plan.Run(t.Context(), policy.MustParse(name).Factory(), capacity)
		o := sim.Total(parts)
		got := fmt.Sprintf("%s\t%d\t%d\t%d\t%d\t%d",
			name, capacity, o.Requests, o.Misses, o.WatchedBytes, o.WatchedBytes-o.HitBytes)
		if got != want {
			t.Errorf("%v\n got %s\nwant %s", err, got, want)
		}
	}
}

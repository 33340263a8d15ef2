package accesslog

import (
	"fmt"
	"testing"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/traces"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

func offloadOf(t *testing.T, trace *model.Trace, cacheBytes int64) float64 {
	t.Helper()
	if err := traces.Check(trace); err != nil {
		t.Fatal(err)
	}
	plan, err := sim.NewPlan(trace, sim.Options{})
	if err != nil {
		t.Fatal(err)
	}
	capacity := plan.Capacity(model.CacheSize{Bytes: cacheBytes})
	parts, err := plan.Run(t.Context(), policy.MustParse("lru:slice=64KiB").Factory(), capacity)
	if err != nil {
		t.Fatal(err)
	}
	return sim.Total(parts).Scores().Offload
}

// The oracle is the log read with every parameter in the key.
func TestTheLogAsKeyedGivesWhatReadingItWithItsTokensDoes(t *testing.T) {
	for name, player := range map[string]func(viewer){"mp4": playMP4, "hls": playHLS} {
		for _, tokens := range []uint64{1, 3, 1 << 40} {
			t.Run(fmt.Sprint(name, tokens), func(t *testing.T) {
				exchanges := play(workload.Generate(someTraits(), 1), player)
				for i, e := range exchanges {
					var viewer uint64
					for _, c := range e.client {
						viewer = traces.Mix(viewer + uint64(c))
					}
					exchanges[i].query = fmt.Sprintf("token=%x", viewer%tokens)
				}
				text := server{line: combinedLine}.write(exchanges)
				log := readText(t, text, Options{})
				cacheBytes := log.Trace.CatalogueBytes() / 2
				want := offloadOf(t, readText(t, text, Options{KeepParams: []string{"*"}}).Trace, cacheBytes)
				near(t, "whole", offloadOf(t, log.AsKeyed(DefaultMaxReads), cacheBytes), want, 0.002)

				sampled := log.AsKeyed(len(log.Trace.Video) / 2)
				near(t, "share kept", sampled.Kept(), 0.5, 0.1)
				near(t, "sampled", offloadOf(t, sampled, cacheBytes), want, 0.06)

				dropped := readText(t, text, Options{DropParams: []string{"token"}})
				equal(t, "with the token dropped", dropped.AsKeyed(DefaultMaxReads), dropped.Trace)
			})
		}
	}
}

package accesslog

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"cacheadvisor/internal/workload"
)

var (
	layoutCount = flag.Int("layouts", 120, "layouts that TestRandomLayouts draws")
	layoutSeed  = flag.Uint64("layout-seed", 1, "their seed")
)

// One workload is written in random layouts. Nearly all must give its views,
// videos and bytes exactly and with no alarm, and none may give others in silence.
func TestRandomLayouts(t *testing.T) {
	traits := someTraits()
	traits.Objects, traits.Requests, traits.Period, traits.VideoSize = 20, 80, 1800, 20e6
	trace := workload.Generate(traits, 1)
	var right, alarmed int
	for i := range *layoutCount {
		random := rand.New(rand.NewPCG(*layoutSeed, uint64(i)))
		player, urls := randomPlayer(random)
		s, exchanges := randomServer(random), play(trace, player)
		var bytes int64
		for i := range exchanges {
			e := &exchanges[i]
			// The format may lack the agent, which tells a household's viewers apart.
			e.client += ":" + strings.TrimSuffix(strings.TrimPrefix(e.agent, "SyntheticPlayer/"), ".0")
			e.path, e.query, _ = strings.Cut(e.path, "?")
			if !strings.HasSuffix(e.path, ".m3u8") {
				bytes += e.bytes
			}
		}
		describe := func(outcome any) string { return fmt.Sprintf("layout %d: %v\n%s\n%s", i, outcome, urls, s.name) }
		log, err := Read(t.Context(), []string{"-"}, Options{Stdin: strings.NewReader(s.write(exchanges))})
		if err != nil {
			t.Log(describe(err))
			continue
		}
		checkLog(t, log)
		measured := workload.Measure(log.Trace).Traits
		got := fmt.Sprint(measured.Requests, " views of ", measured.Objects, " videos in bytes: ", log.Bytes)
		want := fmt.Sprint(trace.Views(), " views of ", len(trace.Size), " videos in bytes: ", bytes)
		switch {
		case got == want && alarms(log) == "":
			right++
		case got == want:
			alarmed++
			t.Log(describe("right, but warned of " + alarms(log)))
		case alarms(log) == "", alarms(log) == "live":
			t.Error(describe("in silence, " + got + " for " + want))
		default:
			t.Log(describe(got + ", warned of " + alarms(log)))
		}
	}
	t.Logf("of %d layouts, %d read right, and %d more with a warning", *layoutCount, right, alarmed)
	if 100*right < 95**layoutCount {
		t.Error("fewer than 95% read right")
	}
}

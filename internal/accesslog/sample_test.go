package accesslog

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"cacheadvisor/internal/traces"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// histories describes each video by its size and all its reads.
func histories(t *model.Trace) map[string]int {
	all := map[string]int{}
	for video, reads := range traces.Group(t.Video, len(t.Size)) {
		history := []int64{t.Size[video]}
		for _, read := range reads {
			from, to := t.Range(int(read))
			history = append(history, t.Time[read]-t.Time[reads[0]], from, to)
		}
		all[fmt.Sprint(history)]++
	}
	return all
}

func TestSampleKeepsWholeVideos(t *testing.T) {
	traits := someTraits()
	traits.Objects, traits.Requests, traits.Zipf, traits.VideoSize = 600, 3000, 0.3, 10e6
	trace := workload.Generate(traits, 1)
	var history strings.Builder
	if err := workload.WriteCSV(&history, trace); err != nil {
		t.Fatal(err)
	}
	texts := map[string]string{"history": history.String()}
	for delivery, player := range players {
		texts[delivery] = serverNamed("advised").write(play(trace, player))
	}
	for name, text := range texts {
		whole := readText(t, text, Options{})
		budget := len(whole.Trace.Video) / 3
		sample := readText(t, text, Options{MaxReads: budget})
		reads := len(sample.Trace.Video)
		if reads > budget || reads < budget*2/3 || !warned(sample, "sampled") || sample.Bytes != whole.Bytes {
			t.Errorf("%s: %d reads for a budget of %d, %+v", name, reads, budget, sample.Summary)
		}
		known := histories(whole.Trace)
		changed := slices.DeleteFunc(slices.Collect(maps.Keys(histories(sample.Trace))), func(h string) bool {
			return known[h] > 0
		})
		if len(changed) > len(sample.Trace.Size)/20 { // only the hot ones may
			t.Errorf("%s: %d videos in the sample differ from the same in the whole log", name, len(changed))
		}
		near(t, name+" videos", float64(workload.Measure(sample.Trace).Traits.Objects), 600, 30)
		near(t, name+" views", float64(workload.Measure(sample.Trace).Traits.Requests), 3000, 450)
	}
}

func TestOtherFilesDoNotUseUpTheBudget(t *testing.T) {
	var requests []string
	for i := range 5000 {
		requests = append(requests, fmt.Sprintf("0 1 /%d.jpg 200 10", i))
	}
	log := readText(t, logOf(append(requests, "1 1 /a.mp4 200 10")...), Options{MaxReads: 100})
	equal(t, "sample", log.Trace.Sample, 0)
	equal(t, "not video", log.Skipped["not video"], 5000)
}

func TestDistinctCountsClosely(t *testing.T) {
	var d distinct
	for n := uint64(1); n <= 1e6; n++ {
		d.add(n)
		if n == 100 || n == 2e5 || n == 1e6 {
			d.add(1)
			near(t, "estimate", d.count()/float64(n), 1, 0.02)
		}
	}
}

package workload_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/traces"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// segmentBySegment is the plain way: one request for each segment, as playback reaches it.
func segmentBySegment(history *model.Trace, seconds float64) *model.Trace {
	segment := int64(seconds * history.Bitrate / 8)
	t := &model.Trace{Size: history.Size, Bitrate: history.Bitrate, Segments: make([][]int64, len(history.Size))}
	for video, size := range t.Size {
		for from := int64(0); from < size; from += segment {
			t.Segments[video] = append(t.Segments[video], min(size, from+segment))
		}
	}
	var reads []int32
	for view, video := range history.Video {
		_, watched := history.Range(view)
		for from := int64(0); from < watched; from += segment {
			reads = append(reads, int32(len(reads)))
			t.Time = append(t.Time, history.Time[view]+int64(1000*seconds)*from/segment)
			t.Video, t.View = append(t.Video, video), append(t.View, int32(view))
			t.From, t.To = append(t.From, from), append(t.To, min(t.Size[video], from+segment))
		}
	}
	slices.SortStableFunc(reads, func(a, b int32) int { return cmp.Compare(t.Time[a], t.Time[b]) })
	return traces.Select(t, reads)
}

func traitsOf(t *testing.T, answers trait.Answers) model.Traits {
	setup, err := trait.Answers{"objects": "400", "requests": "4000", "period": "3d"}.With(answers).Resolve()
	if err != nil {
		t.Fatal(err)
	}
	return setup.Traits
}

func scoresOf(t *testing.T, trace *model.Trace, name string, share float64) model.Scores {
	plan, _ := sim.NewPlan(trace, sim.Options{})
	parts, err := plan.Run(t.Context(), policy.MustParse(name).Factory(), plan.Capacity(model.CacheSize{Share: share}))
	if err != nil {
		t.Fatal(err)
	}
	return sim.Total(parts).Scores()
}

func TestJoinedSegmentsScoreAsSingleOnes(t *testing.T) {
	var worst float64
	for _, session := range []string{"short", "30%", "full"} {
		traits := traitsOf(t, trait.Answers{"video-size": "15min", "session": session, "recency": "typical"})
		plain := segmentBySegment(workload.Generate(traits, 1), 6)
		traits.Delivery, traits.Segment = workload.HLS, 6
		joined := workload.Generate(traits, 1)
		for _, name := range []string{"lru", "nginx:min-uses=2", "varnish:range=pass", "gdsf", "s3fifo", "lrlfu"} {
			for _, share := range []float64{0.03, 0.2} {
				got, want := scoresOf(t, joined, name, share), scoresOf(t, plain, name, share)
				gap := max(math.Abs(got.BHR-want.BHR), math.Abs(got.Offload-want.Offload))
				if gap > 0.02 {
					t.Errorf("%s, %s at %g: %+v, want %+v", session, name, share, got, want)
				}
				worst = max(worst, gap)
			}
		}
	}
	t.Logf("the largest gap is %.4f", worst)
}

func TestALadderIsMeasuredAgain(t *testing.T) {
	traits := traitsOf(t, trait.Answers{
		"delivery": "hls", "ladder": "1Mbps:20%,2.5Mbps:30%,5Mbps:50%", "video-size": "1min", "session": "40%",
		"size-spread": "0%",
	})
	trace := workload.Generate(traits, 1)
	if err := traces.Check(trace); err != nil {
		t.Fatal(err)
	}
	var watched float64
	for _, to := range trace.To {
		watched += float64(to)
	}
	if want := workload.WatchedBytes(traits); math.Abs(watched/want-1) > 0.03 {
		t.Errorf("%g bytes are watched, want %g", watched, want)
	}
	got := workload.Measure(trace).Traits
	ladder, _, _ := workload.ParseLadder(got.Ladder)
	isAlike := len(ladder) == 3 && ladder[1].Bitrate == 2.5e6 && math.Abs(ladder[2].Share-0.5) < 0.03
	sizeError := math.Abs(float64(got.VideoSize)/float64(traits.VideoSize) - 1)
	if !isAlike || sizeError > 0.03 || math.Abs(got.Segment-6) > 0.5 || got.Objects != 400 || trait.Check(got) != nil {
		t.Errorf("%+v", got)
	}
}

package selection

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/traces"
	"cacheadvisor/model"
)

const segmentBytes, segmentMillis, segmentsAView = 1_000_000, 4000, 100

// segmentLog has views of some titles, a few seconds apart. Those of a live title begin at its newest segment.
func segmentLog(views, titles int, live bool) *model.Trace {
	const gap = 5000
	segments := segmentsAView
	if live {
		segments += views * gap / segmentMillis
	}
	log := &model.Trace{Bitrate: 8000 * segmentBytes / segmentMillis}
	ends := make([]int64, segments)
	for i := range ends {
		ends[i] = int64(i+1) * segmentBytes
	}
	log.Size, log.Segments = slices.Repeat(ends[segments-1:], titles), slices.Repeat([][]int64{ends}, titles)
	random := rand.New(rand.NewPCG(1, 2))
	for view := range views {
		title, first := int32(float64(titles)*math.Pow(random.Float64(), 4)), 0
		if live {
			first = view * gap / segmentMillis
		}
		for i := range segmentsAView {
			from := int64(first+i) * segmentBytes
			log.Time, log.View = append(log.Time, int64(view*gap+i*segmentMillis)), append(log.View, int32(view))
			log.Video = append(log.Video, title)
			log.From, log.To = append(log.From, from), append(log.To, from+segmentBytes)
		}
	}
	reads := make([]int32, len(log.Time))
	for i := range reads {
		reads[i] = int32(i)
	}
	slices.SortStableFunc(reads, func(a, b int32) int { return cmp.Compare(log.Time[a], log.Time[b]) })
	return traces.Select(log, reads)
}

func TestRequestsAreJoinedOnlyWhereThatChangesLittle(t *testing.T) {
	onDemand, live := segmentLog(4000, 1000, false), segmentLog(16_000, 200, true)
	inRanges := *onDemand
	inRanges.Segments = nil
	for _, c := range []struct {
		name, policy string
		log          *model.Trace
		cacheBytes   int64
		want         bool
	}{
		{"on demand", "lru", onDemand, onDemand.CatalogueBytes() / 2, true},
		{"several requests a slice", "nginx:slice=16MiB:min-uses=2", &inRanges, onDemand.CatalogueBytes() / 2, false},
		{"live", "lru", live, 1000 * segmentBytes, false},
	} {
		s, spec := newSamples(c.log, c.cacheBytes, options), policy.MustParse(c.policy)
		curve, cache := s.forCurve(1), model.CacheSize{Bytes: c.cacheBytes}
		if got := must(curve.mayJoin(t.Context(), spec)); got != c.want {
			t.Errorf("%s: joined is %v", c.name, got)
		}
		got, want := must(curve.Scores(t.Context(), spec, cache)), must(s.exact(1).Scores(t.Context(), spec, cache))
		if math.Abs(got.BHR-want.BHR) > 0.01 || want.BHR < 0.1 {
			t.Errorf("%s: got %+v, want %+v", c.name, got, want)
		}
	}
}

package sim

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"cacheadvisor/internal/traces"
	"cacheadvisor/model"
)

type recorder struct{ reads *[]Read }

func (c recorder) Serve(r *Read) { *c.reads = append(*c.reads, *r) }

// readsSeen lists what a policy is given, with reads at the same time in order of view.
func readsSeen(t *testing.T, trace *model.Trace, chunks int) (reads []Read) {
	factory := Factory{Chunks: chunks, New: func(Env) (Policy, error) { return recorder{&reads}, nil }}
	if _, err := planOf(t, trace, Options{}).Run(t.Context(), factory, 1); err != nil {
		t.Fatal(err)
	}
	byTime := func(a, b Read) int { return cmp.Or(cmp.Compare(a.Site, b.Site), cmp.Compare(a.Time, b.Time)) }
	if !slices.IsSortedFunc(reads, byTime) {
		t.Fatal("the reads are out of order")
	}
	slices.SortStableFunc(reads, func(a, b Read) int { return cmp.Or(byTime(a, b), cmp.Compare(a.View, b.View)) })
	for i := range reads {
		reads[i].Index = 0
	}
	return reads
}

func TestPacingAsItGoesGivesTheReadsOfAPacedTrace(t *testing.T) {
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 2))
		trace := &model.Trace{Bitrate: 8000, Size: []int64{3, 700, 5000}}
		for read := range int64(100) {
			video := random.Int32N(3)
			to := 1 + random.Int64N(trace.Size[video])
			trace.Time, trace.Video = append(trace.Time, 200*read), append(trace.Video, video)
			trace.From, trace.To = append(trace.From, random.Int64N(to)), append(trace.To, to)
			trace.Site = append(trace.Site, uint8(random.Uint64N(1+seed%3)))
		}
		chunks := 2 + random.IntN(12)
		if !slices.Equal(readsSeen(t, trace, chunks), readsSeen(t, traces.Pace(trace, chunks), 0)) {
			t.Fatalf("seed %d: the reads differ", seed)
		}
	}
}

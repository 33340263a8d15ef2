package traces

import (
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"cacheadvisor/model"
)

func randomTrace(seed uint64) *model.Trace {
	random := rand.New(rand.NewPCG(seed, 1))
	trace := &model.Trace{Bitrate: 8000, Size: []int64{1, 7, 50, 103}}
	for i := range int64(12) {
		video := random.Int32N(4)
		to := 1 + random.Int64N(trace.Size[video])
		trace.Time, trace.Video = append(trace.Time, 5*i), append(trace.Video, video)
		trace.From, trace.To = append(trace.From, random.Int64N(to)), append(trace.To, to)
	}
	return trace
}

func TestGroupKeepsTimeOrderAndSkipsEmptyKeys(t *testing.T) {
	got := maps.Collect(Group([]int32{3, 0, 3, 1, 0}, 5))
	if want := (map[int][]int32{0: {1, 4}, 1: {3}, 3: {0, 2}}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestDistinctBytesCountsEachByteOnce(t *testing.T) {
	for seed := range uint64(200) {
		trace := randomTrace(seed)
		accept := func(read int) bool { return read%5 != 3 }
		distinct := map[[2]int64]bool{}
		for i, video := range trace.Video {
			for at := trace.From[i]; at < trace.To[i] && accept(i); at++ {
				distinct[[2]int64{int64(video), at}] = true
			}
		}
		if got := DistinctBytes(trace, accept); got != int64(len(distinct)) {
			t.Fatalf("seed %d: got %d bytes, want %d", seed, got, len(distinct))
		}
	}
}

func TestFilterRenumbersEveryColumn(t *testing.T) {
	trace := &model.Trace{
		Size: []int64{10, 20, 30}, Bitrates: []float64{1, 2, 3}, Segments: [][]int64{nil, {5, 20}, nil},
		Title: []int32{0, 1, 1}, Bitrate: 9, Sample: 0.5,
		Time: []int64{0, 1, 2, 3}, Video: []int32{0, 2, 1, 2}, From: []int64{0, 1, 2, 3}, To: []int64{4, 5, 6, 7},
		View: []int32{0, 1, 1, 2}, NoStore: []bool{false, true, false, false}, Site: []uint8{0, 1, 1, 0},
	}
	want := &model.Trace{
		Size: []int64{30, 20}, Bitrates: []float64{3, 2}, Segments: [][]int64{nil, {5, 20}},
		Title: []int32{0, 0}, Bitrate: 9, Sample: 0.5,
		Time: []int64{1, 2, 3}, Video: []int32{0, 1, 0}, From: []int64{1, 2, 3}, To: []int64{5, 6, 7},
		View: []int32{0, 0, 1}, NoStore: []bool{true, false, false}, Site: []uint8{1, 1, 0},
	}
	got := Filter(trace, func(read int) bool { return read > 0 })
	if !reflect.DeepEqual(got, want) || trace.Video[1] != 2 {
		t.Errorf("got %+v from %+v", got, trace)
	}
}

func TestPaceCutsEachReadAtChunksInTimeWithPlayback(t *testing.T) {
	for seed := range uint64(200) {
		trace, chunks := randomTrace(seed), 2+int(seed%9)
		paced, reached := Pace(trace, chunks), slices.Clone(trace.From)
		for i, read := range paced.View {
			chunk := ChunkSize(trace.Size[paced.Video[i]], chunks)
			from, to := paced.Range(i)
			continues := paced.Video[i] == trace.Video[read] && from == reached[read]
			inOneChunk := from/chunk == (to-1)/chunk
			isWhole := to%chunk == 0 || to == trace.To[read]
			onTime := paced.Time[i] == trace.Time[read]+from-trace.From[read] // a byte a millisecond
			if !continues || !inOneChunk || !isWhole || !onTime {
				t.Fatalf("seed %d: read %d has a piece %d-%d at %d", seed, read, from, to, paced.Time[i])
			}
			reached[read] = to
		}
		if !slices.Equal(reached, trace.To) || !slices.IsSorted(paced.Time) {
			t.Fatalf("seed %d: the pieces reach %v of %v, at %v", seed, reached, trace.To, paced.Time)
		}
	}
}

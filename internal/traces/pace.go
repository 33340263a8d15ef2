package traces

import (
	"cmp"
	"slices"

	"cacheadvisor/model"
)

// ChunkSize is the size of a chunk when a video is cut into at most n.
func ChunkSize(size int64, n int) int64 { return (size + int64(n) - 1) / int64(n) }

// Pace cuts each video into chunks and each read into one read a chunk, timed
// for when playback reaches it.
func Pace(t *model.Trace, chunks int) *model.Trace {
	type piece struct {
		time int64
		from int64
		read int32
	}
	var pieces []piece
	for i, video := range t.Video {
		from, to := t.Range(i)
		chunk, perByte := ChunkSize(t.Size[video], chunks), 1000/t.ByteRate(video)
		for at := from; at < to; at = (at/chunk + 1) * chunk {
			pieces = append(pieces, piece{t.Time[i] + int64(float64(at-from)*perByte), at, int32(i)})
		}
	}
	slices.SortFunc(pieces, func(a, b piece) int {
		if a.time != b.time {
			return cmp.Compare(a.time, b.time)
		}
		return cmp.Or(cmp.Compare(a.read, b.read), cmp.Compare(a.from, b.from))
	})
	out := *t
	reads := make([]int32, len(pieces))
	out.Time, out.From, out.To = make([]int64, len(pieces)), make([]int64, len(pieces)), make([]int64, len(pieces))
	for i, p := range pieces {
		_, to := t.Range(int(p.read))
		chunk := ChunkSize(t.Size[t.Video[p.read]], chunks)
		reads[i], out.Time[i], out.From[i], out.To[i] = p.read, p.time, p.from, min(to, (p.from/chunk+1)*chunk)
	}
	out.Video, out.NoStore, out.Site = Pick(t.Video, reads), Pick(t.NoStore, reads), Pick(t.Site, reads)
	out.View = reads
	if t.View != nil {
		out.View = Pick(t.View, reads)
	}
	return &out
}

package workload

import (
	"math"
	"slices"

	"cacheadvisor/internal/traces"
	"cacheadvisor/model"
)

// HLS is the delivery in which each rendition of a video is many small files. It stands for DASH too.
const HLS = "hls"

// piecesAView is about how many objects a view asks for once segments are joined.
const piecesAView = 12

// Deliver turns a history of whole files into the same views by HLS, as the traits
// describe it. Each view takes one rendition, and ends with a whole segment.
//
// A film has a thousand segments, which would make every replay as many times slower.
// Neighbouring segments are asked for by nearly the same viewers, so they are joined
// into pieces, which all play equally long.
func Deliver(history *model.Trace, t model.Traits) *model.Trace {
	if t.Delivery != HLS {
		return history
	}
	out := renditions(history, ladderOf(t))
	var watchedSeconds float64
	for read, video := range out.Video {
		from, to := out.Range(read)
		watchedSeconds += float64(to-from) / out.ByteRate(video) / float64(len(out.Video))
	}
	// Where little of long videos is watched, their ends would otherwise fill the memory.
	const mostPiecesEach = 200
	meanSeconds := float64(out.CatalogueBytes()) / float64(len(out.Size)) / out.ByteRate(out.Video[0])
	joined := max(1, math.Floor(max(watchedSeconds/piecesAView, meanSeconds/mostPiecesEach)/t.Segment))

	segmentBytes := func(video int32) int64 { return max(1, int64(t.Segment*out.ByteRate(video))) }
	out.Segments = make([][]int64, len(out.Size))
	ends := make([]int64, len(out.Video))
	for read, video := range out.Video {
		size, segment := out.Size[video], segmentBytes(video)
		piece := max(segment*int64(joined), size/(50*mostPiecesEach))
		if out.Segments[video] == nil {
			out.Segments[video] = endsOfPieces(size, piece)
		}
		from, to := out.Range(read)
		to = min(size, (to+segment-1)/segment*segment)
		// A view that ends inside a piece takes it by chance, which keeps the mean that is watched.
		below := to / piece * piece
		above := min(size, below+piece)
		ends[read] = above
		if below > from && chanceOf(read, 1)*float64(above-below) >= float64(to-below) {
			ends[read] = below
		}
	}
	out.To = ends
	return out
}

// chanceOf is a number from 0 to 1 that depends only on a read and on what it is drawn for.
func chanceOf(read int, purpose uint64) float64 {
	return float64(traces.Mix(uint64(read)<<1|purpose)>>11) / (1 << 53)
}

func endsOfPieces(size, piece int64) (ends []int64) {
	for end := piece; end < size; end += piece {
		ends = append(ends, end)
	}
	return append(ends, size)
}

// renditions gives each video one of the same length for each rung, and each view one of those.
func renditions(history *model.Trace, ladder Ladder) *model.Trace {
	out := *history
	if ladder == nil {
		return &out
	}
	out.Size, out.Bitrates, out.Title = nil, nil, nil
	for title, size := range history.Size {
		seconds := float64(size) / history.ByteRate(int32(title))
		for _, rung := range ladder {
			out.Size = append(out.Size, max(1, int64(seconds*rung.Bitrate/8)))
			out.Bitrates, out.Title = append(out.Bitrates, rung.Bitrate), append(out.Title, int32(title))
		}
	}
	out.Video, out.From = slices.Clone(history.Video), slices.Clone(history.From)
	out.To = make([]int64, len(out.Video))
	for read, title := range history.Video {
		video := title*int32(len(ladder)) + int32(ladder.rungAt(chanceOf(read, 0)))
		scale := float64(out.Size[video]) / float64(history.Size[title])
		from, to := history.Range(read)
		out.Video[read], out.To[read] = video, min(out.Size[video], int64(math.Ceil(scale*float64(to))))
		if out.From != nil {
			out.From[read] = min(out.To[read]-1, int64(scale*float64(from)))
		}
	}
	return &out
}

// FileBytes is the size of the mean file that a cache stores: a segment, or else a video.
func FileBytes(t model.Traits) int64 {
	if t.Delivery != HLS {
		return t.VideoSize
	}
	rungs := max(1, len(ladderOf(t)))
	return max(1, min(t.VideoSize, int64(t.Segment*t.Bitrate/8))/int64(rungs))
}

// WatchedBytes is about what viewers take in the period.
func WatchedBytes(t model.Traits) float64 {
	session, length := SessionOf(t.Session), float64(t.VideoSize)*8/t.Bitrate
	seconds := length * session.Mean() * byRank(t)
	for _, audience := range session {
		if audience.Watched < 1 { // they take the whole of their last segment
			seconds += audience.Viewers * min(t.Segment/2, length*(1-audience.Watched))
		}
	}
	return float64(t.Requests) * seconds * ViewRate(t) / 8
}

// byRank is how far the size and the share watched of a mean view are from those of a mean video.
func byRank(t model.Traits) float64 {
	shape := shapeOf(t)
	if shape.bands == nil {
		return 1
	}
	var rank, bytes, sizes float64
	for _, group := range Popularity(t) {
		b := shape.bands[shape.bandAt((rank+group.Videos/2)/float64(repeated(t)))]
		bytes += group.Videos * group.Views * b.size * b.watched
		sizes += group.Videos * b.size
		rank += group.Videos
	}
	return bytes / float64(t.Requests) / (sizes / rank)
}

// ViewRate is the bit rate of a mean view.
func ViewRate(t model.Traits) (rate float64) {
	ladder := ladderOf(t)
	if ladder == nil {
		return t.Bitrate
	}
	for _, rung := range ladder {
		rate += rung.Share * rung.Bitrate
	}
	return rate
}

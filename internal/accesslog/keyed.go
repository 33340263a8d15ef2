package accesslog

import (
	"slices"

	"cacheadvisor/internal/sample"
	"cacheadvisor/internal/traces"
	"cacheadvisor/model"
)

// AsKeyed returns the log as a cache sees it that keeps in its key every parameter but those which the user dropped.
// Each video of that trace is one file with one query. There may be a file for every read, so a log of more than
// mostReads is sampled.
func (l *Log) AsKeyed(mostReads int) *model.Trace {
	t := l.recorded
	if l.variants == nil {
		return t
	}
	if len(t.Video) <= mostReads {
		return splitByQuery(t, l.variants)
	}
	lotOf := func(read int32) uint16 {
		return sample.LotOf(uint64(t.Video[read])<<32 | uint64(uint32(l.variants[read])))
	}
	lottery := sample.NewLottery(t.View != nil)
	for read := range t.Video {
		from, to := t.Range(read)
		lottery.Count(lotOf(int32(read)), to-from)
	}
	lottery.Shrink(float64(mostReads) / float64(len(t.Video)))
	var reads []int32
	for read := range int32(len(t.Video)) {
		var viewer uint32
		if t.View != nil {
			viewer = uint32(t.View[read])
		}
		if lottery.Admits(lotOf(read), viewer) {
			reads = append(reads, read)
		}
	}
	if len(reads) == 0 { // a few views make up the log
		return splitByQuery(t, l.variants)
	}
	keyed := splitByQuery(traces.Select(t, reads), traces.Pick(l.variants, reads))
	keyed.Sample, keyed.View = t.Kept()*lottery.Kept(), nil // pooling wants each view to be of one title
	hotShares := make([]float64, len(keyed.Size))
	for i, read := range reads {
		hotShares[keyed.Video[i]] = lottery.HotShare(lotOf(read))
	}
	keyed, _ = sample.Pool(keyed, hotShares)
	return keyed
}

// splitByQuery makes a video of each file and query.
func splitByQuery(t *model.Trace, variants []int32) *model.Trace {
	type file struct {
		video, variant int32
		start          int64
	}
	reads, videoOf := len(t.Video), map[file]int32{}
	keyed := &model.Trace{
		Bitrate: t.Bitrate, Sample: t.Sample, Time: t.Time, View: t.View, NoStore: t.NoStore, Site: t.Site,
		Video: make([]int32, reads), From: make([]int64, reads), To: make([]int64, reads),
	}
	for read, video := range t.Video {
		from, to := t.Range(read)
		start, end := fileAround(t, video, from)
		f := file{video, variants[read], start}
		id, isKnown := videoOf[f]
		if !isKnown {
			id = int32(len(keyed.Size))
			videoOf[f], keyed.Size = id, append(keyed.Size, end-start)
			if t.Bitrates != nil {
				keyed.Bitrates = append(keyed.Bitrates, t.Bitrates[video])
			}
		}
		keyed.Video[read], keyed.From[read], keyed.To[read] = id, from-start, min(to, end)-start
	}
	return keyed
}

// fileAround gives the bounds of the file that holds a byte of a video: its segment, or all of it.
func fileAround(t *model.Trace, video int32, at int64) (start, end int64) {
	if t.Segments == nil || t.Segments[video] == nil {
		return 0, t.Size[video]
	}
	ends := t.Segments[video]
	segment, _ := slices.BinarySearch(ends, at+1)
	if segment > 0 {
		start = ends[segment-1]
	}
	return start, ends[segment]
}

package wholefile

import (
	"sort"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// objects are the things that a whole-file policy stores or evicts as one:
// videos, the segment files of HLS and DASH, or slices of either.
type objects struct {
	size []int64
	// The rest is nil when the objects are the videos themselves.
	first  []int32 // each video's first object, and one past the last video's
	video  []int32
	offset []int64
	// following holds for each recent view the object after its last read, which it mostly asks for next.
	following []int32
}

func (o *objects) areVideos() bool { return o.first == nil }

// maxObjects keeps a run within a few gigabytes.
const maxObjects = 60_000_000

// recentViews is more than most caches serve at a time.
const recentViews = 1 << 14

// objectsOf shares the files between runs. It does not share slices, which would stay in memory for every size.
func objectsOf(env sim.Env, slice sim.Length) (o objects, err error) {
	if slice.IsZero() {
		o, err = sim.Shared(env, "files", func() (objects, error) { return cut(env.Trace, slice) })
	} else {
		o, err = cut(env.Trace, slice)
	}
	if !o.areVideos() {
		o.following = make([]int32, recentViews)
	}
	return o, err
}

// cut makes the objects of a catalogue.
func cut(trace *model.Trace, slice sim.Length) (objects, error) {
	if trace.Segments == nil && slice.IsZero() {
		return objects{size: trace.Size}, nil
	}
	var count int64
	eachFile(trace, func(_ int32, from, to int64) {
		count += (to - from - 1) / slice.Of(to-from)
		count++
	})
	if count > maxObjects {
		return objects{}, badinput.Errorf("the catalogue makes %s slices, more than the limit of %s; "+
			"use larger slices, a share such as slice=5%%, or lru, fifo or nginx, which have no limit",
			units.ShowCount(count), units.ShowCount(maxObjects))
	}
	o := objects{
		size:   make([]int64, 0, count),
		first:  make([]int32, len(trace.Size)+1),
		video:  make([]int32, 0, count),
		offset: make([]int64, 0, count),
	}
	eachFile(trace, func(video int32, from, to int64) {
		for step := slice.Of(to - from); from < to; from += step {
			o.size = append(o.size, min(step, to-from))
			o.video = append(o.video, video)
			o.offset = append(o.offset, from)
		}
		o.first[video+1] = int32(len(o.size))
	})
	return o, nil
}

// eachFile visits each video, or each of its segment files.
func eachFile(trace *model.Trace, visit func(video int32, from, to int64)) {
	for video, size := range trace.Size {
		if trace.Segments == nil || trace.Segments[video] == nil {
			visit(int32(video), 0, size)
			continue
		}
		var from int64
		for _, to := range trace.Segments[video] {
			visit(int32(video), from, to)
			from = to
		}
	}
}

// span returns the objects from first up to end that hold the bytes of a read.
func (o *objects) span(r *sim.Read) (first, end int32) {
	if o.areVideos() {
		return r.Video, r.Video + 1
	}
	first, last := o.first[r.Video], o.first[r.Video+1]
	following := &o.following[r.View%recentViews]
	if *following > first && *following < last && o.offset[*following] == r.From {
		first = *following
	} else if r.From > 0 {
		offsets := o.offset[first:last]
		first += int32(sort.Search(len(offsets), func(i int) bool { return offsets[i] > r.From })) - 1
	}
	end = first + 1
	for end < last && o.offset[end] < r.To {
		end++
	}
	*following = end
	return first, end
}

// place says which bytes of which video an object holds.
func (o *objects) place(id int32) (video int32, from, to int64) {
	if o.areVideos() {
		return id, 0, o.size[id]
	}
	return o.video[id], o.offset[id], o.offset[id] + o.size[id]
}

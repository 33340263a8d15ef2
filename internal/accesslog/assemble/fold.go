package assemble

import (
	"runtime"
	"slices"

	"cacheadvisor/internal/parallel"
	"cacheadvisor/model"
)

// A folder folds requests into views.
type folder struct {
	*Store
	Findings
	options Options
	trace   *model.Trace
	// view gives each read its viewer at first, and then the first read of its view.
	view []int32
	// titleOf has a row for each read, and segmented one for each track.
	titleOf   []int32
	segmented []bool
	titles    []titleTally
}

// A titleTally is what the reads of one title show, in order of time.
type titleTally struct {
	// file is that of the first read. showsSize is set if any read is of another, or has its offset.
	file      int32
	showsSize bool
	segmented bool
	// longest is the most bytes in a read, and sums are those of each view, until a read shows the size.
	longest int64
	sums    []int64
	// newest is the furthest segment so far. Views begin near it, or are rewound to the start, or neither.
	newest                        int64
	reads, views, atEdge, rewound int32
}

// fold turns requests for files into views of videos, one video a track.
func (s *Store) fold(t *model.Trace, options Options) Findings {
	r := &s.reads
	f := &folder{Store: s, options: options, trace: t, view: r.viewer.need(&r.table)[:r.length:r.length]}
	f.Oddities = s.oddities
	var polls []int
	t.Title, polls = s.titles()
	t.Size = make([]int64, len(s.tracks))
	s.layOutSegments(t, options.VideoSize, &f.Findings)

	// One client that plays many titles is a proxy, not a person.
	const manyTitles = 20
	isOneViewer := !slices.ContainsFunc(f.view, func(viewer int32) bool { return viewer != f.view[0] })
	f.Anonymous = isOneViewer && (f.view[0] == 0 || len(polls) > manyTitles)

	seen := f.followViewers(len(polls))
	f.Unplaced, f.Subrequests = seen.unplaced, seen.subrequests
	for _, title := range t.Title {
		if f.titles[title].isLive(polls[title]) {
			f.Live++
		}
	}
	f.trimOverlaps()
	f.trimAborted(seen.overlaps)
	f.FreshnessGain, f.NeverFresh = s.freshnessGain()
	f.sizeWholeFiles()
	f.setBitrates(&seen.pace)
	f.placeInVideos()
	if views := numberViews(f.view); views < r.length {
		t.View = f.view
	}
	return f.Findings
}

// followViewers shares the titles out among the cores.
func (f *folder) followViewers(titles int) (seen sightings) {
	r := &f.reads
	r.from.need(&r.table)
	f.titles, f.segmented = make([]titleTally, titles), make([]bool, len(f.tracks))
	for track := range f.tracks {
		f.segmented[track] = f.tracks[track].segmented
	}
	f.titleOf = make([]int32, r.length)
	parallel.Stretches(r.length, func(first, end int) {
		for row := first; row < end; row++ {
			f.titleOf[row] = f.trace.Title[f.files.track[r.file[row]]]
		}
	})
	const mostReadsEach = 2_500_000 // bounds the memory, should every read have a viewer of its own
	cores := runtime.GOMAXPROCS(0)
	followers := make([]sightings, cores*(1+r.length/(cores*mostReadsEach)))
	parallel.Each(len(followers), func(i int) {
		one := follower{folder: f}
		one.follow(int32(i), int32(len(followers)))
		followers[i] = one.sightings
	})
	for i := range followers {
		seen.add(&followers[i])
	}
	return seen
}

// nearEdge is how many segments behind the newest a viewer of a live stream may join.
const nearEdge = 5

func (t *titleTally) add(q *request, bytes int64, opens, unplaced bool) {
	if t.reads == 0 {
		t.file, t.segmented = q.file, q.segmented
	}
	t.reads++
	t.showsSize = t.showsSize || !unplaced || q.file != t.file
	t.longest = max(t.longest, bytes)
	if opens {
		t.views++
		if q.position > nearEdge && q.position >= t.newest-nearEdge {
			t.atEdge++
		} else if q.position <= 1 && t.newest > 2*nearEdge {
			t.rewound++
		}
	}
	t.newest = max(t.newest, q.position)
}

// isLive tells viewers who join at the newest segment and poll the playlist from those who start at the first.
func (t *titleTally) isLive(polls int) bool {
	reads, views, atEdge, rewound := int(t.reads), int(t.views), int(t.atEdge), int(t.rewound)
	polled := polls >= 4*views && polls >= reads/4 && t.newest >= 3
	// A player on demand may load a playlist for each segment, but not several.
	polledHard := polls >= 3*reads && polls >= 8*views
	joinedAtEdge := atEdge >= 3 && atEdge >= 4*rewound && 2*atEdge >= views
	return t.segmented && (joinedAtEdge || polledHard || polled && 8*rewound < views)
}

// numberViews replaces each view's first read with its number.
func numberViews(view []int32) (count int) {
	for row, first := range view {
		if int(first) == row {
			view[row] = int32(count)
			count++
		} else {
			view[row] = view[first]
		}
	}
	return count
}

// placeInVideos makes each read one of its track rather than of its file.
func (f *folder) placeInVideos() {
	r, t, files := &f.reads, f.trace, &f.files
	// A file's offset in its video takes the place of its position.
	offsets := files.number.rows(&files.table)
	for file, position := range offsets {
		offsets[file] = 0
		track := files.track[file]
		if position > 0 && f.segmented[track] {
			offsets[file] = t.Segments[track][position-1]
		}
	}
	parallel.Stretches(r.length, func(first, end int) {
		for row := first; row < end; row++ {
			file := t.Video[row]
			t.Video[row] = files.track[file]
			if offsets != nil {
				r.from[row] += offsets[file]
			}
		}
	})
}

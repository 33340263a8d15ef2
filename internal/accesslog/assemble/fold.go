package assemble

import (
	"slices"

	"cacheadvisor/internal/accesslog/format"
	"cacheadvisor/internal/traces"
	"cacheadvisor/model"
)

// A view ends after a silence of idle, or longer if the player had that much to
// play. After a pause, a request for the video's start begins another. Both are
// in milliseconds.
const (
	idle  = 30 * 60_000
	pause = 60_000
)

// A folder folds requests into views.
type folder struct {
	*Store
	Findings
	options Options
	trace   *model.Trace
	pace    pace
	// view gives each read the first read of its view.
	view     []int32
	overlaps []overlap

	// The rest is scratch for one title.
	byViewer []uint64
	sums     []int64
	touched  int64
}

// A viewing is the state of one view.
type viewing struct {
	first, last int32
	// opening is its first read from the video's start, or -1.
	opening int32
	// cursor is where its last read ended; furthest is a segment's position.
	cursor, furthest int64
	// whole is set once one response held the whole file.
	whole bool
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
	f.Anonymous = slices.Min(f.view) == slices.Max(f.view) && (f.view[0] == 0 || len(polls) > manyTitles)

	titleOf := make([]int32, r.length)
	for row, file := range t.Video {
		titleOf[row] = t.Title[s.files.track[file]]
	}
	live := make([]bool, len(polls))
	for title, reads := range traces.Group(titleOf, len(polls)) {
		f.foldTitle(reads)
		live[title] = f.segmented(reads[0]) && f.isLive(reads, polls[title])
	}
	for _, title := range t.Title {
		if live[title] {
			f.Live++
		}
	}
	f.trimAborted()
	f.FreshnessGain, f.NeverFresh = s.freshnessGain()
	f.sizeWholeFiles()
	f.setBitrates()
	f.placeInVideos()
	if views := numberViews(f.view); views < r.length {
		t.View = f.view
	}
	return f.Findings
}

// foldTitle takes one title's reads, and goes through them viewer by viewer.
func (f *folder) foldTitle(reads []int32) {
	r := &f.reads
	keys := slices.Grow(f.byViewer[:0], len(reads))
	for _, row := range reads {
		keys = append(keys, uint64(f.view[row])<<32|uint64(row))
	}
	slices.Sort(keys)
	f.byViewer, f.sums = keys, f.sums[:0]
	unplacedBefore := f.Unplaced
	var v viewing
	for i, key := range keys {
		const together = 64
		if i%together == 0 { // the rows lie far apart, and are fetched faster side by side
			for _, key := range keys[i:min(len(keys), i+together)] {
				row := int32(key)
				f.touched += r.time[row] + r.bytes[row] + r.from.at(row) + int64(r.file[row]) + int64(r.flags.at(row))
			}
		}
		newViewer := i == 0 || key>>32 != keys[i-1]>>32
		f.add(&v, int32(key), newViewer)
		if v.first == v.last {
			f.sums = append(f.sums, 0)
		}
		f.sums[len(f.sums)-1] = v.cursor
	}
	if f.Unplaced-unplacedBefore == int64(len(reads)) {
		f.trimOverlaps(reads, f.sums)
	}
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

func (f *folder) segmented(row int32) bool {
	return f.trace.Segments != nil && f.tracks[f.files.track[f.reads.file[row]]].segmented
}

// add puts a viewer's next read of a title into the open view, or a new one.
func (f *folder) add(v *viewing, row int32, newViewer bool) {
	r := &f.reads
	file, segmented := r.file[row], f.segmented(row)
	// Without a viewer to follow there is nothing to go on from.
	unplaced := r.flags.at(row)&format.Unplaced != 0 && !segmented && !f.Anonymous
	position := f.files.number.at(file)
	atStart := position == 0 && r.from.at(row) == 0 && !unplaced
	if !newViewer && !segmented && r.file[v.last] == file {
		f.compareWithLast(v.last, row)
	}
	if newViewer || f.fellSilent(v, row) || atStart && f.startsAgain(v, row, segmented) {
		*v = viewing{first: row, last: row, opening: -1}
	}
	if segmented && f.files.track[file] == f.files.track[r.file[v.last]] &&
		position == f.files.number[r.file[v.last]]+1 {
		f.pace.add(r.time[row] - r.time[v.last])
	}
	if unplaced {
		f.place(row, v.cursor)
	}
	const probe = 1024 // Safari first asks for two bytes
	if v.opening < 0 && atStart && (r.bytes[row] > probe || r.flags.at(row)&format.Ranged == 0) {
		v.opening = row
	}
	v.whole = v.whole || atStart && !segmented && r.bytes[row] >= f.files.reach[file]-f.files.reach[file]/100
	v.last, v.cursor, v.furthest = row, r.from.at(row)+r.bytes[row], max(v.furthest, position)
	f.view[row] = v.first
}

// fellSilent allows for the playing time of either read, since a long response
// is logged at its start by some servers and at its end by others.
func (f *folder) fellSilent(v *viewing, row int32) bool {
	r := &f.reads
	silence := float64(r.time[row] - r.time[v.last])
	return silence > idle && silence > 5*pause+8000*float64(max(r.bytes[row], r.bytes[v.last]))/f.options.Bitrate
}

// startsAgain tells whether a request for the start is another view. Players
// ask for the start several times as they open a file, and that is not.
func (f *folder) startsAgain(v *viewing, row int32, segmented bool) bool {
	r := &f.reads
	paused := r.time[row]-r.time[v.last] > pause
	if !segmented {
		isRanged := r.flags.at(row)&format.Ranged != 0
		return v.opening >= 0 && (paused || f.Anonymous) || v.whole && !isRanged
	}
	again := v.opening >= 0 && r.file[v.opening] == r.file[row]
	return paused || again && f.Anonymous || v.furthest >= 2 && (again || r.time[row]-r.time[v.first] > pause/2)
}

// isLive takes a title's reads in time order. Viewers of a live stream join at
// its newest segment and poll its playlist; others start at the first segment.
func (f *folder) isLive(reads []int32, polls int) bool {
	const near = 5
	var views, atEdge, rewound int
	var newest int64
	for _, row := range reads {
		position := f.files.number[f.reads.file[row]]
		if f.view[row] == row {
			views++
			if position > near && position >= newest-near {
				atEdge++
			} else if position <= 1 && newest > 2*near {
				rewound++
			}
		}
		newest = max(newest, position)
	}
	polled := polls >= 4*views && polls >= len(reads)/4 && newest >= 3
	// A player on demand may load a playlist for each segment, but not several.
	polledHard := polls >= 3*len(reads) && polls >= 8*views
	joinedAtEdge := atEdge >= 3 && atEdge >= 4*rewound && 2*atEdge >= views
	return joinedAtEdge || polledHard || polled && 8*rewound < views
}

// placeInVideos makes each read one of its track rather than of its file.
func (f *folder) placeInVideos() {
	r, t := &f.reads, f.trace
	for row, file := range t.Video {
		track := f.files.track[file]
		t.Video[row] = track
		if t.Segments != nil && t.Segments[track] != nil && f.files.number[file] > 0 {
			r.from.need(&r.table)[row] += t.Segments[track][f.files.number[file]-1]
		}
	}
}

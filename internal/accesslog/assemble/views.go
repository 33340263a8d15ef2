package assemble

import "cacheadvisor/internal/accesslog/format"

// A view ends after a silence of idle, or longer if the player had that much to
// play. After a pause, a request for the video's start begins another. Both are
// in milliseconds.
const (
	idle  = 30 * 60_000
	pause = 60_000
)

// A follower follows the viewers of some titles through the log. Titles share nothing, so several can work at once.
type follower struct {
	*folder
	// viewings holds the latest view of each viewer and title, as numbered by viewers.
	viewers  ids
	viewings []viewing
	sightings
}

// sightings are what following viewers brings to light, besides their views.
type sightings struct {
	unplaced, subrequests int64
	pace                  pace
	overlaps              []overlap
}

func (s *sightings) add(other *sightings) {
	s.unplaced += other.unplaced
	s.subrequests += other.subrequests
	s.overlaps = append(s.overlaps, other.overlaps...)
	for tenths, count := range other.pace {
		s.pace[tenths] += count
	}
}

// A viewing is the state of one view.
type viewing struct {
	first, last int32
	// opening is its first read from the video's start, or -1.
	opening int32
	// whole is set once one response held the whole file.
	whole bool
	// furthest is a segment's position.
	furthest int64
}

// A request is a read, with what is known of its file.
type request struct {
	row, file, track int32
	segmented        bool
	position         int64
}

// follow folds the reads of every title whose number leaves this remainder.
func (f *follower) follow(remainder, divisor int32) {
	const together = 256
	isOwn := make([]bool, len(f.titles))
	for title := remainder; int(title) < len(isOwn); title += divisor {
		isOwn[title] = true
	}
	requests := make([]request, 0, together)
	for first := 0; first < len(f.titleOf); first += together {
		// The files lie far apart, and are fetched faster side by side.
		requests = requests[:0]
		for i, title := range f.titleOf[first:min(first+together, len(f.titleOf))] {
			if isOwn[title] {
				requests = append(requests, request{row: int32(first + i)})
			}
		}
		for i := range requests {
			q := &requests[i]
			q.file = f.reads.file[q.row]
			q.track, q.position = f.files.track[q.file], f.files.number.at(q.file)
			q.segmented = f.segmented[q.track]
		}
		f.viewers.reserve(len(requests))
		for i := range requests {
			f.take(&requests[i])
		}
	}
	for i := range f.viewings {
		f.end(&f.viewings[i])
	}
}

// take puts a read into its viewer's open view of the title, or a new one.
func (f *follower) take(q *request) {
	r, row, title := &f.reads, q.row, f.titleOf[q.row]
	viewer := f.viewers.id(uint64(title)<<32 | uint64(uint32(f.view[row])))
	newViewer := int(viewer) == len(f.viewings)
	if newViewer {
		f.viewings = append(f.viewings, viewing{})
	}
	v := &f.viewings[viewer]
	// Without a viewer to follow there is nothing to go on from.
	unplaced := r.flags.at(row)&format.Unplaced != 0 && !q.segmented && !f.Anonymous
	atStart := q.position == 0 && r.from[row] == 0 && !unplaced
	if !newViewer && !q.segmented && r.file[v.last] == q.file {
		f.compareWithLast(v.last, row)
	}
	opens := newViewer || f.fellSilent(v, row) || atStart && f.startsAgain(v, row, q.segmented)
	var cursor int64
	switch {
	case !opens:
		cursor = f.cursor(v)
	case !newViewer:
		f.end(v)
		fallthrough
	default:
		*v = viewing{first: row, last: row, opening: -1}
	}
	last := r.file[v.last]
	if q.segmented && q.track == f.files.track[last] && q.position == f.files.number[last]+1 {
		f.pace.add(r.time[row] - r.time[v.last])
	}
	if unplaced {
		f.place(row, cursor)
	}
	const probe = 1024 // Safari first asks for two bytes
	if v.opening < 0 && atStart && (r.bytes[row] > probe || r.flags.at(row)&format.Ranged == 0) {
		v.opening = row
	}
	if atStart && !q.segmented {
		reach := f.files.reach[q.file]
		v.whole = v.whole || r.bytes[row] >= reach-reach/100
	}
	v.last, v.furthest = row, max(v.furthest, q.position)
	f.view[row] = v.first
	f.titles[title].add(q, r.bytes[row], opens, unplaced)
}

// cursor is where a view's last read ended.
func (f *follower) cursor(v *viewing) int64 { return f.reads.from[v.last] + f.reads.bytes[v.last] }

func (f *follower) end(v *viewing) {
	if title := &f.titles[f.titleOf[v.last]]; !title.showsSize {
		title.sums = append(title.sums, f.cursor(v))
	}
}

// fellSilent allows for the playing time of either read, since a long response
// is logged at its start by some servers and at its end by others.
func (f *follower) fellSilent(v *viewing, row int32) bool {
	r := &f.reads
	silence := float64(r.time[row] - r.time[v.last])
	return silence > idle && silence > 5*pause+8000*float64(max(r.bytes[row], r.bytes[v.last]))/f.options.Bitrate
}

// startsAgain tells whether a request for the start is another view. Players
// ask for the start several times as they open a file, and that is not.
func (f *follower) startsAgain(v *viewing, row int32, segmented bool) bool {
	r := &f.reads
	paused := r.time[row]-r.time[v.last] > pause
	if !segmented {
		isRanged := r.flags.at(row)&format.Ranged != 0
		return v.opening >= 0 && (paused || f.Anonymous) || v.whole && !isRanged
	}
	again := v.opening >= 0 && r.file[v.opening] == r.file[row]
	return paused || again && f.Anonymous || v.furthest >= 2 && (again || r.time[row]-r.time[v.first] > pause/2)
}

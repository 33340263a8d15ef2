package assemble

import (
	"slices"

	"cacheadvisor/internal/accesslog/format"
)

// Oddities are counts that are near 0 in a log that is read rightly and says what happened.
type Oddities struct {
	// Stated compares the sizes that lines state for one file, and Sent the whole responses for one segment.
	Stated, Sent Agreement
	// Subrequests are responses that repeat the viewer's last at once, with one more slice.
	Subrequests int64
	// Overcount is how many times its file the mean view logs. If it is so high that
	// responses must have been logged in full though cut short, Trimmed bytes were left out.
	Overcount float64
	Trimmed   int64
}

// An Agreement counts the times that a file's size could be compared with an earlier one, and those that it differed.
type Agreement struct{ Compared, Differed int64 }

func (a *Agreement) compare(earlier, now int64) {
	if earlier > 0 && now > 0 {
		a.Compared++
		if max(earlier-now, now-earlier) > 1000+earlier/100 {
			a.Differed++
		}
	}
}

// An overlap is a response that ran to the file's end, and the length at which the viewer's next took over.
type overlap struct {
	row    int32
	length int64
}

// compareWithLast looks at a read of the same file as the viewer's last one.
func (f *follower) compareWithLast(last, row int32) {
	r := &f.reads
	const slice, atOnce = 64 << 10, 5000
	grown, step := r.bytes[row]-r.bytes[last], r.from[row]-r.from[last]
	isPlaced := (r.flags.at(row)|r.flags.at(last))&format.Unplaced == 0
	sameStatus := (r.flags.at(row)^r.flags.at(last))&format.Ranged == 0
	// The running totals of subrequests count headers, which sets them apart from ranges that grow.
	isTotal := grown > 0 && grown%slice == 0 && r.bytes[row]%1024 != 0
	if isTotal && sameStatus && (step == 0 || !isPlaced) && r.time[row]-r.time[last] <= atOnce {
		f.subrequests++
	}
	takesOver := isPlaced && step > 0 && step < r.bytes[last] && r.time[row]-r.time[last] <= pause
	if takesOver && r.from[last]+r.bytes[last] == f.files.size[r.file[row]] {
		f.overlaps = append(f.overlaps, overlap{last, step})
	}
}

// trimAborted cuts responses short where the viewer's next request took over, if
// views log far more than their files. Apache's %b and others give the length
// that was to be sent, and a player that seeks drops the connection.
func (f *folder) trimAborted(overlaps []overlap) {
	r := &f.reads
	if f.Anonymous || slices.Max(f.files.size.rows(&f.files.table)) == 0 {
		return
	}
	var logged, files float64
	for row, file := range f.trace.Video {
		size := f.files.size[file]
		if size > 0 && !f.segmented[f.files.track[file]] {
			logged += float64(r.bytes[row])
			if int(f.view[row]) == row {
				files += float64(size)
			}
		}
	}
	if files == 0 {
		return
	}
	f.Overcount = logged / files
	if f.Overcount < ManyTimes {
		return
	}
	for _, o := range overlaps {
		f.Trimmed += r.bytes[o.row] - o.length
		r.bytes[o.row] = o.length
	}
}

// ManyTimes is more of its file than a view fetches, with its sound and its seeks.
const ManyTimes = 2

// freshnessGain is the share of all bytes that a cache could serve if the
// responses that are never fresh had a lifetime, and their own share of the bytes.
func (s *Store) freshnessGain() (gain, share float64) {
	r := &s.reads
	if !slices.ContainsFunc(r.flags, func(flags format.Flags) bool { return flags&format.NeverFresh != 0 }) {
		return 0, 0
	}
	var all, marked, fetched float64
	byFile := make([]int64, s.files.length)
	for row, flags := range r.flags.rows(&r.table) {
		all += float64(r.bytes[row])
		if flags&format.NeverFresh != 0 {
			byFile[r.file[row]] += r.bytes[row]
		}
	}
	for file, bytes := range byFile {
		marked += float64(bytes)
		fetched += float64(min(bytes, s.files.reach[file]))
	}
	return (marked - fetched) / max(1, all), marked / max(1, all)
}

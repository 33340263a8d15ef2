package assemble

import (
	"math"
	"slices"
)

// place gives a partial response whose offset is not logged the one where the
// viewer's last read ended, as far as the file's size allows.
func (f *follower) place(row int32, cursor int64) {
	r, files := &f.reads, &f.files
	file, bytes := r.file[row], r.bytes[row]
	if files.size[file] > 0 || files.wholes[file] > 1 { // a single 200 may be a part too
		cursor = min(cursor, max(files.size[file], files.reach[file])-bytes)
	}
	r.from[row] = cursor
	files.reach[file] = max(files.reach[file], cursor+bytes)
	f.unplaced++
}

// trimOverlaps corrects the files whose size is known only from the sums of their
// views. One view that fetched some bytes twice would make it too large for all.
func (f *folder) trimOverlaps() {
	r, files := &f.reads, &f.files
	var trimmed []bool // by title
	for i := range f.titles {
		title := &f.titles[i]
		if title.showsSize || files.size[title.file] > 0 || files.wholes[title.file] > 0 {
			continue
		}
		size := agreedSize(title.sums)
		if size == files.reach[title.file] {
			continue
		}
		if trimmed == nil {
			trimmed = make([]bool, len(f.titles))
		}
		trimmed[i], files.reach[title.file] = true, max(size, title.longest)
	}
	for row := 0; trimmed != nil && row < r.length; row++ {
		if trimmed[f.titleOf[row]] {
			r.from[row] = min(r.from[row], files.reach[r.file[row]]-r.bytes[row])
		}
	}
}

// agreedSize returns the largest sum, unless many views end at a smaller one and
// only a few go beyond it: those who finish a file all receive the same bytes.
func agreedSize(sums []int64) int64 {
	slices.Sort(sums)
	largest, agreed := sums[len(sums)-1], false
	for end := len(sums); end > 0; {
		size := sums[end-1]
		start, _ := slices.BinarySearch(sums[:end], size-size/1000) // headers and probes add a little
		same, beyond := end-start, len(sums)-end
		if beyond > 0 && (same >= 5*beyond && largest <= 2*size+size/50 || same >= 25*beyond && !agreed) {
			return size
		}
		end, agreed = start, agreed || same > 1
	}
	return largest
}

// sizeWholeFiles takes each size from the best evidence: a stated size, two
// full responses that agree, the user's word, or else the furthest byte read.
func (f *folder) sizeWholeFiles() {
	files := &f.files
	for file, track := range files.track.rows(&files.table) {
		if f.tracks[track].segmented {
			continue
		}
		size := max(files.size[file], files.reach[file])
		switch {
		case files.size[file] > 0, files.wholes[file] > 1:
		case f.options.VideoSize >= size:
			size = f.options.VideoSize
			f.Given++
		default:
			f.LowerBounds++
		}
		f.trace.Size[track] = max(f.trace.Size[track], size)
	}
}

func (f *folder) setBitrates(pace *pace) {
	t, files := f.trace, &f.files
	if f.options.Assumed {
		f.SegmentSeconds = pace.segmentSeconds()
	}
	if f.SegmentSeconds == 0 && files.bitrate == nil {
		return
	}
	t.Bitrates = make([]float64, len(t.Size))
	for track, ends := range t.Segments {
		if ends != nil && f.SegmentSeconds > 0 {
			t.Bitrates[track] = 8 * float64(t.Size[track]) / float64(len(ends)) / f.SegmentSeconds
		}
	}
	for file, bits := range files.bitrate.rows(&files.table) {
		if bits != 0 {
			t.Bitrates[files.track[file]] = math.Float64frombits(uint64(bits))
		}
	}
}

package assemble

import (
	"cmp"
	"math"
	"slices"

	"cacheadvisor/internal/accesslog/format"
	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sample"
	"cacheadvisor/internal/traces"
	"cacheadvisor/model"
)

// Options say how to finish a trace.
type Options struct {
	// Bitrate holds where the log gives none. If it is only Assumed, the pace of
	// segment requests overrides it.
	Bitrate float64
	Assumed bool
	// VideoSize, if not 0, holds where the log gives no certain size.
	VideoSize int64
	// MonthFirst settles dates that read both ways. Timeless logs have none.
	MonthFirst, Timeless bool
}

// Findings are what came to light while a trace was made.
type Findings struct {
	// Videos counts renditions; the others count some of them.
	Videos, Segmented, Live int
	// LowerBounds are as large as the furthest byte read, Given as VideoSize.
	LowerBounds, Given int
	// WithoutBitrate have the bit rate of the options.
	WithoutBitrate int
	// Segments counts the segment files requested, Unplaced the partial
	// responses whose offset was inferred.
	Segments, Unplaced int64
	// SegmentSeconds is the usual time between segments, if it set bit rates.
	SegmentSeconds float64
	// Anonymous is set if the log does not tell its viewers apart.
	Anonymous bool
	// NeverFresh is the share of the bytes whose headers give them no lifetime, and
	// FreshnessGain the share that a cache could serve if they had one.
	NeverFresh, FreshnessGain float64
	// Variants has each read's [cachekey.Name.Variant], or is nil if all are 0.
	Variants []int32
	Oddities
}

// Trace makes the trace of a store that is not empty, and uses the store up.
func (s *Store) Trace(options Options) (*model.Trace, Findings) {
	r := &s.reads
	slots := s.files.ids.slots
	s.files.ids, s.trackIDs = ids{}, ids{}
	container.CollectAfter(slots)
	if s.tracks != nil || r.shift != nil {
		r.unpackTimes()
	}
	reordered := r.packed == nil && s.sortReads(options)
	t := &model.Trace{Time: r.time.rows(&r.table), Video: r.file.rows(&r.table), Site: s.rankSites()}
	if s.lottery != nil {
		t.Sample = s.lottery.Kept()
	}
	for row, flags := range r.flags.rows(&r.table) {
		if flags&format.NoStore != 0 {
			if t.NoStore == nil {
				t.NoStore = make([]bool, r.length)
			}
			t.NoStore[row] = true
		}
	}
	var found Findings
	if s.tracks != nil {
		found = s.fold(t, options)
	} else {
		found = s.catalogue(t)
	}
	hot := s.hotShares(len(t.Size))
	if reordered || s.tracks != nil {
		old := traces.Renumber(t.Video, len(t.Size))
		hot = traces.Pick(hot, old)
		t.Size, t.Bitrates = traces.Pick(t.Size, old), traces.Pick(t.Bitrates, old)
		t.Segments, t.Title = traces.Pick(t.Segments, old), traces.Pick(t.Title, old)
		if len(traces.Renumber(t.Title, len(t.Title))) == len(t.Title) {
			t.Title = nil
		}
	}
	found.Videos, found.WithoutBitrate = len(t.Size), settleBitrates(t, options.Bitrate)
	s.bound(t)
	found.Variants = r.variant.rows(&r.table)
	if hot == nil {
		return t, found
	}
	t, origins := sample.Pool(t, hot)
	if origins != nil {
		found.Variants = traces.Pick(found.Variants, origins)
	}
	return t, found
}

// sortReads puts the reads in order of time, counted from the first.
func (s *Store) sortReads(options Options) (reordered bool) {
	r := &s.reads
	times := r.time.rows(&r.table)
	if options.Timeless {
		const gap = 4000 // as between generated requests
		for row := range times {
			times[row] = gap * int64(row)
		}
	}
	for row, days := range r.shift.rows(&r.table) {
		if options.MonthFirst {
			times[row] += int64(days) * 86_400_000
		}
	}
	r.shift = nil
	inputs := s.inputsInOrder(times)
	start, sorted := times[0], true
	for row := 1; row < len(times); row++ {
		start, sorted = min(start, times[row]), sorted && times[row] >= times[row-1]
	}
	for row := 0; start != 0 && row < len(times); row++ {
		times[row] -= start
	}
	if sorted {
		return false
	}
	rows := make([]int32, 0, r.length)
	for _, input := range inputs {
		for row := input[0]; row < input[1]; row++ {
			rows = append(rows, row)
		}
	}
	sortByKey(rows, times)
	r.pick(rows)
	return true
}

// inputsInOrder returns each file's rows, the earliest file first, so that a
// second that rotation split between two files keeps its order.
func (s *Store) inputsInOrder(times []int64) (inputs [][2]int32) {
	ends := append(s.starts[1:], int32(len(times)))
	for i, start := range s.starts {
		if start < ends[i] {
			inputs = append(inputs, [2]int32{start, ends[i]})
		}
	}
	slices.SortStableFunc(inputs, func(a, b [2]int32) int {
		return cmp.Or(cmp.Compare(times[a[0]], times[b[0]]), cmp.Compare(times[a[1]-1], times[b[1]-1]))
	})
	return inputs
}

// rankSites numbers the sites in the order of their names.
func (s *Store) rankSites() []uint8 {
	sites, sorted := s.reads.site.rows(&s.reads.table), slices.Sorted(slices.Values(s.sites))
	for row, site := range sites {
		rank, _ := slices.BinarySearch(sorted, s.sites[site])
		sites[row] = uint8(rank)
	}
	return sites
}

// catalogue lists the videos of a viewing history.
func (s *Store) catalogue(t *model.Trace) (found Findings) {
	f := &s.files
	t.Size = f.size.rows(&f.table)
	for file, reach := range f.reach.rows(&f.table) {
		if reach > t.Size[file] {
			t.Size[file] = reach
			found.LowerBounds++
		}
	}
	for _, bits := range f.bitrate.rows(&f.table) {
		t.Bitrates = append(t.Bitrates, math.Float64frombits(uint64(bits)))
	}
	return found
}

// settleBitrates fills in the missing bit rates, and keeps one if all are equal.
func settleBitrates(t *model.Trace, fallback float64) (missing int) {
	t.Bitrate = fallback
	if t.Bitrates == nil {
		return len(t.Size)
	}
	for video, bitrate := range t.Bitrates {
		if bitrate == 0 {
			t.Bitrates[video] = fallback
			missing++
		}
	}
	if slices.Min(t.Bitrates) == slices.Max(t.Bitrates) {
		t.Bitrate, t.Bitrates = t.Bitrates[0], nil
	}
	return missing
}

// bound turns lengths into ends, and leaves out the columns that say nothing.
func (s *Store) bound(t *model.Trace) {
	r := &s.reads
	from, to := r.from.rows(&r.table), r.bytes.rows(&r.table)
	for row := range to {
		if from != nil && from[row] != 0 {
			to[row] += from[row]
			t.From = from
		}
		if t.To == nil && to[row] != t.Size[t.Video[row]] {
			t.To = to
		}
	}
}

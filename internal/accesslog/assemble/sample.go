package assemble

import (
	"slices"

	"cacheadvisor/internal/accesslog/cachekey"
	"cacheadvisor/internal/accesslog/format"
	"cacheadvisor/internal/traces"
)

// thinning is the share of the videos that stays each time the budget is reached.
const thinning = 0.8

func (s *Store) drawn(draw uint32) bool { return float64(draw)+1 <= s.kept*(1<<32) }

// admit takes out of a batch what is not wanted, and makes room for the rest.
func (s *Store) admit(batch *format.Batch) {
	for i := range batch.Names {
		switch kind := batch.Names[i].Kind; {
		case kind == cachekey.Other:
			batch.Records[i].Flags |= other
		case kind == cachekey.Unknown:
			s.sawUnknown = true
		case !s.SawVideo:
			s.SawVideo = true
			s.keepReads(func(row int32) bool { return s.reads.flags.at(row)&other == 0 })
			if !s.sawUnknown {
				s.kept = 1 // nothing that was dropped is missed
			}
		}
	}
	if s.kept < 1 || s.SawVideo && batch.Other.Lines > 0 {
		s.filter(batch)
	}
	for s.reads.length+len(batch.Records) > s.budget {
		s.kept *= thinning
		s.keepReads(func(row int32) bool { return s.drawn(s.files.lot.at(s.reads.file[row])) })
		s.filter(batch)
	}
}

func (s *Store) filter(batch *format.Batch) {
	kept, named := 0, len(batch.Names) > 0
	for i := range batch.Records {
		lot := batch.Records[i].Key
		if named {
			lot = batch.Names[i].Track.Lot
		}
		if !s.drawn(draw(lot)) || s.SawVideo && batch.Records[i].Flags&other != 0 {
			continue
		}
		if batch.Records[kept] = batch.Records[i]; named {
			batch.Names[kept] = batch.Names[i]
		}
		kept++
	}
	batch.Records, batch.Names = batch.Records[:kept], batch.Names[:min(kept, len(batch.Names))]
}

// keepReads drops the other reads, and the files and tracks that only they had.
func (s *Store) keepReads(keep func(row int32) bool) {
	r, f := &s.reads, &s.files
	rows := make([]int32, 0, r.length)
	for row := range int32(r.length) {
		if keep(row) {
			rows = append(rows, row)
		}
	}
	if len(rows) == r.length {
		return
	}
	for i, start := range s.starts {
		before, _ := slices.BinarySearch(rows, start)
		s.starts[i] = int32(before)
	}
	r.pick(rows)
	old := traces.Renumber(r.file.rows(&r.table), f.length)
	f.pick(old)
	f.ids.keep(old)
	if f.track != nil {
		old = traces.Renumber(f.track.rows(&f.table), len(s.tracks))
		s.tracks = traces.Pick(s.tracks, old)
		s.trackIDs.keep(old)
	}
}

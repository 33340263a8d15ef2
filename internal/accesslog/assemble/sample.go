package assemble

import (
	"slices"

	"cacheadvisor/internal/accesslog/cachekey"
	"cacheadvisor/internal/accesslog/format"
	"cacheadvisor/internal/traces"
)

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
				s.lottery = nil // nothing that was dropped is missed
			}
		}
	}
	if s.SawVideo && batch.Other.Lines > 0 {
		filter(batch, func(i int) bool { return batch.Records[i].Flags&other == 0 })
	}
	r := &s.reads
	if s.lottery == nil {
		if r.length+len(batch.Records) <= s.budget {
			return
		}
		s.lottery = &lottery{target: 1}
		for _, file := range r.file.rows(&r.table) {
			s.lottery.reads[s.files.lot.at(file)]++
		}
	}
	lot := func(i int) uint16 {
		if len(batch.Names) > 0 {
			return lotOf(batch.Names[i].Track.Lot)
		}
		return lotOf(batch.Records[i].Key)
	}
	for i := range batch.Records {
		s.lottery.reads[lot(i)]++
	}
	for {
		if filter(batch, func(i int) bool { return s.lottery.keeps(lot(i)) }); r.length+len(batch.Records) <= s.budget {
			return
		}
		s.lottery.thin()
		s.keepReads(func(row int32) bool { return s.lottery.keeps(s.files.lot.at(r.file[row])) })
	}
}

func filter(batch *format.Batch, keep func(record int) bool) {
	kept, named := 0, len(batch.Names) > 0
	for i := range batch.Records {
		if !keep(i) {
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
	r.unpackTimes()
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

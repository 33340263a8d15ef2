package assemble

import (
	"slices"

	"cacheadvisor/internal/accesslog/cachekey"
	"cacheadvisor/internal/accesslog/format"
	"cacheadvisor/internal/sample"
	"cacheadvisor/internal/traces"
)

// admit takes out of a batch what is not wanted, and makes room for the rest.
func (s *Store) admit(batch *format.Batch) {
	s.leaveOutOtherFiles(batch)
	fits := func() bool { return s.reads.length+len(batch.Records) <= s.budget }
	if s.lottery == nil {
		if fits() {
			return
		}
		s.startLottery(batch)
	}
	lot := func(i int) uint16 {
		if len(batch.Names) > 0 {
			return sample.LotOf(batch.Names[i].Track.Lot)
		}
		return sample.LotOf(batch.Records[i].Key)
	}
	for i := range batch.Records {
		s.lottery.Count(lot(i), batch.Records[i].Bytes)
	}
	filter(batch, func(i int) bool { return s.lottery.Admits(lot(i), batch.Records[i].Viewer) })
	for !fits() {
		const staying = 0.8
		s.lottery.Shrink(staying)
		s.keepReads(s.retained)
		filter(batch, func(i int) bool { return s.lottery.Retains(lot(i), batch.Records[i].Viewer) })
	}
}

// leaveOutOtherFiles drops what is no video, once the log is known to hold some that is.
func (s *Store) leaveOutOtherFiles(batch *format.Batch) {
	for i := range batch.Names {
		kind := batch.Names[i].Kind
		switch {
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
}

func (s *Store) startLottery(batch *format.Batch) {
	const enough = 64 // fewer viewers are proxies, or too few to draw from
	r, viewers := &s.reads, map[uint32]bool{}
	for row := int32(0); int(row) < r.length && len(viewers) < enough; row++ {
		viewers[uint32(r.viewer.at(row))] = true
	}
	for i := range batch.Records {
		viewers[batch.Records[i].Viewer] = true
	}
	s.lottery = sample.NewLottery(len(viewers) >= enough)
	for row, file := range r.file.rows(&r.table) {
		bytes := s.files.size.at(file)
		if r.bytes != nil {
			bytes = r.bytes[row]
		}
		s.lottery.Count(s.files.lot.at(file), bytes)
	}
}

func (s *Store) retained(row int32) bool {
	return s.lottery.Retains(s.files.lot.at(s.reads.file[row]), uint32(s.reads.viewer.at(row)))
}

// CloseSample settles which reads are held, after the last has been added.
func (s *Store) CloseSample() {
	if s.lottery != nil {
		s.reads.unpackTimes() // pooling needs them
		s.lottery.Close()
		s.keepReads(s.retained)
	}
}

// hotShares gives the share of its views that each hot video has. It is nil if none is hot.
func (s *Store) hotShares(videos int) (shares []float64) {
	f := &s.files
	for file := int32(0); s.lottery != nil && int(file) < f.length; file++ {
		share := s.lottery.HotShare(f.lot.at(file))
		if share == 0 {
			continue
		}
		if shares == nil {
			shares = make([]float64, videos)
		}
		if s.tracks != nil {
			shares[f.track[file]] = share
		} else {
			shares[file] = share
		}
	}
	return shares
}

func filter(batch *format.Batch, keep func(record int) bool) {
	kept, named := 0, len(batch.Names) > 0
	for i := range batch.Records {
		if !keep(i) {
			continue
		}
		batch.Records[kept] = batch.Records[i]
		if named {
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

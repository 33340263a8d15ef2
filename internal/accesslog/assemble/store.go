// Package assemble collects a log's records and makes a trace of them.
//
// Records go straight into the columns that the trace will have, and are
// sorted, folded into views and laid out in place, so a log takes little more
// memory than its trace. When the columns reach their budget, a lottery thins
// them to a sample.
package assemble

import (
	"math"
	"slices"

	"cacheadvisor/internal/accesslog/cachekey"
	"cacheadvisor/internal/accesslog/format"
	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/container"
	"cacheadvisor/internal/sample"
	"cacheadvisor/internal/units"
)

const (
	// MaxFiles is the most distinct videos or segment files that are held.
	MaxFiles = 50_000_000
	maxSites = 256
	// other marks a read of something that is no video.
	other format.Flags = 1 << 7
)

// reads has a row for each line in use.
type reads struct {
	table
	time, from column[int64]
	// step stands in for time as long as packed is set.
	step   column[uint8]
	packed *packedTimes
	// bytes is nil while every read is of a whole file.
	bytes        column[int64]
	file, viewer column[int32]
	flags        column[format.Flags]
	site         column[uint8]
	shift        column[int16]
	variant      column[int32]
}

// files has a row for each cache key.
type files struct {
	table
	ids ids
	// size is what the log states; reach is the furthest byte read.
	size, reach column[int64]
	bitrate     column[int64] // the bits of a float64
	lot         column[uint16]
	// The rest is for requests. wholes counts the 200 responses, up to two, and
	// starts again when one is clearly longer than all before.
	track  column[int32]
	number column[int64]
	wholes column[uint8]
}

type track struct {
	cachekey.Track
	segmented bool
}

// A Store collects records. They must be all views or all requests.
type Store struct {
	budget int
	// lottery is nil until the budget is reached.
	lottery *sample.Lottery
	reads   reads
	files   files
	// starts lists the first read of each input.
	starts []int32
	sites  []uint32

	tracks    []track
	trackIDs  ids
	playlists playlists
	oddities  Oddities
	// SawVideo is set once a file is named or typed as video. From then on other
	// files are left out.
	SawVideo, sawUnknown bool
}

// NewStore returns a store for at most budget reads. With orderOnly, its trace may lack times.
func NewStore(budget int, orderOnly bool) *Store {
	s := &Store{budget: budget}
	r, f := &s.reads, &s.files
	if orderOnly {
		r.packed = new(packedTimes)
	}
	r.columns = []anyColumn{
		&r.time, &r.step, &r.from, &r.bytes, &r.file, &r.viewer, &r.flags, &r.site, &r.shift, &r.variant,
	}
	f.columns = []anyColumn{&f.size, &f.reach, &f.bitrate, &f.lot, &f.track, &f.number, &f.wholes}
	return s
}

// StartInput marks that the next records come from another file.
func (s *Store) StartInput() { s.starts = append(s.starts, int32(s.reads.length)) }

// Len is the number of reads held.
func (s *Store) Len() int { return s.reads.length }

// Add takes a batch, which it may change. Progress is the share of all input
// read so far, or 0; it lets the columns be allocated once at their final size.
func (s *Store) Add(batch *format.Batch, progress float64) error {
	s.notePlaylists(batch.Playlists)
	s.admit(batch)
	records, r, f := batch.Records, &s.reads, &s.files
	if len(records) == 0 {
		return nil
	}
	if need := r.length + len(records); need > r.capacity {
		expected := 2 * float64(need)
		if progress > 0 {
			expected = max(1.15*float64(need)/min(1, progress), 1.5*float64(r.capacity))
		}
		r.resize(int(min(float64(s.budget), expected)))
	}
	f.ids.reserve(len(records))
	if f.capacity < f.ids.room() {
		f.resize(f.ids.room())
	}
	s.trackIDs.reserve(len(batch.Names))
	if len(batch.Names) > 0 {
		s.addRequests(records, batch.Names)
	} else {
		s.addViews(records)
	}
	if err := s.addCommon(records, batch.Bare); err != nil {
		return err
	}
	if f.length > MaxFiles {
		return badinput.Errorf("the log names more than %s distinct videos or segments; lower --max-reads to "+
			"sample it, or leave a token out of the key with --drop-param", units.ShowCount(MaxFiles))
	}
	return nil
}

// addCommon completes the rows of views and requests alike.
func (s *Store) addCommon(records []format.Record, bare bool) error {
	r := &s.reads
	first := int32(r.length)
	r.addTimes(r.length, records)
	r.length += len(records)
	var optional int64
	for i := 0; i < len(records) && !bare; i++ {
		record := &records[i]
		optional |= record.From | int64(record.Viewer|record.Site) | int64(record.Flags) | int64(record.Shift)
	}
	if optional == 0 && s.sites == nil {
		return nil
	}
	for i := range records {
		record, row := &records[i], first+int32(i)
		r.from.set(&r.table, row, record.From)
		r.viewer.set(&r.table, row, int32(record.Viewer))
		r.flags.set(&r.table, row, record.Flags)
		r.shift.set(&r.table, row, record.Shift)
		if record.Site != 0 || s.sites != nil {
			if s.sites == nil && row > 0 {
				s.sites = []uint32{0} // of the rows before, which named none
			}
			site := slices.Index(s.sites, record.Site)
			if site < 0 {
				site, s.sites = len(s.sites), append(s.sites, record.Site)
			}
			if site == maxSites {
				return badinput.Errorf("the site column has more than %d values; --columns site= leaves it out",
					maxSites)
			}
			r.site.set(&r.table, row, uint8(site))
		}
	}
	return nil
}

// newFile fills in the file that a record is the first to name.
func (s *Store) newFile(file int32, record *format.Record, lot uint64) {
	f := &s.files
	f.length++
	f.size.need(&f.table)[file] = record.Size
	f.bitrate.set(&f.table, file, int64(math.Float64bits(record.Bitrate)))
	f.lot.set(&f.table, file, sample.LotOf(lot))
}

func (s *Store) addViews(records []format.Record) {
	r, f := &s.reads, &s.files
	fileOf, sizes := r.file.need(&r.table), f.size.need(&f.table)
	for i := range records {
		if i%ahead == 0 {
			f.ids.prefetch(records[i:])
		}
		record, row := &records[i], r.length+i
		slot := f.ids.claim(record.Key)
		file := slot.number - 1
		fileOf[row] = file
		if int(file) == f.length {
			s.newFile(file, record, record.Key)
			if record.Size <= math.MaxUint32 {
				slot.size = uint32(record.Size)
			}
		}
		if r.bytes == nil {
			if record.Size == record.Bytes && (record.Size == int64(slot.size) || record.Size == sizes[file]) {
				continue
			}
			bytes := r.bytes.need(&r.table)
			for earlier, file := range r.file[:row] {
				bytes[earlier] = sizes[file]
			}
		}
		r.bytes[row], sizes[file] = record.Bytes, max(sizes[file], record.Size)
		if record.Size == 0 {
			f.reach.set(&f.table, file, max(f.reach.at(file), record.From+record.Bytes))
		}
	}
}

func (s *Store) addRequests(records []format.Record, names []cachekey.Name) {
	r, f := &s.reads, &s.files
	fileOf, bytes := r.file.need(&r.table), r.bytes.need(&r.table)
	tracks, reach, wholes := f.track.need(&f.table), f.reach.need(&f.table), f.wholes.need(&f.table)
	for i := range records {
		if i%ahead == 0 {
			f.ids.prefetch(records[i:])
		}
		fileOf[r.length+i] = f.ids.id(records[i].Key)
	}
	for _, values := range []container.Column{
		container.Describe(f.size), container.Describe(reach), container.Describe(wholes),
	} {
		values.Prefetch(fileOf[r.length:][:len(records)])
	}
	for i := range records {
		record, name, row := &records[i], &names[i], r.length+i
		file := fileOf[row]
		if int(file) == f.length {
			s.newFile(file, record, name.Track.Lot)
			f.number.set(&f.table, file, name.Number)
			tracks[file] = s.trackIDs.id(name.Track.Key)
			if int(tracks[file]) == len(s.tracks) {
				s.tracks = append(s.tracks, track{name.Track, name.Kind == cachekey.Segment})
			}
		}
		end := record.From + record.Bytes
		s.oddities.Stated.compare(f.size[file], record.Size)
		if name.Kind == cachekey.Segment && record.Size == 0 && record.Flags&format.Ranged == 0 {
			s.oddities.Sent.compare(reach[file], end)
		}
		slack := min(end/1000, 1000) // headers vary in length
		isLonger := end-slack > reach[file]
		agrees := !isLonger && end+slack >= reach[file]
		if isLonger && wholes[file] > 1 {
			wholes[file] = 1
		} else if record.Flags&format.Ranged == 0 && (wholes[file] == 0 || agrees) {
			wholes[file] = min(2, wholes[file]+1)
		}
		bytes[row] = record.Bytes
		r.variant.set(&r.table, int32(row), int32(name.Variant))
		reach[file], f.size[file] = max(reach[file], end), max(f.size[file], record.Size)
	}
}

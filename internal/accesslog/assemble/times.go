package assemble

import (
	"math"

	"cacheadvisor/internal/accesslog/format"
)

// Times are two thirds of a plain trace. Where only their order is wanted, they
// are packed as steps of a byte each, in case a later line is out of order and
// all must be sorted after all.
type packedTimes struct {
	last int64
	// long holds the steps that do not fit a byte, which says so by its largest value.
	long []int64
}

// addTimes fills in the times of the rows from first on.
func (r *reads) addTimes(first int, records []format.Record) {
	if r.packed != nil {
		if r.packed.add(r.step.need(&r.table)[first:], records) {
			return
		}
		r.unpackTimes()
	}
	times := r.time.need(&r.table)[first:]
	for i := range records {
		times[i] = records[i].Time
	}
}

// add reports whether the records go on in order.
func (p *packedTimes) add(steps []uint8, records []format.Record) bool {
	last := p.last
	for i := range records {
		step := records[i].Time - last
		if step < 0 {
			return false
		}
		if step >= math.MaxUint8 {
			p.long = append(p.long, step)
		}
		steps[i], last = uint8(min(step, math.MaxUint8)), records[i].Time
	}
	p.last = last
	return true
}

// unpackTimes gives up packing. It must come before any row moves.
func (r *reads) unpackTimes() {
	if r.packed == nil {
		return
	}
	var now int64
	times, long := r.time.need(&r.table), r.packed.long
	for row, step := range r.step.rows(&r.table) {
		if step == math.MaxUint8 {
			now, long = now+long[0], long[1:]
		} else {
			now += int64(step)
		}
		times[row] = now
	}
	r.packed, r.step = nil, nil
}

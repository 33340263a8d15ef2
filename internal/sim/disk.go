package sim

import "cacheadvisor/internal/container"

// disk shares out bandwidth. A read that touches the disk holds one stream at
// its video's rate for as long as its hits and its writes take together.
type disk struct {
	free    float64
	streams container.Timers[float64]
}

func (d *disk) available(now int64) float64 {
	for d.streams.Due(now) {
		d.free += d.streams.Pop()
	}
	return d.free * (1 + 1e-9) // sums of rates drift
}

func (d *disk) stream(now, bytes int64, rate float64) {
	if bytes > 0 {
		d.free -= rate
		d.streams.Push(now+1+int64(1000*float64(bytes)/rate), rate)
	}
}

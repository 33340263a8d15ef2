package interval

import "cacheadvisor/internal/sim"

// Interval is Dan and Sitaram's interval caching: it keeps only intervals, shortest first. That is [LFUIC] with
// no space for whole videos.
func Interval(onDisk bool) sim.Factory { return LFUIC(1, onDisk, false) }

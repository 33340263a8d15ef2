package policy

import (
	"cacheadvisor/internal/policy/interval"
	"cacheadvisor/internal/sim"
)

var (
	inParam    = oneOf("in", "where intervals are kept", "disk", "memory")
	knownParam = oneOf("known", "use the true frequencies, which makes the policy a bound", "false", "true")
)

var intervalEntry = &Entry{
	Name:        "interval",
	Source:      "Dan and Sitaram's interval caching, as described in " + rbcStudy,
	Description: "Keeps only the stretch between two viewers of one video, shortest stretches first.",
	Params:      []Param{inParam},
	build:       func(s Spec) sim.Factory { return interval.Interval(s.Word("in") == "disk") },
}

var lfuICEntry = &Entry{
	Name:        "lfu-ic",
	Source:      rbcStudy,
	Description: "Keeps the most frequent videos whole, and intervals of the others in a small part of the cache.",
	Params: []Param{
		share("share", "5%", "share of the cache for intervals; 0% leaves the paper's LFU").try("0%", "5%", "20%"),
		inParam,
		knownParam,
	},
	build: func(s Spec) sim.Factory {
		return interval.LFUIC(s.Number("share"), s.Word("in") == "disk", s.isTrue("known"))
	},
}

var rbcEntry = &Entry{
	Name:        "rbc",
	Source:      "Tewari et al.'s Resource Based Caching, as described in " + rbcStudy,
	Description: "Caches whole videos or intervals by gain for their space, and sets disk bandwidth aside for each.",
	Params:      []Param{knownParam},
	build:       func(s Spec) sim.Factory { return interval.RBC(s.isTrue("known")) },
}

var pooledRBCEntry = &Entry{
	Name:        "pooled-rbc",
	Source:      rbcStudy,
	Description: "RBC in which the whole videos share the bandwidth set aside for them.",
	Params:      []Param{knownParam},
	build:       func(s Spec) sim.Factory { return interval.PooledRBC(s.isTrue("known")) },
}

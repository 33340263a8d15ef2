package policy

import (
	"cacheadvisor/internal/policy/wholefile"
	"cacheadvisor/internal/sim"
)

// wholeFileParams adds those that storageOf reads to a policy's own.
func wholeFileParams(own ...Param) []Param {
	return append(own,
		sizeOrShare("slice", "0", 4096, "cache slices of this size, or share of a file, instead of whole files").
			try("0", "10%"),
		whole("admit", 1, 1, 100, "store an object on this request, counted since it was last stored").try("1", "2"),
	)
}

func storageOf(s Spec) wholefile.Storage {
	return wholefile.Storage{Slice: s.length("slice"), Uses: int(s.Number("admit"))}
}

var lruEntry = &Entry{
	Name:        "lru",
	Source:      classic,
	Description: "Stores whole files and evicts the one used least recently; the baseline.",
	Params:      wholeFileParams(),
	build:       func(s Spec) sim.Factory { return wholefile.LRU(storageOf(s)) },
}

var fifoEntry = &Entry{
	Name:        "fifo",
	Source:      classic,
	Description: "Stores whole files and evicts the one stored first.",
	Params:      wholeFileParams(),
	build:       func(s Spec) sim.Factory { return wholefile.FIFO(storageOf(s)) },
}

var lfuEntry = &Entry{
	Name:        "lfu",
	Source:      classic,
	Description: "Evicts the file with the fewest hits since it was stored; of equals, the least recent.",
	Params:      wholeFileParams(),
	Also:        []string{"slice=10%"},
	build:       func(s Spec) sim.Factory { return wholefile.LFU(storageOf(s)) },
}

var lruKEntry = &Entry{
	Name:        "lru-k",
	Source:      "LRU-K, as described in " + thesis,
	Description: "Evicts the file whose Kth last request is oldest, remembering requests after eviction.",
	Params:      wholeFileParams(whole("k", 2, 1, 8, "which past request counts").try("2", "3")),
	build:       func(s Spec) sim.Factory { return wholefile.LRUK(storageOf(s), int(s.Number("k"))) },
}

var beladyEntry = &Entry{
	Name:        "belady",
	Source:      "Belady's MIN" + asInPeer,
	Description: "Evicts the file needed furthest in the future; a yardstick, and optimal only for equal sizes.",
	Bound:       true,
	Params:      wholeFileParams(),
	build:       func(s Spec) sim.Factory { return wholefile.Belady(storageOf(s)) },
}

var clockEntry = &Entry{
	Name:        "clock",
	Source:      "second chance" + asInPeer,
	Description: "FIFO that gives a file which was hit a second round.",
	Params:      wholeFileParams(),
	build:       func(s Spec) sim.Factory { return wholefile.Clock(storageOf(s)) },
}

var sieveEntry = &Entry{
	Name:        "sieve",
	Source:      "Zhang et al., SIEVE is Simpler than LRU (2024)" + asInPeer,
	Description: "A hand sweeps from old files to new and evicts the first that was not hit since it last passed.",
	Params:      wholeFileParams(),
	build:       func(s Spec) sim.Factory { return wholefile.Sieve(storageOf(s)) },
}

var s3fifoEntry = &Entry{
	Name:        "s3fifo",
	Source:      "Yang et al., FIFO Queues are All You Need for Cache Eviction (2023)" + asInPeer,
	Description: "New files wait in a small queue; only those hit there, or back soon after, reach the main one.",
	Params:      wholeFileParams(),
	build:       func(s Spec) sim.Factory { return wholefile.S3FIFO(storageOf(s)) },
}

var arcEntry = &Entry{
	Name:   "arc",
	Source: "Megiddo and Modha, ARC: A Self-Tuning, Low Overhead Replacement Cache (2003)" + asInPeer,
	Description: "Splits the cache between files seen once and files seen again, and moves the split by " +
		"what it regrets evicting.",
	Params: wholeFileParams(
		oneOf("step", "the unit by which the split moves; libCacheSim's is a byte, the paper's a file", "byte", "file").
			try("byte", "file"),
	),
	build: func(s Spec) sim.Factory { return wholefile.ARC(storageOf(s), s.Word("step") == "file") },
}

var gdsfEntry = &Entry{
	Name:        "gdsf",
	Source:      arlitt + asInPeer,
	Description: "Evicts the file with the fewest hits for its size, with ageing; favours small files.",
	Params:      wholeFileParams(),
	build:       func(s Spec) sim.Factory { return wholefile.GDSF(storageOf(s)) },
}

var lfudaEntry = &Entry{
	Name:        "lfuda",
	Source:      arlitt,
	Description: "LFU with ageing, so that files which were popular once do not stay for ever.",
	Params:      wholeFileParams(),
	build:       func(s Spec) sim.Factory { return wholefile.LFUDA(storageOf(s)) },
}

var wtinylfuEntry = &Entry{
	Name:   "wtinylfu",
	Source: "Einziger, Friedman and Manes, TinyLFU: A Highly Efficient Cache Admission Policy (2017)",
	Description: "Admits a file from a small window only if a sketch finds it more frequent than the one it " +
		"would evict.",
	Params: wholeFileParams(share("window", "1%", "the window's share of the cache").try("1%", "20%")),
	build:  func(s Spec) sim.Factory { return wholefile.WTinyLFU(storageOf(s), s.Number("window")) },
}

var lhdEntry = &Entry{
	Name:        "lhd",
	Source:      "Beckmann, Chen and Cidon, LHD: Improving Cache Hit Rate by Maximizing Hit Density (2018)",
	Description: "Learns the hits that a file of each age brings for its space and time, and evicts the least.",
	Params:      wholeFileParams(),
	build:       func(s Spec) sim.Factory { return wholefile.LHD(storageOf(s)) },
}

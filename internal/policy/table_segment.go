package policy

import (
	"slices"

	"cacheadvisor/internal/policy/segment"
	"cacheadvisor/internal/sim"
)

var fillParam = oneOf("fill", "store the whole video, as published, or only the segments that the viewer reaches",
	"whole", "watched").try("whole", "watched")

var pcmaEntry = &Entry{
	Name:   "pcma",
	Source: neves,
	Description: "Once the cache is full, a new video gets its first 10%, and each later view adds one of " +
		"four segments.",
	Set:    Study,
	Params: []Param{fillParam},
	Also:   []string{"fill=watched"},
	build:  func(s Spec) sim.Factory { return segment.PCMA(s.Word("fill") == "watched") },
}

var pcaaEntry = &Entry{
	Name:        "pcaa",
	Source:      neves,
	Description: "Stores every requested video at once, and trims the least valued videos from their ends.",
	Set:         Study,
	Params:      []Param{fillParam},
	build:       func(s Spec) sim.Factory { return segment.PCAA(s.Word("fill") == "watched") },
}

var lazyEntry = &Entry{
	Name:   "lazy",
	Source: chen,
	Description: "Stores a new video whole, and cuts it into segments of its mean watched length only when " +
		"it must shrink.",
	Set: Study,
	Params: []Param{
		number("p1", "1", 4, "weight of the mean watched length in the utility").try("1", "2"),
		number("p2", "1", 4, "weight of the access frequency"),
		number("p3", "1", 4, "weight of the space taken").try("0", "1", "2"),
	},
	build: func(s Spec) sim.Factory { return segment.Lazy(s.Number("p1"), s.Number("p2"), s.Number("p3")) },
}

// layoutParams are those that layoutOf reads.
func layoutParams(segment, grow Param) []Param {
	return []Param{
		share("reserve", "10%", "share of the cache kept for prefixes (Cinit); at 0% they compete with later segments").
			try("2%", "10%", "30%", "60%", "95%"),
		whole("kmin", 6, 1, 20, "the prefix is 2^(kmin-1) blocks").try("4", "5", "6", "8", "10"),
		size("block", "32KiB", 1, "block size"),
		segment, grow,
	}
}

func layoutOf(s Spec) segment.Layout {
	return segment.Layout{
		Block:       s.Bytes("block"),
		KMin:        int64(s.Number("kmin")),
		Segment:     s.length("segment"),
		Reserve:     s.Number("reserve"),
		GrowWatched: s.Word("grow") == "watched",
	}
}

// fitBlock shares a prefix out among its 2^(kmin-1) blocks.
func fitBlock(s Spec, bytes int64) (string, int64) {
	blocks := int64(1) << (int(s.Number("kmin")) - 1)
	return "block", (bytes + blocks - 1) / blocks
}

const (
	segmentHelp = "size of the segments after the prefix"
	growHelp    = "segments that one view may add"
)

var pyramidParams = layoutParams(
	sizeOrShare("segment", "0", 1024, segmentHelp+"; 0 doubles each one (pyramid)"),
	oneOf("grow", growHelp, "one", "watched").try("one", "watched"),
)

var lrlfuEntry = &Entry{
	Name:        "lrlfu",
	Source:      satsiou,
	Description: "Keeps prefixes in reserved space, and adds doubling segments to videos with many recent views.",
	Set:         Study,
	Params:      pyramidParams,
	fitStart:    fitBlock,
	build:       func(s Spec) sim.Factory { return segment.LRLFU(layoutOf(s)) },
}

var exponentialEntry = &Entry{
	Name:   "exponential",
	Source: "Wu, Yu and Wolf, Segment-based proxy caching of multimedia streams (2001), as LRU-i in " + satsiou,
	Description: "Keeps prefixes by LRU in reserved space, and values doubling segments by recency and " +
		"nearness to the start.",
	Set:      Study,
	Params:   pyramidParams,
	fitStart: fitBlock,
	build:    func(s Spec) sim.Factory { return segment.Exponential(layoutOf(s)) },
}

var uniformEntry = &Entry{
	Name:        "uniform",
	Source:      chen,
	Description: "Exponential's rules with segments of equal length.",
	Params: layoutParams(
		sizeOrShare("segment", "10%", 1024, segmentHelp),
		oneOf("grow", growHelp, "watched", "one"),
	),
	fitStart: fitBlock,
	build:    func(s Spec) sim.Factory { return segment.Uniform(layoutOf(s)) },
}

var prefixEntry = &Entry{
	Name: "prefix",
	Source: "Sen, Rexford and Towsley, Proxy prefix caching for multimedia streams (1999), as " +
		"described in " + satsiou,
	Description: "Keeps only the start of each video, by LRU.",
	Params: []Param{
		sizeOrShare("size", "10%", 1, "bytes, or share of a video, to keep").try("512KiB", "4MiB", "10%", "25%"),
	},
	fitStart: func(_ Spec, bytes int64) (string, int64) { return "size", bytes },
	build:    func(s Spec) sim.Factory { return segment.Prefix(s.length("size")) },
}

var treeEntry = &Entry{
	Name:        "tree",
	Source:      satsiou,
	Description: "A small prefix proxy at each site under one shared proxy for the later segments.",
	Topology:    true,
	Params: append(slices.Clone(pyramidParams),
		oneOf("value", "whose caching values to use", "lrlfu", "exponential"),
		oneOf("cooperate", "ask the other sites for a missing prefix", "false", "true"),
	),
	fitStart: fitBlock,
	build: func(s Spec) sim.Factory {
		return segment.Tree(segment.TreeOptions{
			Layout: layoutOf(s), Exponential: s.Word("value") == "exponential", Cooperate: s.isTrue("cooperate"),
		})
	},
}

// The source gives no values. A video that is viewed less than once in a views
// sinks below every new one, so a small a fills a large cache with one-timers.
var scoreParams = []Param{
	whole("a", 1_000_000, 1, 1_000_000, "what a view adds to its video's score, while every other score falls by 1").
		try("1000", "1000000"),
	whole("b", 1000, 0, 1_000_000, "a new video's score; it shifts all scores alike"),
}

var chunkSimpleEntry = &Entry{
	Name:   "chunk-simple",
	Source: hong,
	Description: "Scores videos up for their own views and down for all others', and stores one only if it " +
		"outranks what it evicts.",
	Params: scoreParams,
	build:  func(s Spec) sim.Factory { return segment.ChunkSimple(s.Number("a"), s.Number("b")) },
}

var chunkEntry = &Entry{
	Name:        "chunk",
	Source:      hong,
	Description: "Ranks chunks by the viewers already on their way to them, and then by their video's score.",
	Params:      append([]Param{whole("chunks", 5, 2, 100, "equal chunks in a video")}, scoreParams...),
	build: func(s Spec) sim.Factory {
		return segment.Chunk(int(s.Number("chunks")), s.Number("a"), s.Number("b"))
	},
}

var qualityEntry = &Entry{
	Name: "quality",
	Source: "Podlipnig and Böszörményi, Replacement strategies for quality based video caching " +
		"(2002), as described in " + thesis,
	Description: "Makes room by dropping quality layers, and serves a reduced video at the quality that is left.",
	Params: []Param{
		oneOf("pattern", "which layer goes next", "lru-r", "vertical", "horizontal", "combined"),
		whole("layers", 4, 1, 16, "equal quality steps in a video"),
	},
	build: func(s Spec) sim.Factory { return segment.Quality(s.Word("pattern"), int64(s.Number("layers"))) },
}

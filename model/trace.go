// Package model holds the words that every other package shares. Traits
// describe a workload, a Trace spells it out read by read, an Outcome is what
// one policy achieved on it, and a Metric ranks outcomes by the 98% rule.
package model

// A Trace is a catalogue of videos and a time-ordered list of reads, stored by
// column. An optional column is nil when the trace has no use for it.
type Trace struct {
	// Size is each video's length in bytes. Videos are numbered from 0. Each
	// rendition of an HLS or DASH title is a video of its own.
	Size []int64
	// Bitrate, in bits a second, holds for every video unless Bitrates is set.
	Bitrate  float64
	Bitrates []float64
	// Segments, optional, lists the offset at which each segment file of a
	// video ends. It is nil for a video that is one file.
	Segments [][]int64
	// Title, optional, gives the renditions of one title the same number.
	Title []int32

	// Time is when each read began, in milliseconds from the trace's start.
	Time  []int64
	Video []int32
	// From and To, optional, bound the bytes read: 0 <= From < To <= Size.
	From, To []int64
	// View, optional, numbers views from 0 in the order of their first reads.
	// Without it every read is a view.
	View []int32
	// NoStore, optional, marks reads that HTTP rules keep out of any cache.
	NoStore []bool
	// Site, optional, is the site that each read arrived at, from 0.
	Site []uint8

	// Sample is the share of videos kept from a larger workload; 0 means all.
	// Cache sizes and bandwidths in absolute units shrink in step.
	Sample float64
}

// Range returns the bytes that read i asks for.
func (t *Trace) Range(i int) (from, to int64) {
	if t.From != nil {
		from = t.From[i]
	}
	if t.To != nil {
		return from, t.To[i]
	}
	return from, t.Size[t.Video[i]]
}

// Views counts the views.
func (t *Trace) Views() int {
	if t.View == nil {
		return len(t.Video)
	}
	last := int32(-1)
	for _, view := range t.View {
		last = max(last, view)
	}
	return int(last) + 1
}

// CatalogueBytes adds up the sizes of all videos.
func (t *Trace) CatalogueBytes() int64 {
	var total int64
	for _, size := range t.Size {
		total += size
	}
	return total
}

// ByteRate is the number of bytes that a second of the video takes.
func (t *Trace) ByteRate(video int32) float64 {
	if t.Bitrates != nil {
		return t.Bitrates[video] / 8
	}
	return t.Bitrate / 8
}

// Kept is the share of the original workload's videos that the trace holds.
func (t *Trace) Kept() float64 {
	if t.Sample == 0 {
		return 1
	}
	return t.Sample
}

// Package proxymemory works out how much memory a setting of a real proxy needs.
//
// A proxy keeps its videos on disk, but its index in memory: one entry for each
// stored object and, if it stores only on the Nth request, one for each object
// that it is still counting. Small slices and late admission both win a little
// offload, and multiply that index; in nginx, small slices multiply the buffers too.
// So the advice asks this package which settings fit, and the configurations take
// the size of their index from it. docs/proxies.md says how the figures were measured.
package proxymemory

import (
	"cmp"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

const (
	// DefaultRAM is what a proxy may use if the user names no limit.
	DefaultRAM = 8e9
	// Viewers is how many at once the buffers are counted for, each halfway through a file.
	Viewers = 100
	// HotCopies is what Traffic Server and Squid get for copies of hot objects.
	HotCopies = 256 * mebibyte
	// NginxVersions is the zone in which nginx, with slices, keeps each file's ETag.
	NginxVersions = 16 * mebibyte

	kibibyte, mebibyte = 1 << 10, 1 << 20
)

// A Catalogue is what the size of an index depends on. It is zero if no workload is known.
type Catalogue struct {
	Bytes float64
	// FileBytes is the mean file: a segment for HLS and DASH, or else a video.
	FileBytes int64
}

// CatalogueOf measures the trace, or goes by the traits if it is nil.
func CatalogueOf(traits model.Traits, trace *model.Trace) Catalogue {
	switch {
	case trace == nil && traits.Objects == 0:
		return Catalogue{}
	case trace == nil:
		return Catalogue{Bytes: traits.CatalogueBytes(), FileBytes: workload.FileBytes(traits)}
	case traits.Delivery == workload.HLS: // the trace's segments may have been joined
		return Catalogue{Bytes: float64(trace.CatalogueBytes()) / trace.Kept(), FileBytes: workload.FileBytes(traits)}
	}
	files := len(trace.Size)
	for _, segments := range trace.Segments {
		files += max(0, len(segments)-1)
	}
	bytes := trace.CatalogueBytes()
	return Catalogue{Bytes: float64(bytes) / trace.Kept(), FileBytes: bytes / int64(files)}
}

// A Cache is one proxy with its setting.
type Cache struct {
	Policy    policy.Spec
	Bytes     int64
	Catalogue Catalogue
}

// A Need is memory in bytes, by what it is for.
type Need struct {
	Index, Buffers int64
}

// Total is the whole need.
func (n Need) Total() int64 { return n.Index + n.Buffers }

// Need is the memory that the proxy takes once its cache is full. A proxy's plain set-up
// needs the least of its settings, and a policy that is no proxy's needs none.
func (c Cache) Need() Need {
	switch c.Policy.Name {
	case "nginx":
		return c.nginx()
	case "varnish":
		const perObject, perViewer, program = kibibyte, 256 * kibibyte, 128 * mebibyte
		return Need{Index: c.Objects() * perObject, Buffers: program + Viewers*perViewer}
	case "trafficserver":
		const perEntry, perCounter, perViewer, program = 10, 136, mebibyte, 128 * mebibyte
		index := c.Bytes/c.DirectoryStep()*perEntry + c.Buckets()*perCounter
		return Need{Index: index, Buffers: program + HotCopies + Viewers*perViewer}
	case "squid":
		const perObject, perViewer, program = 320, 4 * mebibyte, 32 * mebibyte
		return Need{Index: c.Objects() * perObject, Buffers: program + HotCopies + Viewers*perViewer}
	}
	return Need{}
}

func (c Cache) nginx() Need {
	const perViewer, perSlice, program = 352 * kibibyte, 56 * kibibyte, 16 * mebibyte
	halfway := c.SlicesInAFile() / 2
	need := Need{Index: c.Zone(), Buffers: program + Viewers*(perViewer+halfway*perSlice)}
	if c.Policy.Bytes("slice") > 0 {
		need.Index += NginxVersions
	}
	return need
}

// SlicesInAFile is for the mean file, or a film if no workload is known. nginx keeps
// the buffers of each slice, and its file open, until the whole response has been sent.
func (c Cache) SlicesInAFile() int64 {
	const film = 600e6
	slice := c.Policy.Bytes("slice")
	if slice == 0 {
		return 0
	}
	return cmp.Or(c.Catalogue.FileBytes, film)/slice + 1
}

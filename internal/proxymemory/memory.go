// Package proxymemory works out how much memory a setting of a real proxy needs.
//
// A proxy keeps its videos on disk, but its index in memory: one entry for each
// stored object and, if it stores only on the Nth request, one for each object
// that it is still counting. Small slices and late admission both win a little
// offload, and multiply that index. So the advice asks this package which
// settings fit, and the configurations take the size of their index from it.
package proxymemory

import (
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

const (
	// DefaultRAM is what a proxy may use if the user names no limit.
	DefaultRAM = 8e9
	// Viewers is how many at once the buffers are counted for.
	Viewers = 1000
	// HotCopies is what Traffic Server and Squid get for copies of hot objects.
	HotCopies = 256 * mebibyte
	// NginxVersions is the zone in which nginx, with slices, keeps each file's ETag.
	NginxVersions = 16 * mebibyte

	largestBuffer      = 64 * kibibyte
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
	if trace == nil {
		return Catalogue{Bytes: traits.CatalogueBytes(), FileBytes: workload.FileBytes(traits)}
	}
	if traits.Delivery == workload.HLS { // the trace's segments may have been joined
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
		const perEntry, perCounter, perViewer, program = 10, 128, 2 * mebibyte, 128 * mebibyte
		index := c.Bytes/c.DirectoryStep()*perEntry + c.Buckets()*perCounter
		return Need{Index: index, Buffers: program + HotCopies + Viewers*perViewer}
	case "squid":
		const perObject, perViewer, program = 160, 128 * kibibyte, 32 * mebibyte
		return Need{Index: c.Objects() * perObject, Buffers: program + HotCopies + Viewers*perViewer}
	}
	return Need{}
}

func (c Cache) nginx() Need {
	const perViewer, program = 96*kibibyte + 4*largestBuffer, 16 * mebibyte
	need := Need{Index: c.Zone(), Buffers: program + Viewers*perViewer}
	if c.Policy.Bytes("slice") > 0 {
		need.Index += NginxVersions
	}
	if c.Policy.Bytes("prefix") > 0 {
		need.Buffers *= 2 // each request passes through two servers
	}
	return need
}

// Buffer is the size of each of the four buffers that nginx has for a response.
// Together they must be too small for a slice, or it fetches the next at once.
func (c Cache) Buffer() int64 {
	const page = 4 * kibibyte
	slice := c.Policy.Bytes("slice")
	if slice == 0 {
		return largestBuffer
	}
	return min(max(slice/8/page*page, page), largestBuffer)
}

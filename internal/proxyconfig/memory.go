package proxyconfig

import (
	"cmp"
	"fmt"

	"cacheadvisor/internal/proxymemory"
	"cacheadvisor/internal/units"
)

// Memory is what a configuration takes once its cache is full, in bytes.
type Memory struct {
	Total   int64 `json:"total_bytes"`
	Index   int64 `json:"index_bytes"`
	Buffers int64 `json:"buffer_bytes"`
	// Videos is the cache itself, where Varnish holds it in memory.
	Videos int64 `json:"video_bytes,omitempty"`
	// Limit is what the user allowed, or the default.
	Limit int64 `json:"limit_bytes"`
}

func memoryOf(cache proxymemory.Cache, ram int64) Memory {
	need := cache.Need()
	m := Memory{Total: need.Total(), Index: need.Index, Buffers: need.Buffers}
	m.Limit = cmp.Or(ram, proxymemory.DefaultRAM)
	withWaste := cache.Bytes + cache.Bytes/4 // the allocator's
	if cache.Policy.Name == "varnish" && m.Total+withWaste <= m.Limit {
		m.Videos = withWaste
		m.Total += withWaste
	}
	return m
}

// String says what the memory is for.
func (m Memory) String() string {
	videos := ""
	if m.Videos > 0 {
		videos = units.ShowBytes(m.Videos) + " for the videos, "
	}
	return fmt.Sprintf("about %s of memory: %s%s for its index and "+
		"%s for buffers, which grow with the viewers and are counted for %s at once",
		units.ShowBytes(m.Total), videos, units.ShowBytes(m.Index), units.ShowBytes(m.Buffers),
		units.ShowCount(proxymemory.Viewers))
}

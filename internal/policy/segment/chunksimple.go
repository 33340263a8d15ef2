package segment

import "cacheadvisor/internal/sim"

// ChunkSimple is [Chunk] with each video as one chunk. No viewer is then on the way to anything, so videos are
// ranked by their scores alone.
func ChunkSimple(gain, initial float64) sim.Factory { return Chunk(1, gain, initial) }

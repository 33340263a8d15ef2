package sim

// A Tap follows a cache's traffic read by read, for what stands behind the cache: its disk and its origin.
// Set the ledger's Observer too, or reads may be counted in batches, which pass the ledger by.
type Tap interface {
	// Fetched hears of bytes that the policy fetches, whether or not it stores them.
	Fetched(video int32, from, to int64)
	// Settled ends each read, even one that went past the policy. relayed is the part of hit that needed no disk.
	Settled(r *Read, hit, relayed, written int64)
}

// FirstCounted is the first view after the warm-up.
func (p Plan) FirstCounted() int32 { return p.warm }

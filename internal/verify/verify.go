// Package verify checks a deployed cache against its model.
//
// The log of a configuration from proxyconfig holds both sides of the proxy: the
// bytes that viewers were sent, and the bytes that came from the origin. Their
// ratio is the measured offload. The model then replays the same requests.
//
// Where the two differ, each likely cause is tried on the model in turn: with the
// tokens in its key, with a smaller cache, with a cache emptied part of the way
// through. Causes that give the same total are told apart by when the bytes were
// fetched: a small cache misses steadily, and an emptied one in a burst.
package verify

import (
	"context"
	"math"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/traces"
	"cacheadvisor/model"
)

// Tolerance is the gap in offload up to which a cache agrees with its model.
const Tolerance = 0.03

// A Request describes a cache and what it did.
type Request struct {
	Policy     policy.Spec
	CacheBytes int64
	// Trace is the viewers' requests, with all tokens out of their keys.
	Trace *model.Trace
	// WithTokens, if set, gives them with the keys that a proxy would have by default.
	WithTokens func() *model.Trace
	// Tokens names the parameters by which those keys differ.
	Tokens  []string
	Traffic Traffic
}

// Offloads are the shares of the viewers' bytes that did not come from the origin.
type Offloads struct {
	Measured  float64 `json:"measured_offload"`
	Predicted float64 `json:"predicted_offload"`
}

// Gap is how far the cache falls short of its model.
func (o Offloads) Gap() float64 { return o.Predicted - o.Measured }

// A Result sets a cache beside its model, which starts empty at the log's first request.
type Result struct {
	Offloads
	// SecondHalf depends less on what the cache held at the start. It is nil if the
	// origin's bytes are known only as a total.
	SecondHalf  *Offloads `json:"second_half,omitempty"`
	ServedBytes int64     `json:"served_bytes"`
	OriginBytes int64     `json:"origin_bytes"`
	// StoredBytes is what the model's cache took in.
	StoredBytes int64 `json:"stored_bytes"`
	// Agrees is set if there is nothing to explain; if not, there is at least one cause.
	Agrees bool    `json:"agrees"`
	Causes []Cause `json:"causes"`
}

// Compare replays the requests, and explains any gap.
func Compare(ctx context.Context, r Request) (Result, error) {
	r.Trace = allStorable(r.Trace)
	predicted, stored, err := r.replay(ctx, r.Trace, r.CacheBytes)
	if err != nil {
		return Result{}, err
	}
	measured := r.Traffic.curve
	total := measured.total()
	result := Result{
		Offloads:    Offloads{Measured: measured.offload(0, 1), Predicted: predicted.offload(0, 1)},
		ServedBytes: int64(total.served), OriginBytes: int64(total.fetched), StoredBytes: stored, Causes: []Cause{},
	}
	if measured.hasShape() {
		result.SecondHalf = &Offloads{Measured: measured.offload(half, 1), Predicted: predicted.offload(half, 1)}
	}
	d := diagnosis{Request: r, measured: measured, predicted: predicted, filled: stored > r.CacheBytes}
	if d.startedWarm() {
		d.from = half
		if math.Abs(result.Gap()) > Tolerance {
			d.blameWarmth()
		}
	}
	err = d.explain(ctx)
	result.Causes = append(result.Causes, d.causes...)
	result.Agrees = len(result.Causes) == 0
	return result, err
}

// allStorable forgets which requests the proxy passed by, since that is what is being checked.
func allStorable(t *model.Trace) *model.Trace {
	copied := *t
	copied.NoStore = nil
	return &copied
}

// replay runs the model from an empty cache, and also returns the bytes that it stored.
func (r Request) replay(ctx context.Context, t *model.Trace, cacheBytes int64) (c curve, stored int64, err error) {
	const steps = 100
	plan, err := sim.NewPlan(t, sim.Options{Parts: steps})
	if err != nil {
		return nil, 0, err
	}
	parts, err := plan.Run(ctx, r.Policy.Factory(), plan.Capacity(model.CacheSize{Bytes: cacheBytes}))
	for _, part := range parts {
		c = append(c, flow{served: float64(part.WatchedBytes), fetched: float64(part.OriginBytes)})
	}
	return c, int64(float64(sim.Total(parts).WrittenBytes) / t.Kept()), err
}

// replayEmptied empties the model's cache just before the given read.
func (r Request) replayEmptied(ctx context.Context, at int) (whole curve, err error) {
	for _, isLater := range []bool{false, true} {
		part := traces.Filter(r.Trace, func(read int) bool { return (read >= at) == isLater })
		c, _, err := r.replay(ctx, part, r.CacheBytes)
		if err != nil {
			return nil, err
		}
		whole = append(whole, c...)
	}
	return whole, nil
}

package sim

import (
	"context"

	"cacheadvisor/model"
)

// A Stack is a policy under which a larger cache always holds what a smaller one
// does, so that one order of the videos serves every capacity (Mattson et al.,
// Evaluation techniques for storage hierarchies, 1970).
type Stack interface {
	// ServeBatch fills in, for each capacity, a verdict for each read from first on.
	ServeBatch(first int, verdicts [][]Verdict)
}

// StackBatch is the most reads that a Stack is given at once.
const StackBatch = 256

// InOnePass reports whether RunSizes serves all capacities from one replay.
func (p Plan) InOnePass(factory Factory) bool {
	return factory.NewStack != nil && p.isPlain() && p.Trace.Segments == nil
}

func (p Plan) runStack(ctx context.Context, factory Factory, capacities []int64) ([][]model.Outcome, error) {
	stack := factory.NewStack(p.Trace, capacities)
	parts, verdicts := make([][]model.Outcome, len(capacities)), make([][]Verdict, len(capacities))
	replays := make([]replay, len(capacities))
	for size := range capacities {
		parts[size], verdicts[size] = make([]model.Outcome, p.options.Parts), make([]Verdict, StackBatch)
		replays[size] = replay{plan: p, parts: parts[size]}
	}
	for first := 0; first < len(p.Trace.Video) && ctx.Err() == nil; {
		end := min(first+StackBatch, p.partEnd(first))
		for size := range verdicts {
			verdicts[size] = verdicts[size][:end-first]
		}
		stack.ServeBatch(first, verdicts)
		for size := range replays {
			replays[size].count(first, verdicts[size])
		}
		first = end
	}
	return parts, ctx.Err()
}

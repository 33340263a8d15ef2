// Package sim replays a trace against a cache policy, and does all the counting.
//
// A policy only decides. For each [Read] it tells a [Ledger] which bytes it served, stored and evicted, and it
// never computes a ratio. So every policy is measured in the same way, and none can flatter itself.
//
//	trace + options ─ NewPlan → Plan ─ Run(factory, capacity) → an Outcome for each part
//
// A run shapes the trace as the policy's [Factory] asks (feed.go), and then passes it the reads one by one
// (replay.go), or chunk by chunk as they are played (pace.go).
// Reads that may not be stored, or that find the disks busy, go past the policy.
//
// There is one other way to count, for speed. A policy that holds only whole videos can answer a batch of reads
// with a [Verdict] on each (batch.go), even for many capacities at once (stack.go). Tests hold it to the ledger's
// results.
//
// limits.go works out what no policy can beat, and optimum.go what one that knew the future would save.
package sim

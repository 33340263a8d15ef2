// Package selection finds, with few simulations, a policy within 98% of the best.
//
// A candidate is a policy with its settings. A run replays one trace against one
// candidate. A workload has one trace if it is a log, and one for each seed if it
// is generated from traits. Running every setting on every seed would take
// minutes, so a Comparison goes in steps:
//
//  1. Sift: every candidate gets a cheap first figure, from the knowledge base or
//     from a sample of the log.
//  2. Shortlist: the best are run on the first trace.
//  3. Tune: their parameters are searched, on a trace set aside for that.
//  4. Race: seeds are added for those that may still be within 98% of the leader.
//  5. Choose: among the safe ones, the other metrics decide.
//
// Work is counted in replayed reads and not in seconds, so the outcome is the same
// on every machine.
package selection

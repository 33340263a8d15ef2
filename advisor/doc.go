// Package advisor recommends a caching policy for a video workload and a cache size.
//
// A workload is either Traits, the few numbers that an operator can know, or a
// Trace of requests. Advise takes one through a short list of stages. It prepares
// traces, decides among the candidates, and then gathers what a reader needs around
// the decision: the limits that no cache can pass, other sizes, the best that a
// stock proxy can do, and how far the advice survives errors in the traits.
//
// ReadLog and Generate make a trace, Measure finds its traits, and Simulate replays
// it against one policy. An error that the caller can mend wraps model.ErrBadInput.
package advisor

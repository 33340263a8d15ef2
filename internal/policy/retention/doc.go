// Package retention holds this project's own two policies, which learn from the trace as it is replayed.
//
// [Retention] asks of each piece of each video how soon it will be watched (worth.go), and keeps those with the
// most hits for their time in the cache. Some viewers are on their way to a piece already (viewers.go). Others are
// still to come, by the chance that a view is of the video (forecast.go, fade.go). Both count by the share of
// viewers who get as far as the piece (audience.go).
//
// [Adaptive] has no rule of its own. It runs other policies as shadows, and moves the real cache towards the
// contents of whichever has lately done best (follower.go).
//
// docs/retention.md describes both in full.
package retention

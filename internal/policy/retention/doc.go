// Package retention holds this project's own two policies, which learn from the trace as it is replayed.
//
// [Retention] asks of each piece of each video how many of the coming views will watch it. That is the chance
// that a view is of the video (forecast.go), times the share of its viewers who get as far as the piece
// (audience.go). It keeps the pieces for which that is highest.
//
// [Adaptive] has no rule of its own. It runs other policies as shadows, and moves the real cache towards the
// contents of whichever has lately done best (follower.go).
//
// docs/retention.md describes both in full.
package retention

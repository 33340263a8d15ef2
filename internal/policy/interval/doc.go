// Package interval holds the policies that share one fetch between viewers who are close behind each other.
//
// If a second viewer starts a video 20 seconds after the first, a cache that keeps a sliding 20 seconds of it
// can hand on everything that the first viewer gets. That stretch is an interval. It serves a whole video from
// very little space, but it never has the start, and on disk it costs bandwidth twice: once to write and once
// to read. So the policies here mix intervals with whole videos, and differ in how they weigh the two.
//
// The rules are those in Almeida, Eager and Vernon, "A Hybrid Caching Strategy for Streaming Media Files" (2001).
package interval

// Package segment holds the policies that keep parts of videos.
//
// Most viewers leave early, and only a video's first seconds decide whether it starts promptly, so its start
// is worth more than its end. These policies cut a video into segments, keep a run of them from the start,
// and evict from the end. They differ in three answers: where to cut, how much a view may add, and which
// video loses a segment. PCMA, PCAA, Lazy, LRLFU and Exponential are the five that the study compares.
// Chunk and Quality keep other parts: any chunks, and the lower layers of quality.
//
// The papers give each video a utility that falls as it goes unwatched, and evict the lowest. The code keeps
// the reciprocal, a score that rises with time, so that container.Kinetic can find the victim without a scan.
// Comments use the papers' symbols:
//
//	n   the accesses to a video
//	T1  the time of its first access
//	Tr  the time of its latest
//	Tc  the current time
package segment

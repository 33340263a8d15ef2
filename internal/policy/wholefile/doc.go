// Package wholefile holds the classic policies, which store and evict an object as one.
//
// An object is a video, a segment file of HLS or DASH, or a slice of either (objects.go). A policy here is only
// a rule that orders objects for eviction: it is told of each request, and asked to make room for each object
// that is admitted (shelf.go). How requests become objects, and which request admits one, is the same for every
// rule, and is set by a [Storage]. fifo.go is the shortest example.
//
// Two files give the results of a rule in less time: lrustack.go runs LRU at many sizes in one pass, and runs.go
// treats neighbouring slices as one.
package wholefile

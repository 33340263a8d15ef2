// Package container holds the data structures of a replay. They know nothing of caches or videos.
//
// A replay asks the same few questions many millions of times, about things that are numbered from 0. So each
// structure is a few flat arrays indexed by those ids, and allocates nothing for an operation. Choose by the
// question:
//
//	Which has waited longest?                         Rings; or Links and Queues, which can be walked
//	Which has the lowest key?                         Heap
//	The same, if no key is below the last one taken?  RadixHeap
//	Which is highest, of small whole numbers?         Bitset
//	Which has the highest score, as scores rise?      Kinetic
//	What falls due next?                              Timers
//
// With a million ids the arrays outgrow the processor's caches, and most time goes in waiting for memory. A Column
// asks for rows before they are needed. docs/speed.md says what each of these is worth.
package container

// Package hardware works out what machines and links are bought by.
//
// The engine counts bytes, but a link or a disk is bought for a rate. So one more replay is tapped
// (replay.go), which gives each read's bytes from the origin, from the disk and to the disk, and these are
// spread over the time that the read plays. A log has real times, so its five-minute averages are simply added
// up (meter.go). A trace that was scaled down has too few viewers for its peaks to mean anything, so only the
// size and length of its views are used, to work out the peaks of the full audience (chance.go).
//
// Two further caches can hang on the tap. A page cache sees what the disk reads and writes (pagecache.go), and
// a shield sees what all the sites fetch (shield.go).
package hardware

package sim

import "math"

// A Length is a number of bytes or a share of a video. The zero Length sets no limit.
type Length struct {
	Bytes int64
	Share float64
}

// IsZero reports whether neither bytes nor a share is set.
func (l Length) IsZero() bool { return l == Length{} }

// Of resolves the length for a video of some size. It is at least a byte, and at most the video.
func (l Length) Of(size int64) int64 {
	switch {
	case l.Bytes > 0:
		return min(l.Bytes, size)
	case l.Share > 0:
		return min(size, max(1, int64(math.Ceil(l.Share*float64(size)))))
	}
	return size
}

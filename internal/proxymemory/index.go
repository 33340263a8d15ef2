package proxymemory

import "cmp"

// objectsIn is a high estimate of how many objects make up so many bytes. It takes
// the files to be half the mean size, and each to end in a part of a slice.
func (c Cache) objectsIn(bytes float64) float64 {
	const block = 4 * kibibyte
	file := cmp.Or(c.Catalogue.FileBytes, mebibyte)
	objects := bytes / float64(max(block, file/2))
	if slice := c.Policy.Bytes("slice"); slice > 0 {
		objects += bytes / float64(slice)
	}
	return objects
}

// Objects is the number of stored objects to make room for. An index that is too
// small evicts early, so as far as that is cheap it also has room for segments of
// a mebibyte, whatever the size of the videos.
func (c Cache) Objects() int64 {
	const cheap = 2e6
	bytes := float64(c.Bytes)
	return int64(max(c.objectsIn(bytes), min(2*bytes/mebibyte, cheap))) + 1
}

// counters is the number of objects that are not stored yet but whose requests
// must be counted, when the given request stores an object.
func (c Cache) counters(uses float64) int64 {
	const perObjectAndUse = 5
	bytes := float64(c.Bytes) * perObjectAndUse * (uses - 1)
	if c.Catalogue.Bytes > 0 {
		bytes = min(bytes, c.Catalogue.Bytes)
	}
	return int64(c.objectsIn(bytes))
}

// Keys is the number of entries in nginx's zone.
func (c Cache) Keys() int64 { return c.Objects() + c.counters(c.Policy.Number("min-uses")) }

// Zone is the size of nginx's zone.
func (c Cache) Zone() int64 {
	const keysPerMebibyte = 8000
	return (c.Keys()/keysPerMebibyte + 1) * mebibyte
}

// DirectoryStep is the bytes of cache for which Traffic Server's directory has an entry.
// It needs one for each fragment of a mebibyte, and works well only with many to spare.
func (c Cache) DirectoryStep() int64 {
	const spare = 4
	return max(1, min(c.Bytes/c.Objects(), mebibyte)/spare)
}

// Buckets is the number of slices whose requests Traffic Server counts.
func (c Cache) Buckets() int64 {
	uses := c.Policy.Number("promote")
	if uses == 1 {
		return 0
	}
	const most = 1e9 // the plugin takes a 32-bit number
	return min(most, c.Objects()+2*c.counters(uses))
}

package traces

import (
	"fmt"
	"math"
	"slices"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/model"
)

// Check refuses a trace that breaks a rule of model.Trace. The project's own traces
// keep them all; one from a caller may not, and the engine does not look.
func Check(t *model.Trace) error {
	if t == nil || len(t.Video) == 0 {
		return badinput.Errorf("the trace holds no reads")
	}
	for _, check := range []func(*model.Trace) error{checkLengths, checkVideos, checkReads} {
		if err := check(t); err != nil {
			return badinput.Errorf("the trace is not valid: %w", err)
		}
	}
	return nil
}

func checkLengths(t *model.Trace) error {
	reads, videos := len(t.Video), len(t.Size)
	for _, column := range []struct {
		name         string
		isInUse      bool
		length, want int
		each         string
	}{
		{"Time", true, len(t.Time), reads, "read"},
		{"From", t.From != nil, len(t.From), reads, "read"},
		{"To", t.To != nil, len(t.To), reads, "read"},
		{"View", t.View != nil, len(t.View), reads, "read"},
		{"NoStore", t.NoStore != nil, len(t.NoStore), reads, "read"},
		{"Site", t.Site != nil, len(t.Site), reads, "read"},
		{"Bitrates", t.Bitrates != nil, len(t.Bitrates), videos, "video"},
		{"Segments", t.Segments != nil, len(t.Segments), videos, "video"},
		{"Title", t.Title != nil, len(t.Title), videos, "video"},
	} {
		if column.isInUse && column.length != column.want {
			return fmt.Errorf("%s has %d entries, and needs %d, one for each %s",
				column.name, column.length, column.want, column.each)
		}
	}
	if !(t.Sample >= 0 && t.Sample <= 1) {
		return fmt.Errorf("its Sample is %g, and must be from 0 to 1", t.Sample)
	}
	return nil
}

func checkVideos(t *model.Trace) error {
	const largest, largestTotal = 1e15, 4e18
	var total float64
	for video, size := range t.Size {
		total += float64(size)
		bitrate := 8 * t.ByteRate(int32(video))
		switch {
		case size < 1 || size > largest || total > largestTotal:
			return fmt.Errorf("video %d has a Size of %d; each must be from 1 byte to 1 PB, and all at most 4 EB",
				video, size)
		case !(bitrate >= 1) || math.IsInf(bitrate, 0):
			return fmt.Errorf("video %d has a bit rate of %g; give bits a second", video, bitrate)
		case t.Title != nil && (t.Title[video] < 0 || int(t.Title[video]) >= len(t.Size)):
			return fmt.Errorf("video %d has the Title %d; number titles from 0", video, t.Title[video])
		case t.Segments != nil && !endsRise(t.Segments[video], size):
			return fmt.Errorf("the Segments of video %d must be nil, or rise and end at its Size", video)
		}
	}
	return nil
}

func endsRise(ends []int64, size int64) bool {
	if ends == nil {
		return true
	}
	return len(ends) > 0 && ends[0] > 0 && ends[len(ends)-1] == size && slices.IsSorted(ends)
}

func checkReads(t *model.Trace) error {
	const latest = 1 << 56 // milliseconds, with room to add to them
	var views int32
	for read, video := range t.Video {
		if video < 0 || int(video) >= len(t.Size) {
			return fmt.Errorf("read %d is of video %d, but Size lists %d videos, numbered from 0",
				read, video, len(t.Size))
		}
		from, to := t.Range(read)
		switch {
		case t.Time[read] < 0 || t.Time[read] > latest:
			return fmt.Errorf("read %d has the Time %d; give milliseconds from the trace's start", read, t.Time[read])
		case read > 0 && t.Time[read] < t.Time[read-1]:
			return fmt.Errorf("read %d is earlier than the one before it; sort the reads by Time", read)
		case from < 0 || from >= to || to > t.Size[video]:
			return fmt.Errorf("read %d is of bytes %d to %d, in a video of %d", read, from, to, t.Size[video])
		case t.View != nil && (t.View[read] < 0 || t.View[read] > views):
			return fmt.Errorf("read %d is of view %d; number views from 0 in the order of their first reads",
				read, t.View[read])
		case t.View != nil && t.View[read] == views:
			views++
		}
	}
	return nil
}

package traces

import (
	"slices"
	"testing"

	"cacheadvisor/model"
)

func TestJoinFollowsEachTrackUntilASeekOrAPause(t *testing.T) {
	// View 0 takes turns between two tracks, and seeks. View 1 pauses.
	trace := &model.Trace{Size: []int64{100, 100}, Bitrate: 80,
		Time:  []int64{0, 1, 500, 1000, 1001, 2000, 90_000},
		View:  []int32{0, 0, 1, 0, 0, 0, 1},
		Video: []int32{0, 1, 0, 0, 1, 0, 0},
		From:  []int64{0, 0, 0, 10, 10, 50, 10},
		To:    []int64{10, 10, 10, 20, 20, 60, 20},
	}
	got, firstTo := Join(trace)
	if !slices.Equal(got.From, []int64{0, 0, 0, 50, 10}) || !slices.Equal(got.To, []int64{20, 20, 10, 60, 20}) ||
		!slices.Equal(got.View, []int32{0, 0, 1, 0, 1}) || !slices.Equal(firstTo, []int64{10, 10, 10, 60, 20}) {
		t.Errorf("%+v, with first requests up to %v", got, firstTo)
	}
}

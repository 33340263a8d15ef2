package app

import (
	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// deliver gives a viewing history the delivery that the user named. It returns the
// traits of the result, which are measured on the history.
func (w *Workload) deliver() (measure func() workload.Profile, err error) {
	history, given := w.Log.Trace, w.Setup.Traits
	_, isGiven := w.Answers["delivery"]
	switch {
	case isGiven && history.Segments != nil:
		w.Log.Assumptions = append(w.Log.Assumptions, "The log shows its own segments, so --delivery was not used.")
		fallthrough
	case given.Delivery == "":
		return func() workload.Profile { return workload.Measure(history) }, nil
	case history.View != nil:
		return nil, badinput.Errorf("--delivery: this log shows files fetched in ranges, and only a viewing history " +
			"can be given segments; save its traits with `profile --save`, and add --delivery hls to --answers")
	}
	w.Log.Trace = workload.Deliver(history, given)
	w.asKeyed = func(mostReads int) *model.Trace { return workload.Deliver(w.Log.AsKeyed(mostReads), given) }
	return func() workload.Profile {
		profile := workload.Measure(history)
		profile.Traits = delivered(profile.Traits, given)
		return profile
	}, nil
}

// delivered keeps the videos as long as they are, and makes them as large as the ladder does.
func delivered(measured, given model.Traits) model.Traits {
	measured.Delivery, measured.Segment, measured.Ladder = given.Delivery, given.Segment, given.Ladder
	ladder, _, _ := workload.ParseLadder(given.Ladder) // it was checked
	if ladder != nil {
		measured.VideoSize = max(1, int64(float64(measured.VideoSize)*ladder.Bitrate()/measured.Bitrate))
		measured.Bitrate = ladder.Bitrate()
	}
	return measured
}

package knowledge

import (
	"fmt"

	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// A measure is one way in which a workload can lie outside what was swept.
type measure struct {
	name  string
	value float64
	show  func(float64) string
}

func measuresOf(w Workload, share float64) []measure {
	number := func(value float64) string { return units.ExactNumber(units.Round(value, 3)) }
	count := func(value float64) string { return units.ShowCount(int64(value)) }
	watched, views := workload.SessionOf(w.Session).Mean(), float64(w.Requests)/float64(w.Objects)
	return []measure{
		{"cache", share, units.ShowShare},
		{"objects", float64(w.Objects), count},
		{"views a video", views, number},
		{"zipf", w.Zipf, number},
		{"cacheable", w.Cacheable, units.ShowShare},
		{"video-size", float64(w.VideoSize), units.ShowBytes[float64]},
		{"size-spread", w.SizeSpread, units.ShowShare},
		{"share watched", watched, units.ShowShare},
		{"bitrate", w.Bitrate, units.ShowBitrate},
		{"viewers at once a video", views * watched * float64(w.VideoSize) * 8 / w.Bitrate / w.Period, number},
		{"no-store", w.NoStore, units.ShowShare},
		{"arrivals", indicator(w.Arrivals == "pareto"), showArrivals},
		{"recency", workload.Strength(w.Traits), number},
		{"delivery", indicator(w.Delivery != ""), showDelivery},
		{"drift", float64(w.Drift), count},
		{"sites", float64(max(w.Sites, 1)), count},
		{"startup", w.Startup, units.ShowSeconds},
		{"disk-bandwidth", w.DiskBandwidth, showBandwidth},
	}
}

func showArrivals(isPareto float64) string {
	if isPareto >= 1 {
		return "pareto"
	}
	return "poisson"
}

func showDelivery(isSegmented float64) string {
	if isSegmented >= 1 {
		return workload.HLS
	}
	return "file"
}

func showBandwidth(bits float64) string {
	if bits == 0 {
		return "unlimited"
	}
	return units.ShowBitrate(bits)
}

// cover widens the swept ranges to hold a workload and a cache share.
func (r *regression) cover(w Workload, share float64) {
	for _, m := range measuresOf(w, share) {
		span, known := r.Ranges[m.name]
		if !known {
			span = [2]float64{m.value, m.value}
		}
		r.Ranges[m.name] = [2]float64{min(span[0], m.value), max(span[1], m.value)}
	}
}

// Outside warns of each trait that lies beyond everything that was swept.
func (p *Prediction) Outside(cache model.CacheSize) (warnings []model.Warning) {
	const slack = 1.03 // a sample never quite reaches the ends of its range
	for _, m := range measuresOf(p.asked, p.asked.share(cache)) {
		span := p.base.head.Regression.Ranges[m.name]
		outside := m.value*slack < span[0] || m.value > span[1]*slack
		if !outside {
			continue
		}
		swept := m.show(span[0]) + " to " + m.show(span[1])
		if span[0] == span[1] {
			swept = "only " + m.show(span[0])
		}
		message := fmt.Sprintf("With %s at %s, the workload is outside what was swept (%s), "+
			"so the estimate may be far off; leave out --quick to simulate it.", m.name, m.show(m.value), swept)
		warnings = append(warnings, model.Warning{Code: "outside-sweep", Message: message})
	}
	return warnings
}

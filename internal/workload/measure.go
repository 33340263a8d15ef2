package workload

import (
	"cmp"
	"math"
	"slices"

	"cacheadvisor/internal/traces"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// A Profile is what Measure finds in a trace.
type Profile struct {
	// Traits are scaled up to the whole workload if the trace is a sample.
	Traits model.Traits
	// WatchedShare is the mean share of a video that a view covers.
	WatchedShare float64
	// ZipfGap is the largest difference, over all top shares of the repeated
	// videos, between the share of views they drew and the fitted model's.
	ZipfGap float64
	// Retention is the share of views that cover more than 0%, 5%, … 95% of their video.
	Retention []float64
	// Popularity gives the views at ranks spaced evenly on a log scale.
	Popularity []Rank
}

// A Rank is one point of the popularity curve.
type Rank struct {
	Rank  int64   `json:"rank"`
	Views int64   `json:"views"`
	Model float64 `json:"fitted_views"`
}

// Measure finds the traits of a trace that has at least one read.
func Measure(trace *model.Trace) Profile {
	segment, ladder := measureDelivery(trace)
	views := listViews(trace, ladder)
	shares, titles := views.shares, views.tallies
	counts := make([]int64, len(titles))
	for rank, title := range titles {
		counts[rank] = title.views
	}
	repeats := counts
	for len(repeats) > 0 && repeats[len(repeats)-1] == 1 {
		repeats = repeats[:len(repeats)-1]
	}
	whole := func(n int) int64 { return int64(math.Round(float64(n) / trace.Kept())) }
	t := model.Traits{
		Objects: whole(len(counts)), Requests: whole(len(shares)),
		Period:    max(1, math.Round(float64(trace.Time[len(trace.Time)-1]-trace.Time[0])/1000)),
		VideoSize: max(1, trace.CatalogueBytes()/int64(len(counts))),
		// Rounding down keeps the traits feasible.
		Cacheable:  math.Floor(1e4*float64(len(repeats))/float64(len(counts))) / 1e4,
		SizeSpread: min(10, math.Round(1000*spread(trace.Size))/1000),
		Bitrate:    units.Round(meanBitrate(trace), 4),
		NoStore:    min(0.9999, math.Round(1e4*noStoreShare(trace))/1e4),
		Arrivals:   "poisson",
	}
	if segment > 0 {
		t.Delivery, t.Segment, t.Ladder = HLS, segment, ladder.text(true)
	}
	if ladder != nil {
		// A title is as large as all its renditions, even those that nobody asked for.
		sizes := make([]int64, len(titles))
		var total float64
		for rank, title := range titles {
			sizes[rank] = title.bytes
			total += float64(title.bytes)
		}
		t.VideoSize, t.Bitrate = int64(min(1e13, total/float64(len(sizes)))), ladder.Bitrate()
		t.SizeSpread = min(10, math.Round(1000*spread(sizes))/1000)
	}
	lostByRounding := len(repeats) > 0 && repeated(t) < whole(len(repeats))*99/100+1
	if lostByRounding {
		t.Cacheable = units.Round(float64(len(repeats))/float64(len(counts)), 8)
	}
	t.Requests = max(t.Requests, t.Objects+repeated(t))
	var profile Profile
	t.Zipf, profile.ZipfGap = fitZipf(repeats, trace.Kept())
	profile.Popularity = popularityCurve(counts, repeats, trace.Kept(), t.Zipf)

	slices.Sort(shares)
	t.Session = summarise(shares).String()
	for _, share := range shares {
		profile.WatchedShare += float64(share) / float64(len(shares))
	}
	profile.Retention = retentionCurve(shares)
	t.Recency = measureRecency(views.titles, views.times).String()
	t.Popularity = measureShape(titles, len(repeats), t.Zipf, SessionOf(t.Session).Mean()).String()
	profile.Traits = t
	return profile
}

// retentionCurve turns sorted shares into Profile.Retention.
func retentionCurve(shares []float32) (staying []float64) {
	for step := range 20 {
		left, _ := slices.BinarySearch(shares, float32(step)/20+1e-6*float32(step))
		staying = append(staying, 1-float64(left)/float64(len(shares)))
	}
	return staying
}

// viewList has a row for each view of a trace, and a tally for each title that was viewed.
type viewList struct {
	titles []int32
	times  []int64
	// shares is how much of its video each covers, with bytes read twice counted once.
	shares []float32
	// tallies has the most viewed first.
	tallies []titleTally
}

func listViews(trace *model.Trace, ladder Ladder) viewList {
	n := trace.Views()
	list := viewList{make([]int32, n), make([]int64, n), make([]float32, n), make([]titleTally, len(trace.Size))}
	for video, size := range trace.Size {
		tally := &list.tallies[traces.TitleOf(trace, int32(video))]
		if ladder == nil {
			tally.bytes += size
		} else {
			seconds := float64(size) / trace.ByteRate(int32(video))
			tally.bytes = max(1, tally.bytes, int64(min(1e15, seconds*ladder.Bitrate()/8)))
		}
	}
	for view, c := range coverageOfViews(trace, n) {
		title, share := traces.TitleOf(trace, trace.Video[c.first]), min(1, c.share)
		list.titles[view], list.times[view], list.shares[view] = title, trace.Time[c.first], float32(share)
		list.tallies[title].views++
		list.tallies[title].watched += share
		list.tallies[title].watchedSquares += share * share
	}
	list.tallies = slices.DeleteFunc(list.tallies, func(t titleTally) bool { return t.views == 0 })
	slices.SortStableFunc(list.tallies, func(a, b titleTally) int { return cmp.Compare(b.views, a.views) })
	return list
}

// summarise turns sorted shares into those who finish and up to four equal
// groups of those who do not.
func summarise(shares []float32) Session {
	partial, _ := slices.BinarySearch(shares, 0.999)
	var session Session
	left := 1000.0
	for part := range 4 {
		group := shares[partial*part/4 : partial*(part+1)/4]
		var sum float64
		for _, share := range group {
			sum += float64(share)
		}
		if viewers := min(left, math.Round(1000*float64(len(group))/float64(len(shares)))); viewers > 0 {
			watched := units.Round(sum/float64(len(group)), 3)
			last := len(session) - 1
			if last >= 0 && session[last].Watched == watched {
				session[last].Viewers += viewers / 1000
			} else {
				session = append(session, Audience{viewers / 1000, watched})
			}
			left -= viewers
		}
	}
	if left > 0 {
		session = append(session, Audience{left / 1000, 1})
	}
	return session
}

// spread is the standard deviation over the mean.
func spread(sizes []int64) float64 {
	var sum, squares float64
	for _, size := range sizes {
		sum += float64(size)
		squares += float64(size) * float64(size)
	}
	return math.Sqrt(max(0, float64(len(sizes))*squares/(sum*sum)-1))
}

func meanBitrate(trace *model.Trace) float64 {
	var seconds float64
	for video, size := range trace.Size {
		seconds += float64(size) / trace.ByteRate(int32(video))
	}
	return 8 * float64(trace.CatalogueBytes()) / seconds
}

func noStoreShare(trace *model.Trace) float64 {
	var all, barred float64
	for i, noStore := range trace.NoStore {
		from, to := trace.Range(i)
		all += float64(to - from)
		if noStore {
			barred += float64(to - from)
		}
	}
	return barred / max(all, 1)
}

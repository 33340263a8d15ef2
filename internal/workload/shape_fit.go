package workload

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A titleTally is what a trace shows of one title.
type titleTally struct {
	views int64
	bytes int64
	// watched and watchedSquares add up the share that each view covers, and its square.
	watched, watchedSquares float64
}

// measureShape takes the titles, the most viewed first, of which the first few are viewed again.
func measureShape(titles []titleTally, repeated int, alpha, meanWatched float64) (shape Shape) {
	const fewestRepeated = 20
	if repeated < fewestRepeated {
		return shape
	}
	var views, weight, bytes float64
	for rank, title := range titles {
		bytes += float64(title.bytes)
		if rank < repeated {
			views += float64(title.views)
			weight += math.Pow(float64(rank+1), -alpha)
		}
	}
	measure := func(from, to int) band {
		var ownViews, ownWeight, ownBytes, asked, watched float64
		for rank := from; rank < to; rank++ {
			title := titles[rank]
			ownViews += float64(title.views)
			ownWeight += math.Pow(float64(rank+1), -alpha)
			ownBytes += float64(title.bytes)
			asked += float64(title.views) * float64(title.bytes)
			watched += title.watched * float64(title.bytes)
		}
		return band{
			end:     float64(to) / float64(repeated),
			views:   ownViews / views / (ownWeight / weight),
			size:    max(ownBytes/float64(to-from)/(bytes/float64(len(titles))), smallestFactor),
			watched: max(watched/asked/meanWatched, smallestFactor), // by bytes, since long videos are left sooner
		}
	}
	for from := 0; from < repeated; {
		to := max(from+1, from*3/2)
		if to > repeated*5/6 {
			to = repeated
		}
		shape.bands = append(shape.bands, measure(from, to))
		from = to
	}
	once := band{size: 1, watched: 1}
	if repeated < len(titles) {
		once = measure(repeated, len(titles))
	}
	once.end, once.views = 2, 1
	shape.bands = append(shape.bands, once)
	shape.impatience, shape.appeal = measureWatching(titles[:repeated])
	return shape
}

// measureWatching fits a line to the share watched against size, on logarithmic
// scales. The appeal is the scatter about it, less what chance would give.
func measureWatching(titles []titleTally) (impatience, appeal float64) {
	const enoughViews, fewestTitles, leastSpread = 8, 20, 0.05 // with less, the fit is noise
	var sizes, shares, views, chance []float64
	for _, title := range titles {
		n := float64(title.views)
		if n < enoughViews {
			break
		}
		mean := title.watched / n
		sizes, shares = append(sizes, math.Log(float64(title.bytes))), append(shares, math.Log(mean))
		views, chance = append(views, n), append(chance, (title.watchedSquares/n/(mean*mean)-1)/(n-1))
	}
	if len(views) < fewestTitles {
		return 0, 0
	}
	if stat.StdDev(sizes, views) >= leastSpread {
		_, slope := stat.LinearRegression(sizes, shares, views, false)
		impatience = min(max(-slope, -mostImpatience), mostImpatience)
	}
	floats.AddScaled(shares, impatience, sizes)
	appeal = math.Sqrt(max(0, stat.Variance(shares, views)-stat.Mean(chance, views)))
	return hundredths(impatience), hundredths(min(appeal, mostAppeal))
}

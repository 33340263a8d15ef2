package workload

import "math"

// fitZipf finds the skew at which the generator's model best matches the running
// total of views, from the most viewed video down. A line through the log-log plot
// would be bent by the floor of two views. The counts are of the given share of all
// videos, so each stands for the mean of several ranks.
func fitZipf(counts []int64, kept float64) (alpha, gap float64) {
	if len(counts) < 2 {
		return 0, 0
	}
	upTo := make([]float64, len(counts)+1)
	for rank, count := range counts {
		upTo[rank+1] = upTo[rank] + float64(count)/kept
	}
	total := upTo[len(counts)]
	seenUpTo := func(rank float64) float64 {
		whole, part := math.Modf(rank * kept)
		if int(whole) >= len(counts) {
			return total
		}
		return upTo[int(whole)] + part*float64(counts[int(whole)])/kept
	}
	misfit := func(alpha float64) (squares, largest float64) {
		var rank, views float64
		for _, group := range modelOf(counts, kept, alpha, total) {
			rank += group.Videos
			views += group.Videos * group.Views
			if rank*kept < 1 {
				continue // the sample does not tell these ranks apart
			}
			difference := math.Abs(views-seenUpTo(rank)) / total
			squares += difference * difference * group.Videos / math.Sqrt(rank)
			largest = max(largest, difference)
		}
		return squares, largest
	}
	// Scan from 0 to 3 in tenths, then twice more finely around the best so far.
	best := math.Inf(1)
	for _, step := range []float64{0.1, 0.01, 0.001} {
		centre := alpha
		for i := -10; i <= 30; i++ {
			trial := math.Round(1000*(centre+float64(i)*step)) / 1000
			pastNeighbour := i > 10 && step < 0.1 // the coarser scan has been there
			if trial < 0 || trial > MaxZipf || pastNeighbour {
				continue
			}
			if squares, largest := misfit(trial); squares < best {
				best, alpha, gap = squares, math.Abs(trial), largest
			}
		}
	}
	return alpha, gap
}

// modelOf is the whole workload's popularity under the model, for a sample with these counts.
func modelOf(counts []int64, kept, alpha, total float64) []Group {
	return zipfGroups(int64(float64(len(counts))/kept), int64(total), alpha, Shape{}, 0.02)
}

// popularityCurve sets the views that were seen beside the model's, at ranks about 30% apart.
func popularityCurve(counts, repeats []int64, kept, alpha float64) []Rank {
	var views float64
	for _, count := range repeats {
		views += float64(count) / kept
	}
	groups := modelOf(repeats, kept, alpha, views)
	var curve []Rank
	var passed float64
	for place := 1; ; place = min(len(counts), max(place+1, place*13/10)) {
		rank := math.Ceil((float64(place) - 0.5) / kept)
		for len(groups) > 0 && passed+groups[0].Videos < rank {
			passed += groups[0].Videos
			groups = groups[1:]
		}
		point := Rank{int64(rank), counts[place-1], 1}
		if len(groups) > 0 {
			point.Model = groups[0].Views
		}
		curve = append(curve, point)
		if place == len(counts) {
			return curve
		}
	}
}

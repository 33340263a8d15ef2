package workload

import "math"

// fitZipf finds the skew at which the generator's model best matches the
// running total of views, from the most viewed video down. A line through the
// log-log plot would be bent by the floor of two views.
func fitZipf(counts []int64) (alpha, gap float64) {
	if len(counts) < 2 {
		return 0, 0
	}
	upTo := make([]float64, len(counts)+1)
	for rank, count := range counts {
		upTo[rank+1] = upTo[rank] + float64(count)
	}
	total := upTo[len(counts)]
	misfit := func(alpha float64) (squares, largest float64) {
		var rank, views float64
		for _, group := range zipfGroups(int64(len(counts)), int64(total), alpha, 0.02) {
			rank += group.Videos
			views += group.Videos * group.Views
			difference := math.Abs(views-upTo[int(rank)]) / total
			squares += difference * difference * group.Videos / math.Sqrt(rank)
			largest = max(largest, difference)
		}
		return squares, largest
	}
	best := math.Inf(1)
	for _, step := range []float64{0.1, 0.01, 0.001} {
		centre := alpha
		for i := -10; i <= 30; i++ {
			trial := math.Round(1000*(centre+float64(i)*step)) / 1000
			if trial < 0 || trial > MaxZipf || i > 10 && step < 0.1 {
				continue
			}
			if squares, largest := misfit(trial); squares < best {
				best, alpha, gap = squares, math.Abs(trial), largest
			}
		}
	}
	return alpha, gap
}

func popularityCurve(counts, repeats []int64, alpha float64) []Rank {
	var views int64
	for _, count := range repeats {
		views += count
	}
	groups := zipfGroups(int64(len(repeats)), views, alpha, 0.02)
	var curve []Rank
	var passed float64
	for rank := 1; ; rank = min(len(counts), max(rank+1, rank*13/10)) {
		for len(groups) > 0 && passed+groups[0].Videos < float64(rank) {
			passed += groups[0].Videos
			groups = groups[1:]
		}
		point := Rank{int64(rank), counts[rank-1], 1}
		if len(groups) > 0 {
			point.Model = groups[0].Views
		}
		if curve = append(curve, point); rank == len(counts) {
			return curve
		}
	}
}

package workload

import (
	"math"
	"math/rand/v2"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/traces"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// maxGenerated keeps a generated trace within about 6 GB of memory.
const maxGenerated = 250_000_000

// CheckSize refuses traits whose trace would be too large to generate in full.
func CheckSize(t model.Traits) error {
	if t.Requests > maxGenerated {
		return badinput.Errorf("%s requests are more than the %s that can be generated; "+
			"use fewer, or use advise, which scales a workload down",
			units.ShowCount(t.Requests), units.ShowCount(maxGenerated))
	}
	if t.Drift > 1 && float64(repeated(t))*float64(t.Requests/t.DriftEvery) > 5e9 {
		return badinput.Errorf("reranking %s videos every %d views would take too long; raise drift-every",
			units.ShowCount(repeated(t)), t.DriftEvery)
	}
	return nil
}

// Generate makes the trace of valid traits. The same seed gives the same trace.
func Generate(t model.Traits, seed uint64) *model.Trace {
	counts := make([]int64, repeated(t))
	for rank, group := range repeatedGroups(t, 0) {
		counts[rank] = int64(group.Views)
	}
	return generate(t, counts, 0, seed)
}

// GenerateScaled makes a trace with fewer videos that behaves like the full one
// under a cache of the same share. Each video stands for a run of neighbouring
// ranks and gets their mean views over the same period, which keeps both the
// popularity curve and the share of the catalogue that is in play.
func GenerateScaled(t model.Traits, objects int64, seed uint64) *model.Trace {
	if objects >= t.Objects {
		return Generate(t, seed)
	}
	kept := float64(objects) / float64(t.Objects)
	small := t
	small.Objects = objects
	stillRepeated := max(repeated(small), min(repeated(t), 1)) // at least one, if there was one
	counts := strata(repeatedGroups(t, 0.02), int(stillRepeated))
	shrink := func(n int64) int64 { return max(min(n, 1), int64(math.Round(float64(n)*kept))) }
	small.Drift, small.SiteShift = shrink(t.Drift), shrink(t.SiteShift)
	small.DriftEvery = shrink(t.DriftEvery)
	if t.Drift > 1 && small.Drift < 2 {
		// Ranks take a random walk, so rarer and longer steps cover the same ground.
		small.Drift = 2
		small.DriftEvery = max(1, int64(2*float64(t.DriftEvery)/(float64(t.Drift)*float64(t.Drift-1)*kept)))
	}
	trace := generate(small, counts, kept, seed)
	trace.Sample = kept
	return trace
}

// Each aspect has its own random stream, so changing one trait leaves the
// others' draws as they were.
const (
	orderStream = iota + 1
	sizeStream
	timeStream
	watchStream
	storeStream
	tasteStream
	appealStream
)

func stream(seed, aspect uint64) *rand.Rand {
	return rand.New(rand.NewPCG(seed*0x9e3779b97f4a7c15+1, aspect*0xda942042e4dd58b5))
}

// generate takes the views of each repeated video; the other videos get one.
// kept is the share of the videos in a workload that was scaled down, or else 0.
func generate(t model.Traits, counts []int64, kept float64, seed uint64) *model.Trace {
	recency, shape := recencyOf(t), shapeOf(t)
	var ranks []int32
	if recency.classes == nil {
		ranks = shuffled(counts, t.Objects, stream(seed, orderStream))
	} else {
		ranks = recency.order(counts, t.Objects, stream(seed, orderStream))
	}
	trace := &model.Trace{Bitrate: t.Bitrate, Video: ranks, Time: arrivals(t, len(ranks), stream(seed, timeStream))}
	recency.rhythm.apply(trace.Time, t.Period)
	trace.Site = applyTastes(t, ranks, len(counts), stream(seed, tasteStream))

	sizes := videoSizes(t, stream(seed, sizeStream))
	for rank := 0; kept > 0 && rank < len(counts) && counts[rank] > int64(len(ranks))/100; rank++ {
		sizes[rank] = t.VideoSize // it stands for many videos, whose sizes average out
	}
	var watchedFactors []float64
	if shape.bands != nil {
		watchedFactors = shape.apply(sizes, len(counts), t.VideoSize, stream(seed, appealStream))
	}
	if session := SessionOf(t.Session); session[0].Watched < 1 {
		watched, random := session.samplerByRank(watchedFactors), stream(seed, watchStream)
		trace.To = make([]int64, len(ranks))
		for i, rank := range ranks {
			trace.To[i] = max(1, int64(math.Round(watched(rank, random.Float64())*float64(sizes[rank]))))
		}
	}
	// Number videos by first view, as a reader of the same trace would.
	trace.Size = traces.Pick(sizes, traces.Renumber(trace.Video, len(sizes)))
	if t.NoStore > 0 {
		random := stream(seed, storeStream)
		trace.NoStore = make([]bool, len(ranks))
		for i := range trace.NoStore {
			trace.NoStore[i] = random.Float64() < t.NoStore
		}
	}
	return Deliver(trace, t)
}

// shuffled lists the rank of each view, in random order.
func shuffled(counts []int64, videos int64, random *rand.Rand) []int32 {
	total := videos - int64(len(counts))
	for _, count := range counts {
		total += count
	}
	ranks := make([]int32, 0, total)
	for rank := range int32(videos) {
		views := int64(1)
		if int(rank) < len(counts) {
			views = counts[rank]
		}
		for range views {
			ranks = append(ranks, rank)
		}
	}
	random.Shuffle(len(ranks), func(i, j int) { ranks[i], ranks[j] = ranks[j], ranks[i] })
	return ranks
}

// videoSizes is log-normal: close to normal for a small spread, and never negative.
func videoSizes(t model.Traits, random *rand.Rand) []int64 {
	sigma := math.Sqrt(math.Log1p(t.SizeSpread * t.SizeSpread))
	sizes := make([]int64, t.Objects)
	for i := range sizes {
		factor := math.Exp(sigma*random.NormFloat64() - sigma*sigma/2) // with a mean of 1
		sizes[i] = max(1, int64(math.Round(float64(t.VideoSize)*factor)))
	}
	return sizes
}

// arrivals draws the views' times, in milliseconds. Pareto gaps have the same mean as Poisson's, but come in bursts.
func arrivals(t model.Traits, views int, random *rand.Rand) []int64 {
	const paretoShape = 1.5
	meanGap := 1000 * t.Period / float64(views)
	times := make([]int64, views)
	var now float64
	for i := range times {
		times[i] = int64(now)
		if t.Arrivals == "pareto" {
			now += meanGap * (1 - 1/paretoShape) * math.Pow(1-random.Float64(), -1/paretoShape)
		} else {
			now += meanGap * random.ExpFloat64()
		}
	}
	return times
}

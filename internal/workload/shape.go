package workload

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/model"
)

// A Shape says how a catalogue departs from the plain model, in which views follow
// Zipf's law and neither a video's size nor how much of it is watched depends on its
// rank. It holds factors, so the other traits keep their meaning when they are changed.
// The zero Shape departs nowhere.
type Shape struct {
	// bands go from the most viewed down. The last is the videos that are viewed once.
	bands []band
	// impatience is how much less of a longer video is watched: the share goes with size to the power of minus this.
	impatience float64
	// appeal is how much that share differs between videos besides: the deviation of its logarithm.
	appeal float64
}

// A band is a run of ranks.
type band struct {
	// end is where it ends, as a share of the videos that are viewed again.
	end float64
	// The factors: on Zipf's views, the mean size, and the mean share watched.
	views, size, watched float64
}

// ParseShape reads the trait popularity, and returns it with its standard spelling.
func ParseShape(text string) (s Shape, spelling string, err error) {
	if text == "" || text == "zipf" {
		return s, "", nil
	}
	bad := badinput.Errorf("these are not the numbers that `profile --save` writes; save them again, or give zipf")
	rows, ok := parseTable(text)
	if !ok || len(rows) < 3 || len(rows[0]) != 2 {
		return s, "", bad
	}
	s.impatience, s.appeal = rows[0][0], rows[0][1]
	if math.Abs(s.impatience) > mostImpatience || s.appeal < 0 || s.appeal > mostAppeal {
		return s, "", bad
	}
	for _, row := range rows[1:] {
		if len(row) != 4 || slices.Min(row) < smallestFactor || slices.Max(row) > 1/smallestFactor {
			return s, "", bad
		}
		s.bands = append(s.bands, band{row[0], row[1], row[2], row[3]})
	}
	for i := range s.bands[1:] {
		if s.bands[i].end >= s.bands[i+1].end {
			return s, "", bad
		}
	}
	if s.bands[len(s.bands)-2].end != 1 {
		return s, "", bad
	}
	return s, s.String(), nil
}

const mostImpatience, mostAppeal, smallestFactor = 2, 3, 1e-10

func shapeOf(t model.Traits) Shape {
	shape, _, _ := ParseShape(t.Popularity) // the traits were checked
	return shape
}

// String writes the impatience and the appeal, and then a row for each band.
func (s Shape) String() string {
	if s.bands == nil {
		return ""
	}
	rows := [][]float64{{s.impatience, s.appeal}}
	for _, b := range s.bands {
		rows = append(rows, []float64{b.end, b.views, b.size, b.watched})
	}
	return tableText(rows)
}

// bandAt is the index of the band at a place among the videos that are viewed again; beyond 1, the last.
func (s Shape) bandAt(place float64) int {
	byEnd := func(b band, place float64) int { return cmp.Compare(b.end, place) }
	at, _ := slices.BinarySearchFunc(s.bands[:len(s.bands)-1], place, byEnd)
	return at
}

// viewsAt is the factor on Zipf's law. It runs smoothly from the middle of one band to that of the next.
func (s Shape) viewsAt(place float64) float64 {
	if s.bands == nil {
		return 1
	}
	middle := func(at int) float64 {
		if at == 0 {
			return s.bands[0].end / 2
		}
		return math.Sqrt(s.bands[at-1].end * s.bands[at].end)
	}
	below := s.bandAt(place)
	if place < middle(below) {
		below--
	}
	if below < 0 || below >= len(s.bands)-2 {
		return s.bands[max(below, 0)].views
	}
	along := math.Log(place/middle(below)) / math.Log(middle(below+1)/middle(below))
	return s.bands[below].views * math.Pow(s.bands[below+1].views/s.bands[below].views, along)
}

// apply scales the sizes in each band to the band's mean, which leaves no luck in
// those of the first few, and returns the factor on the share watched of each video.
// Sizes are by rank, and the first few ranks are those that are viewed again.
func (s Shape) apply(sizes []int64, repeated int, meanSize int64, random *rand.Rand) (watched []float64) {
	type sums struct{ videos, bytes, watchedBytes float64 }
	bandOf, ofBand := make([]int, len(sizes)), make([]sums, len(s.bands))
	watched = make([]float64, len(sizes))
	var allFactors float64
	for rank, size := range sizes {
		b := s.bandAt((float64(rank) + 0.5) / float64(repeated))
		bandOf[rank] = b
		watched[rank] = math.Pow(float64(size), -s.impatience) * math.Exp(s.appeal*random.NormFloat64())
		ofBand[b].videos++
		ofBand[b].bytes += float64(size)
		ofBand[b].watchedBytes += float64(size) * watched[rank]
		allFactors += s.bands[b].size
	}
	for rank, b := range bandOf {
		wanted := float64(meanSize) * s.bands[b].size * float64(len(sizes)) / allFactors
		sizes[rank] = max(1, int64(math.Round(float64(sizes[rank])*wanted*ofBand[b].videos/ofBand[b].bytes)))
		watched[rank] *= s.bands[b].watched * ofBand[b].bytes / ofBand[b].watchedBytes
	}
	return watched
}

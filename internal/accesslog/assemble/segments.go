package assemble

import (
	"cmp"
	"slices"
	"sync/atomic"

	"cacheadvisor/internal/parallel"
	"cacheadvisor/internal/traces"
	"cacheadvisor/model"
)

// layOutSegments strings each rendition's segments together into one video, and
// replaces each file's number with its position there.
func (s *Store) layOutSegments(t *model.Trace, videoSize int64, found *Findings) {
	f := &s.files
	if !slices.ContainsFunc(s.tracks, func(t track) bool { return t.segmented }) {
		return
	}
	filesOf, titleOf := make([][]int32, len(s.tracks)), make([]int32, len(s.tracks))
	for track, files := range traces.Group(f.track.rows(&f.table), len(s.tracks)) {
		if s.tracks[track].segmented {
			filesOf[track], titleOf[track] = files, t.Title[track]+1
			found.Segments += int64(len(files))
			found.Segmented++
		}
	}
	var titles [][]int32
	for title, tracks := range traces.Group(titleOf, len(s.tracks)+1) {
		if title > 0 {
			titles = append(titles, tracks)
		}
	}
	t.Segments = make([][]int64, len(s.tracks))
	f.number.need(&f.table)
	var given atomic.Int64
	parallel.Stretches(len(titles), func(first, end int) {
		for _, tracks := range titles[first:end] {
			if s.layOutTitle(t, traces.Pick(filesOf, tracks), videoSize) {
				given.Add(int64(len(tracks)))
			}
		}
	})
	found.Given += int(given.Load())
}

// layOutTitle takes the files of each rendition, and reports whether the user's size made them longer.
func (s *Store) layOutTitle(t *model.Trace, renditions [][]int32, videoSize int64) (isGiven bool) {
	f := &s.files
	var widest int64
	for _, files := range renditions {
		slices.SortStableFunc(files, func(a, b int32) int { return cmp.Compare(f.number[a], f.number[b]) })
		widest = max(widest, s.meanSegment(files))
	}
	slots := s.position(slices.Concat(renditions...), renditions)
	const maxPadded = 10_000
	given := min(maxPadded, (videoSize+widest/2)/widest)
	isGiven = given > slots && len(renditions) < 100
	if isGiven {
		slots = given
	}
	for _, files := range renditions {
		track := f.track[files[0]]
		t.Segments[track] = s.segmentEnds(files, slots)
		t.Size[track] = slices.Max(t.Segments[track])
	}
	return isGiven
}

// position numbers a title's segments from 0, and returns how many each of its
// renditions has at least. Where the names count upwards, a segment that nobody
// asked for keeps its place. Where they are timestamps, only the order is known.
func (s *Store) position(files []int32, renditions [][]int32) (slots int64) {
	numbers := s.files.number
	if step := commonStep(numbers, renditions); step > 1 {
		for _, file := range files {
			numbers[file] /= step
		}
	}
	first, last, longest := numbers[files[0]], int64(0), 0
	for _, files := range renditions {
		first, last, longest = min(first, numbers[files[0]]), max(last, numbers[files[len(files)-1]]),
			max(longest, len(files))
	}
	// Guessed segments must stay in proportion to those that were seen.
	plausible := func(slots int64) bool {
		return slots <= 64+int64(len(files))*32/int64(max(4, len(renditions)))
	}
	if plausible(last) {
		first = min(first, 1) // the log may have begun in the middle of every view
	}
	counting := plausible(last - first + 1)
	for _, files := range renditions {
		for rank, file := range files {
			numbers[file] -= first
			if !counting {
				numbers[file] = int64(rank)
			}
			if rank > 0 { // 7 and 007 are two files
				numbers[file] = max(numbers[file], numbers[files[rank-1]]+1)
			}
		}
	}
	switch {
	case counting:
		return last - first + 1
	case plausible(int64(longest)):
		return int64(longest)
	}
	return 0
}

// commonStep is what the numbers go up by, where they count seconds or ticks. It
// is 0 if too few segments follow each other to show it.
func commonStep(numbers []int64, renditions [][]int32) (step int64) {
	steps := 0
	for _, files := range renditions {
		for i := 1; i < len(files) && step != 1; i++ {
			for gap := numbers[files[i]] - numbers[files[i-1]]; gap != 0; {
				step, gap = gap, step%gap
			}
			steps++
		}
	}
	if steps < 2 {
		return 0
	}
	return step
}

func (s *Store) segmentSize(file int32) int64 { return max(s.files.size[file], s.files.reach[file]) }

func (s *Store) meanSegment(files []int32) int64 {
	var sum int64
	for _, file := range files {
		sum += s.segmentSize(file)
	}
	return sum / int64(len(files))
}

// segmentEnds gives the segments that were never requested the mean size.
func (s *Store) segmentEnds(files []int32, slots int64) []int64 {
	positions := s.files.number
	ends, mean := make([]int64, max(slots, positions[files[len(files)-1]]+1)), s.meanSegment(files)
	var end int64
	for position := range ends {
		if len(files) > 0 && positions[files[0]] == int64(position) {
			end, files = end+s.segmentSize(files[0]), files[1:]
		} else {
			end += mean
		}
		ends[position] = end
	}
	return ends
}

// pace counts the times between a viewer's neighbouring segments, in tenths of a second.
type pace [301]int

func (p *pace) add(ms int64) { p[min(int64(len(p)-1), (ms+50)/100)]++ }

// segmentSeconds is the median, or 0 if it is no likely length for a segment,
// as when a tool downloads as fast as it can.
func (p *pace) segmentSeconds() float64 {
	total := 0
	for _, count := range p {
		total += count
	}
	for tenths, seen := 0, 0; total >= 20; tenths++ {
		seen += p[tenths]
		if 2*seen >= total {
			if tenths < 10 || tenths > 200 {
				break
			}
			return float64(tenths) / 10
		}
	}
	return 0
}

package verify

import (
	"bufio"
	"cmp"
	"context"
	"slices"

	"cacheadvisor/internal/accesslog/cachekey"
	"cacheadvisor/internal/accesslog/source"
	"cacheadvisor/internal/badinput"
)

// Traffic is what passed through a proxy.
type Traffic struct {
	curve curve
	// refused is the bytes fetched that could not be stored, by the reason.
	refused map[string]float64
	// Recorded is whether the log says what came from the origin.
	Recorded bool
}

// WithTotals is the traffic of a proxy whose fetches were counted at the origin.
func (t Traffic) WithTotals(served, fetched int64) Traffic {
	t.curve = curve{{served: float64(served), fetched: float64(fetched)}}
	return t
}

// BeforeFirstFetch is the share of the bytes that were served before any came from the origin.
// Much more than none suggests that the log began in a format that did not record those.
func (t Traffic) BeforeFirstFetch() float64 {
	first := slices.IndexFunc(t.curve, func(f flow) bool { return f.fetched > 0 })
	if first < 0 {
		return 1
	}
	return t.curve[:first].total().served / t.curve.total().served
}

// A moment is the flow of a few lines of one second.
type moment struct {
	flow
	second int64
	lines  int
}

// A tally adds up a log, whose files may come in any order.
type tally struct {
	Traffic
	moments []moment
	// allFiles counts pages and images too.
	allFiles bool
}

// ReadTraffic counts the videos in a proxy's log, or all files but playlists. It passes over lines in
// any format but those of proxyconfig; the log reader has accounted for them. No path may be a pipe.
func ReadTraffic(ctx context.Context, paths []string, allFiles bool) (Traffic, error) {
	files, err := source.List(paths)
	if err != nil {
		return Traffic{}, err
	}
	t := tally{Traffic: Traffic{refused: map[string]float64{}}, allFiles: allFiles}
	for _, file := range files {
		err := t.readFile(ctx, file)
		isStray := file.InFolder && badinput.Is(err)
		if err != nil && !isStray {
			return Traffic{}, err
		}
	}
	slices.SortStableFunc(t.moments, func(a, b moment) int { return cmp.Compare(a.second, b.second) })
	const longest = 4000
	together := len(t.moments)/longest + 1
	for run := range slices.Chunk(t.moments, together) {
		var sum flow
		for _, m := range run {
			sum.served += m.served
			sum.fetched += m.fetched
		}
		t.curve = append(t.curve, sum)
	}
	t.Recorded = t.Recorded && t.curve.total().served > 0
	return t.Traffic, nil
}

func (t *tally) readFile(ctx context.Context, file source.File) error {
	const longestLine = 2 << 20
	stream, err := source.Open(ctx, file, nil)
	if err != nil {
		return err
	}
	defer stream.Close()
	if err := stream.Decode(nil); err != nil {
		return err
	}
	var lines lineParser
	scanner := bufio.NewScanner(stream)
	scanner.Buffer(nil, longestLine)
	for scanner.Scan() && ctx.Err() == nil {
		if l, ok := lines.parse(scanner.Bytes()); ok {
			t.add(l)
		}
	}
	if err := scanner.Err(); err != nil {
		return badinput.Errorf("cannot read %s: %w", file.Name(), err)
	}
	return ctx.Err()
}

func (t *tally) add(l line) {
	const linesInAMoment = 8 // so that even a log of a few seconds has a shape
	t.Recorded = t.Recorded || l.recordsOrigin
	kind := cachekey.NamedKind(l.url)
	if kind == cachekey.Playlist || kind == cachekey.Other && !t.allFiles {
		return
	}
	if reason := l.refusal(); reason != "" {
		t.refused[reason] += l.fetched
	}
	last := len(t.moments) - 1
	if last < 0 || t.moments[last].second != l.second || t.moments[last].lines == linesInAMoment {
		t.moments = append(t.moments, moment{second: l.second})
		last++
	}
	m := &t.moments[last]
	m.served += l.served
	m.fetched += l.fetched
	m.lines++
}

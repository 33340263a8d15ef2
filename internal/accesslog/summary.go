package accesslog

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"cacheadvisor/internal/accesslog/assemble"
	"cacheadvisor/internal/accesslog/format"
	"cacheadvisor/internal/accesslog/source"
	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// A Summary accounts for a log. It holds no client address, URL or token. Its
// counts of lines and bytes are the whole log's even if the trace is a sample;
// its counts of videos and segments are the trace's.
type Summary struct {
	Formats []string `json:"formats"`
	Files   int      `json:"files"`
	// Lines counts data lines, without headers and empty lines. Each is Used or
	// Skipped for a reason, and SkippedAt gives the first as "file:line".
	Lines     int64             `json:"lines"`
	Used      int64             `json:"used_lines"`
	Skipped   map[string]int64  `json:"skipped"`
	SkippedAt map[string]string `json:"skipped_at"`
	// Bytes were delivered by the lines in use.
	Bytes int64 `json:"bytes"`
	// The claimed ratios come from the log's own cache status, if it has one.
	ClaimedHitRatio     *float64 `json:"claimed_hit_ratio,omitempty"`
	ClaimedByteHitRatio *float64 `json:"claimed_byte_hit_ratio,omitempty"`

	// Playlists are requests, and are among the skipped lines too.
	Playlists     int64 `json:"playlists,omitempty"`
	PlaylistBytes int64 `json:"playlist_bytes,omitempty"`
	// Segments counts the segment files of the Renditions, of which some are Live.
	Segments   int64 `json:"segments,omitempty"`
	Renditions int   `json:"renditions,omitempty"`
	Live       int   `json:"live_renditions,omitempty"`
	// InferredSizes counts the videos whose size the log does not establish.
	InferredSizes int `json:"inferred_sizes,omitempty"`
	// Hosts counts those that videos were asked of. DroppedParams names the query
	// parameters that were left out of the cache key.
	Hosts         int      `json:"hosts,omitempty"`
	DroppedParams []string `json:"dropped_params,omitempty"`

	Assumptions []string        `json:"assumptions"`
	Warnings    []model.Warning `json:"warnings"`
	// Explanation is set if the options ask for it.
	Explanation *Explanation `json:"explanation,omitempty"`
}

func (s *Summary) assume(format string, args ...any) {
	s.Assumptions = append(s.Assumptions, fmt.Sprintf(format, args...))
}

func (s *Summary) warn(code, format string, args ...any) {
	s.Warnings = append(s.Warnings, model.Warning{Code: code, Message: fmt.Sprintf(format, args...)})
}

func (r *reader) finish(files []source.File) (*Log, error) {
	t := &r.tally
	monthFirst, err := t.monthComesFirst()
	if err != nil {
		return nil, err
	}
	t.close(r.store.SawVideo)
	r.store.CloseSample()
	if r.store.Len() == 0 {
		return nil, t.nothingToUse(files)
	}
	trace, found := r.store.Trace(assemble.Options{
		Bitrate: r.parsing.Bitrate, Assumed: r.options.Bitrate == 0, VideoSize: r.options.VideoSize,
		MonthFirst: monthFirst, Timeless: r.first.Timeless(),
	})
	var catalogue float64
	for _, size := range trace.Size {
		catalogue += float64(size)
	}
	if catalogue > maxTotal {
		return nil, errTooManyBytes
	}
	t.Segments, t.Renditions, t.Live = found.Segments, found.Segmented, found.Live
	t.InferredSizes = found.LowerBounds + found.Segmented
	t.Hosts, t.DroppedParams = len(t.hosts), t.droppedParams()
	r.noteAssumptions(found)
	r.noteDamage()
	r.checkReading(trace, found)
	r.noteWorkload(trace, found)
	return &Log{
		Trace: trace, Summary: t.Summary, Unfit: t.unfit, PathTokens: t.pathTokens,
		recorded: trace, variants: found.Variants,
	}, nil
}

// close does the sums, now that it is known whether other files count as videos.
func (t *tally) close(sawVideo bool) {
	used := t.video
	if !sawVideo {
		used.Add(t.other)
	} else if t.other.Lines > 0 {
		reason := format.NotVideo.String()
		t.Skipped[reason], t.SkippedAt[reason] = t.other.Lines, t.otherAt
	}
	t.Used, t.Lines, t.Bytes, t.Playlists = used.Lines, used.Lines, used.Bytes, t.Skipped[format.Playlist.String()]
	for _, count := range t.Skipped {
		t.Lines += count
	}
	if used.Judged > 0 {
		t.ClaimedHitRatio = new(float64(used.Hits) / float64(used.Judged))
		t.ClaimedByteHitRatio = new(float64(used.HitBytes) / float64(used.JudgedBytes))
	}
	t.Assumptions, t.Warnings = append([]string{}, t.Assumptions...), []model.Warning{}
}

func (t *tally) droppedParams() (names []string) {
	for param := range t.params {
		if !param.Kept {
			names = append(names, param.Name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (t *tally) nothingToUse(files []source.File) error {
	switch {
	case t.Used > 0:
		return badinput.Errorf("sampling left nothing, because --max-reads allows too few reads; raise it")
	case t.Lines > 0:
		reasons := slices.SortedFunc(maps.Keys(t.Skipped), func(a, b string) int {
			return cmp.Or(cmp.Compare(t.Skipped[b], t.Skipped[a]), cmp.Compare(a, b))
		})
		return badinput.Errorf("no line of the log can be used: %s. It was read as %s; --log-format or --columns "+
			"changes that",
			t.listSkipped(reasons), strings.Join(t.Formats, ", "))
	case len(t.passedOver) > 0:
		return t.passedOver[0]
	case len(t.cutFiles) > 0:
		return badinput.Errorf("%s is cut off before its first line; copy it again", t.cutFiles[0])
	}
	return badinput.Errorf("%s holds no requests; give a log that has some", files[0].Name())
}

func (t *tally) listSkipped(reasons []string) string {
	var parts []string
	for _, reason := range reasons {
		if count := t.Skipped[reason]; count > 0 {
			parts = append(parts, fmt.Sprintf("%s (%s, first at %s)", reason, units.ShowCount(count),
				t.SkippedAt[reason]))
		}
	}
	return strings.Join(parts, "; ")
}

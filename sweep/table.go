package sweep

import (
	"cmp"
	"encoding/csv"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"cacheadvisor/internal/safefile"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// writeTable writes results.csv once the folder holds every job. Nothing reads
// it back: it is for people and their spreadsheets.
func writeTable(found *census) error {
	if err := found.update(nil); err != nil {
		return err
	}
	if len(found.done) < found.of.Jobs {
		return nil
	}
	results, err := Read(found.dir)
	if err != nil {
		return err
	}
	return safefile.Write(filepath.Join(found.dir, tableFile), results.writeCSV)
}

// The columns of a row, in four parts that the functions below fill in the same order.
const (
	workloadHeader = `workload objects requests period_seconds cacheable zipf video_bytes size_spread session
		bitrate no_store arrivals drift drift_every sites site_shift site_skew
		startup_seconds disk_bandwidth warmup sample seed`
	cellHeader = `cache cache_bytes policy bhr ds bf offload
		views misses segment_replacements written_bytes mean_videos_cached quality`
	ceilingHeader  = `ceiling_bhr ceiling_ds ceiling_bf ceiling_offload`
	audienceHeader = `recency popularity delivery segment_seconds ladder`
)

func (r *Results) writeCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	header := strings.Join([]string{workloadHeader, cellHeader, ceilingHeader, audienceHeader}, " ")
	_ = out.Write(strings.Fields(header)) // out.Error reports it
	for _, run := range r.Runs {
		workload, ceiling := workloadColumns(run), scoreColumns(run.Ceiling)
		t := run.Traits
		audience := []string{inert(t.Recency), inert(t.Popularity), t.Delivery, units.ExactNumber(t.Segment), t.Ladder}
		for _, cell := range run.Cells {
			_ = out.Write(slices.Concat(workload, cellColumns(cell), ceiling, audience))
		}
	}
	out.Flush()
	return out.Error()
}

func workloadColumns(run Result) []string {
	t := run.Traits
	return slices.Concat(
		[]string{inert(run.Name)},
		counts(t.Objects, t.Requests),
		numbers(t.Period, t.Cacheable, t.Zipf),
		counts(t.VideoSize),
		numbers(t.SizeSpread),
		[]string{t.Session},
		numbers(t.Bitrate, t.NoStore),
		[]string{t.Arrivals},
		counts(t.Drift, t.DriftEvery, max(t.Sites, 1), t.SiteShift),
		numbers(t.SiteSkew, run.Startup, run.DiskBandwidth, run.Warmup, cmp.Or(run.Sample, 1)),
		counts(int64(run.Seed)),
	)
}

func cellColumns(cell Cell) []string {
	o := cell.Outcome
	return slices.Concat(
		[]string{trait.CacheText(cell.Cache)},
		counts(cell.CacheBytes),
		[]string{cell.Policy},
		scoreColumns(o.Scores()),
		counts(o.Requests, o.Misses, o.Replacements, o.WrittenBytes),
		ratios(o.MeanVideosCached(), o.Quality()),
	)
}

func scoreColumns(s model.Scores) []string { return ratios(s.BHR, s.DS, s.BF, s.Offload) }

// inert keeps a spreadsheet from running a name as a formula.
func inert(text string) string {
	if strings.IndexAny(text, "=+-@\t\r") == 0 {
		return "'" + text
	}
	return text
}

func counts(values ...int64) []string {
	return texts(values, func(n int64) string { return strconv.FormatInt(n, 10) })
}

func numbers(values ...float64) []string { return texts(values, units.ExactNumber) }

func ratios(values ...float64) []string {
	return texts(values, func(x float64) string { return strconv.FormatFloat(x, 'f', 6, 64) })
}

func texts[T any](values []T, format func(T) string) []string {
	row := make([]string, len(values))
	for i, value := range values {
		row[i] = format(value)
	}
	return row
}

package app

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"

	"cacheadvisor/internal/accesslog"
	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/report"
	"cacheadvisor/internal/units"
	"cacheadvisor/internal/verify"
	"cacheadvisor/model"
)

// Verify sets what a deployed cache saved beside what its model predicts. The
// origin's logs are needed only if the proxy's do not record what it fetched.
func (s Source) Verify(ctx context.Context, spec policy.Spec, originLogs []string) (*report.Verification, error) {
	folder, err := os.MkdirTemp("", "cacheadvisor")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	name := (&Workload{Source: s}).name()
	s.Logs, err = s.rereadable(ctx, folder)
	if err != nil {
		return nil, err
	}
	w, err := s.Load(ctx)
	if err != nil {
		return nil, err
	}
	v := &report.Verification{
		Source: name, Policy: spec.Text, CacheBytes: w.Setup.Cache.Bytes, Assumptions: w.Log.Assumptions,
		// Whether the tokens matter here is for the comparison to say.
		Warnings: slices.DeleteFunc(w.Warnings(), func(w model.Warning) bool { return w.Code == "tokens" }),
	}
	request := verify.Request{Policy: spec, CacheBytes: v.CacheBytes, Trace: w.Log.Trace, Tokens: w.tokensInKey()}
	request.Traffic, err = w.traffic(ctx, originLogs, v)
	if err != nil {
		return nil, err
	}
	if w.keepsTokens() {
		const mostReads = 2_000_000
		request.WithTokens = func() *model.Trace { return w.asKeyed(mostReads) }
	}
	v.Result, err = verify.Compare(ctx, request)
	if err != nil {
		return nil, err
	}
	if v.StoredBytes < v.CacheBytes {
		v.Warnings = append(v.Warnings, model.Warning{Code: "short-log", Message: fmt.Sprintf(
			"A cache that began empty is still cold: this log puts only %s into its %s. Its offload should go on "+
				"rising, and its size is not put to the test; verify again on a longer log.",
			units.ShowBytes(v.StoredBytes), units.ShowBytes(v.CacheBytes))})
	}
	return v, nil
}

// traffic counts what came from the origin, and adds to the report any doubt about that.
func (w *Workload) traffic(ctx context.Context, originLogs []string, v *report.Verification) (verify.Traffic, error) {
	traffic, err := verify.ReadTraffic(ctx, w.Logs, warnsOf(w.Log, "no-video"))
	switch {
	case err != nil:
		return traffic, err
	case len(originLogs) == 0 && !traffic.Recorded:
		return traffic, badinput.Errorf("%s does not say what came from the origin; use the log format that "+
			"`cacheadvisor config` writes, or add --origin-log with the origin's log of the same period", v.Source)
	case len(originLogs) == 0:
		const suspect = 0.1
		if share := traffic.BeforeFirstFetch(); share > suspect {
			v.Warnings = append(v.Warnings, model.Warning{Code: "late-fetches", Message: fmt.Sprintf(
				"The log shows no fetch from the origin in its first %s. If that part is in an older format, or its "+
					"FETCH lines were filtered out, the measured offload is too high; leave it out.",
				units.ShowShare(share))})
		}
		return traffic, nil
	}
	origin, err := accesslog.Read(ctx, originLogs, accesslog.Options{Stdin: w.Reading.Stdin})
	if err != nil {
		return traffic, fmt.Errorf("--origin-log: %w", err)
	}
	v.Assumptions = append(v.Assumptions, "The origin's log was taken to hold this cache's fetches, and no others.")
	const slack = 60 // seconds
	proxySpan, originSpan := span(w.Log.Trace), span(origin.Trace)
	if math.Abs(proxySpan-originSpan) > slack+verify.Tolerance*proxySpan {
		v.Warnings = append(v.Warnings, model.Warning{Code: "other-period", Message: fmt.Sprintf(
			"The proxy's log spans %s and the origin's %s. "+
				"Unless they cover the same period, the measured offload is wrong.",
			units.ShowSeconds(proxySpan), units.ShowSeconds(originSpan))})
	}
	return traffic.WithTotals(w.Log.Bytes, origin.Bytes), nil
}

// span is the seconds from a trace's first read to its last.
func span(t *model.Trace) float64 { return float64(t.Time[len(t.Time)-1]-t.Time[0]) / 1000 }

// rereadable copies the logs that are pipes into a folder, and returns the paths to read.
func (s Source) rereadable(ctx context.Context, folder string) ([]string, error) {
	paths := slices.Clone(s.Logs)
	for i, path := range paths {
		if !isPipe(path) {
			continue
		}
		paths[i] = filepath.Join(folder, fmt.Sprintf("input-%d", i+1))
		copied := make(chan error, 1)
		go func() { copied <- s.copyPipe(path, paths[i]) }() // a silent pipe must not outlast an interrupt
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case err := <-copied:
			if err != nil {
				return nil, fmt.Errorf("cannot keep a copy of %s, which is read more than once: %w", path, err)
			}
		}
	}
	return paths, nil
}

func (s Source) copyPipe(path, to string) error {
	pipe := s.Reading.Stdin
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		pipe = file
	}
	copied, err := os.Create(to)
	if err != nil {
		return err
	}
	defer copied.Close()
	_, err = io.Copy(copied, pipe)
	return err
}

// isPipe reports whether a log can be read only once.
func isPipe(path string) bool {
	info, err := os.Stat(path)
	return path == "-" || err == nil && !info.IsDir() && !info.Mode().IsRegular()
}

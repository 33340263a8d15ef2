package app

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"cacheadvisor/internal/accesslog"
	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/proxyconfig"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// A log is read with its tokens out of the cache key, but a configuration drops only what
// it is told to. Where the two differ, the log is read a second time as the proxy keys it.

// predict adds what the configuration itself would save on the log. The figure
// without tokens is replayed here unless the caller has it already.
func (w *Workload) predict(ctx context.Context, config *proxyconfig.Config, bytes int64, known *float64) error {
	const noticeable = 0.005
	spec := policy.MustParse(config.Policy)
	asKeyed, obstacle, err := w.asKeyedIfPossible(ctx)
	if err != nil {
		return err
	}
	var tokensOut float64
	if known != nil && (asKeyed == w.Log || asKeyed == nil || asKeyed.Trace.Sample > 0) {
		tokensOut = *known
	} else { // two figures compare only if they are made alike
		tokensOut, err = w.offload(ctx, w.Log, spec, bytes)
		if err != nil {
			return err
		}
	}
	config.OffloadWithoutTokens = &tokensOut
	show := func(offload float64) string { return units.ShowScore(model.Offload, offload) }
	warn := func(format string, args ...any) {
		config.Warn(model.Warning{Code: proxyconfig.TokensInKey, Message: fmt.Sprintf(format, args...)})
	}
	if obstacle != "" {
		warn("An offload of %s needs the log's tokens out of the key, and this configuration will reach less. %s",
			show(tokensOut), obstacle)
		return nil
	}
	own := tokensOut
	if asKeyed != w.Log {
		own, err = w.offload(ctx, asKeyed, spec, bytes)
		if err != nil {
			return err
		}
	}
	config.Offload = &own
	if math.Abs(own-tokensOut) > noticeable {
		warn("With the keys as they are now, the configuration for %s reaches an offload of %s on this log; "+
			"with the tokens out, %s. %s", config.Policy, show(own), show(tokensOut), w.dropAdvice())
		return nil
	}
	config.Notes = slices.Insert(config.Notes, 0,
		fmt.Sprintf("On the log, this configuration is predicted to reach an offload of %s.", show(own)))
	return nil
}

// offload replays a reading of the log as the advice does.
func (w *Workload) offload(ctx context.Context, log *accesslog.Log, spec policy.Spec, bytes int64) (float64, error) {
	plan, err := sim.NewPlan(log.Trace,
		sim.Options{Warmup: workload.Warmup, Startup: w.Setup.Startup, DiskBandwidth: w.Setup.DiskBandwidth})
	if err != nil {
		return 0, err
	}
	parts, err := plan.Run(ctx, spec.Factory(), plan.Capacity(model.CacheSize{Bytes: bytes}))
	return sim.Total(parts).Scores().Offload, err
}

// asKeyedIfPossible returns the log as a configuration keys it, or else says why that cannot be had.
func (w *Workload) asKeyedIfPossible(ctx context.Context) (log *accesslog.Log, obstacle string, err error) {
	switch {
	case !w.keepsTokens():
		return w.Log, "", nil
	case slices.ContainsFunc(w.Logs, isPipe):
		return nil, "To see how much, give --log a file and not a pipe. " + w.dropAdvice(), nil
	}
	// With its tokens, a log has a file for every request, so a long one is sampled.
	const mostReads = 1_000_000
	log, err = w.asKeyed(ctx, min(mostReads, cmp.Or(w.Reading.MaxReads, mostReads)))
	switch {
	case badinput.Is(err):
		return nil, "With them in, the log could not be read: " + err.Error() + ". " + w.dropAdvice(), nil
	case err == nil && warnsOf(log, "tokens") && len(w.Reading.DropParams) == 0:
		return nil, "Some are in the path, from which only you can drop them.", nil
	}
	return log, "", err
}

// asKeyed reads the log with every parameter in the key but those that the user dropped.
func (w *Workload) asKeyed(ctx context.Context, maxReads int) (*accesslog.Log, error) {
	if log := w.secondReading.Load(); log != nil {
		return log, nil
	}
	s := w.Source
	// A name outranks the wildcard that keeps the rest, and another wildcard would not.
	dropped := slices.DeleteFunc(slices.Clone(w.Log.DroppedParams), func(name string) bool { return !w.drops(name) })
	s.Reading.DropParams = slices.Concat(s.Reading.DropParams, dropped)
	s.Reading.KeepParams = slices.Concat(s.Reading.KeepParams, []string{"*"})
	s.Reading.MaxReads = maxReads
	again, err := s.Load(ctx)
	if err != nil {
		return nil, err
	}
	w.secondReading.Store(again.Log)
	return again.Log, nil
}

func (w *Workload) drops(name string) bool { return w.ProxyOptions(Question{}).Drops(name) }

// tokensInKey names the parameters that the reader dropped and a configuration keeps.
func (w *Workload) tokensInKey() []string {
	return slices.DeleteFunc(slices.Clone(w.Log.DroppedParams), w.drops)
}

// keepsTokens reports whether a configuration's key may differ from the reader's. Not every token has a name.
func (w *Workload) keepsTokens() bool { return len(w.tokensInKey()) > 0 || warnsOf(w.Log, "tokens") }

func (w *Workload) dropAdvice() string {
	names := "NAME"
	if tokens := w.tokensInKey(); len(tokens) > 0 {
		names = quote(strings.Join(tokens, ","))
	}
	return "--drop-param " + names + " takes them out, but a cache that ignores a token serves anyone."
}

func warnsOf(log *accesslog.Log, code string) bool {
	return slices.ContainsFunc(log.Warnings, func(w model.Warning) bool { return w.Code == code })
}

// isPipe reports whether a log can be read only once.
func isPipe(path string) bool {
	info, err := os.Stat(path)
	return path == "-" || err == nil && !info.IsDir() && !info.Mode().IsRegular()
}

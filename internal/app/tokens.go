package app

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"cacheadvisor/internal/accesslog"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/proxyconfig"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// A log is read with its tokens out of the cache key, but a configuration drops only what
// it is told to. Where the two differ, the log is also replayed as the proxy keys it.

// predict adds what the configuration itself would save on the log. The figure
// without tokens is replayed here unless the caller has it already.
func (w *Workload) predict(ctx context.Context, config *proxyconfig.Config, bytes int64, known *float64) (err error) {
	spec, noticeable, asKeyed := policy.MustParse(config.Policy), 0.005, w.asConfigured()
	isSample := asKeyed.Kept() < w.Log.Trace.Kept()
	if isSample {
		noticeable = 0.02
	}
	var tokensOut float64
	if known != nil && (asKeyed == w.Log.Trace || isSample) {
		tokensOut = *known
	} else { // two figures compare only if they are made alike
		tokensOut, err = w.offload(ctx, w.Log.Trace, spec, bytes)
		if err != nil {
			return err
		}
	}
	config.OffloadWithoutTokens = &tokensOut
	show := func(offload float64) string { return units.ShowScore(model.Offload, offload) }
	warn := func(format string, args ...any) {
		config.Warn(model.Warning{Code: proxyconfig.TokensInKey, Message: fmt.Sprintf(format, args...)})
	}
	if w.tokensAreInPath() {
		warn("An offload of %s needs the log's tokens out of the key, and this configuration will reach less. "+
			"Some are in the path, from which only you can drop them.", show(tokensOut))
		return nil
	}
	own := tokensOut
	if asKeyed != w.Log.Trace {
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

// keyedAsConfigured is the log as a configuration keys it, as far as that can be told.
func (w *Workload) keyedAsConfigured() *model.Trace {
	const mostReads = 200_000
	if !w.keepsTokens() || w.tokensAreInPath() {
		return w.Log.Trace
	}
	return w.asKeyed(mostReads)
}

func (w *Workload) tokensAreInPath() bool {
	return w.Log.PathTokens && warnsOf(w.Log, "tokens") && len(w.Reading.DropParams) == 0
}

// offload replays a trace as the advice does.
func (w *Workload) offload(ctx context.Context, trace *model.Trace, spec policy.Spec, bytes int64) (float64, error) {
	plan, err := sim.NewPlan(trace,
		sim.Options{Warmup: workload.Warmup, Startup: w.Setup.Startup, DiskBandwidth: w.Setup.DiskBandwidth})
	if err != nil {
		return 0, err
	}
	parts, err := plan.Run(ctx, spec.Factory(), plan.Capacity(model.CacheSize{Bytes: bytes}))
	return sim.Total(parts).Scores().Offload, err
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

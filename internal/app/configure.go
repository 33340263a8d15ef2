package app

import (
	"context"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"cacheadvisor/internal/accesslog"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/proxyconfig"
	"cacheadvisor/internal/proxymemory"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// configure gives each site its share of the cache.
func (w *Workload) configure(spec policy.Spec, cacheBytes int64, q Question) (proxyconfig.Config, error) {
	var trace *model.Trace
	options := w.ProxyOptions(q)
	if w.Log != nil {
		trace = w.Log.Trace
		options.KeepHost = options.KeepHost || w.Log.Hosts > 1 && !q.MergeHosts
	}
	config, err := proxyconfig.Configure(proxyconfig.Request{
		Policy: spec, CacheBytes: cacheBytes / int64(w.sites()), RAM: w.Setup.RAM,
		Catalogue: proxymemory.CatalogueOf(w.Traits(), trace), Period: w.Traits().Period, Options: options,
	})
	if err == nil && w.Log != nil && w.Log.Hosts > 1 {
		config.Notes = slices.Insert(config.Notes, 0, hostsNote(w.Log.Hosts, options.KeepHost))
	}
	return config, err
}

// ProxyOptions are the question's, with the parameters that the user took out of the key.
func (s Source) ProxyOptions(q Question) proxyconfig.Options {
	q.DropParams, q.KeepParams = s.Reading.DropParams, s.Reading.KeepParams
	return q.Options
}

func hostsNote(hosts int, apart bool) string {
	if apart {
		return fmt.Sprintf("The log names %d hosts, so they stay apart, and the origin must answer to their names. "+
			"If they serve the same videos, add --keep-host=false.", hosts)
	}
	return fmt.Sprintf("The log's %d hosts share one copy here, but the prediction keeps them apart.", hosts)
}

// offload replays the log as the advice does.
func (w *Workload) offload(ctx context.Context, spec policy.Spec, bytes int64) (float64, error) {
	plan, err := sim.NewPlan(w.Log.Trace,
		sim.Options{Warmup: workload.Warmup, Startup: w.Setup.Startup, DiskBandwidth: w.Setup.DiskBandwidth})
	if err != nil {
		return 0, err
	}
	parts, err := plan.Run(ctx, spec.Factory(), plan.Capacity(model.CacheSize{Bytes: bytes}))
	return sim.Total(parts).Scores().Offload, err
}

// predict adds what the configuration itself would save on the log. The log was read with
// its tokens out of the key, which gave tokensOut; a configuration drops only what it is told to.
func (w *Workload) predict(ctx context.Context, config *proxyconfig.Config, bytes int64, tokensOut float64) error {
	const noticeable = 0.005
	show := func(offload float64) string { return units.ShowScore(model.Offload, offload) }
	warn := func(format string, args ...any) {
		config.Warn(model.Warning{Code: proxyconfig.TokensInKey, Message: fmt.Sprintf(format, args...)})
	}
	config.OffloadWithoutTokens = &tokensOut
	tokens := w.tokensInKey()
	asConfigured := tokensOut
	if len(tokens) > 0 || warnsOf(w.Log, "tokens") {
		if slices.ContainsFunc(w.Logs, isPipe) {
			warn("An offload of %s needs the log's tokens out of the key. What this configuration reaches takes "+
				"a second reading, so give --log a file and not a pipe. %s", show(tokensOut), dropAdvice(tokens))
			return nil
		}
		asKeyed, err := w.withWholeQuery().Load(ctx)
		if err != nil {
			return err
		}
		if warnsOf(asKeyed.Log, "tokens") && len(w.Reading.DropParams) == 0 {
			warn("An offload of %s needs the log's tokens out of the key, but some are in the path, where this "+
				"configuration cannot drop them. It will reach less until you do so by hand.", show(tokensOut))
			return nil
		}
		asConfigured, err = asKeyed.offload(ctx, policy.MustParse(config.Policy), bytes)
		if err != nil {
			return err
		}
	}
	config.Offload = &asConfigured
	if math.Abs(asConfigured-tokensOut) > noticeable {
		warn("With the keys as they are now, the configuration for %s reaches an offload of %s on this log; "+
			"with the tokens out, %s. %s", config.Policy, show(asConfigured), show(tokensOut), dropAdvice(tokens))
		return nil
	}
	config.Notes = slices.Insert(config.Notes, 0,
		fmt.Sprintf("On %s, this configuration reaches an offload of %s.", w.name(), show(asConfigured)))
	return nil
}

// tokensInKey names the parameters that the reader dropped and a configuration keeps.
func (w *Workload) tokensInKey() []string {
	return slices.DeleteFunc(slices.Clone(w.Log.DroppedParams), w.ProxyOptions(Question{}).Drops)
}

// withWholeQuery reads the log as a proxy keys it: with every parameter but those that the user dropped.
func (w *Workload) withWholeQuery() Source {
	s := w.Source
	// A name outranks the wildcard that keeps the rest, and another wildcard would not.
	dropped := slices.DeleteFunc(slices.Clone(w.Log.DroppedParams), func(name string) bool {
		return !w.ProxyOptions(Question{}).Drops(name)
	})
	s.Reading.DropParams = slices.Concat(s.Reading.DropParams, dropped)
	s.Reading.KeepParams = slices.Concat(s.Reading.KeepParams, []string{"*"})
	return s
}

func warnsOf(log *accesslog.Log, code string) bool {
	return slices.ContainsFunc(log.Warnings, func(w model.Warning) bool { return w.Code == code })
}

func dropAdvice(tokens []string) string {
	flag := "--drop-param NAME"
	if len(tokens) > 0 {
		flag = "--drop-param " + quote(strings.Join(tokens, ","))
	}
	return flag + " takes them out, but a cache that ignores a token serves anyone."
}

// isPipe reports whether a log can be read only once.
func isPipe(path string) bool {
	info, err := os.Stat(path)
	return path == "-" || err == nil && !info.IsDir() && !info.Mode().IsRegular()
}

package app

import (
	"context"
	"slices"
	"time"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/proxyconfig"
	"cacheadvisor/internal/report"
	"cacheadvisor/internal/traces"
	"cacheadvisor/internal/units"
	"cacheadvisor/knowledge"
	"cacheadvisor/model"
)

// A Question is what advice is asked, beyond the workload and its cache.
type Question struct {
	Quick bool
	// Options are for the proxy's configuration. The hosts of a log stay apart in it unless MergeHosts is set.
	proxyconfig.Options
	MergeHosts bool
	// Knowledge is a name for knowledge.Open.
	Knowledge string
}

func (q Question) flags() (args []string) {
	if q.Quick {
		args = append(args, "--quick")
	}
	if q.Knowledge != "" {
		args = append(args, "--knowledge", q.Knowledge)
	}
	return append(args, q.originFlag()...)
}

func (q Question) originFlag() []string {
	if q.Origin == "" {
		return nil
	}
	return []string{"--origin", q.Origin}
}

func (w *Workload) advice(ctx context.Context, q Question, among string, metric model.Metric) (*advisor.Advice, error) {
	if w.Log != nil && w.Log.Unfit != nil {
		return nil, w.Log.Unfit
	}
	base, err := knowledge.Open(q.Knowledge)
	if err != nil {
		return nil, err
	}
	request := advisor.Request{
		Traits: w.Traits(), Cache: w.Setup.Cache, Metric: metric, Among: among,
		Startup: w.Setup.Startup, DiskBandwidth: w.Setup.DiskBandwidth, RAM: w.Setup.RAM,
		Target: w.Setup.Target, OriginPrice: w.Setup.OriginPrice, DiskPrice: w.Setup.DiskPrice,
		Currency: w.Setup.Currency, Shield: w.Setup.Shield, Quick: q.Quick, Knowledge: base,
	}
	if w.Log != nil {
		request.Trace = w.Log.Trace
	}
	return advisor.Advise(ctx, request)
}

// Advise recommends a policy, with the configuration of the best real proxy.
func (w *Workload) Advise(ctx context.Context, q Question) (*report.Recommendation, error) {
	if w.Log != nil {
		go w.asConfigured() // while the traits are measured, which takes one core
	}
	advice, err := w.advice(ctx, q, w.Setup.Among, w.Setup.Metric)
	if err != nil {
		return nil, err
	}
	if w.Setup.SteadyChosen {
		isOfSteadiness := func(warning model.Warning) bool { return warning.Code == "steady-popularity" }
		advice.Warnings = slices.DeleteFunc(advice.Warnings, isOfSteadiness)
	}
	advice.Warnings = slices.Insert(advice.Warnings, 0, w.Warnings()...)
	r := &report.Recommendation{
		Advice: advice, Subject: w.Subject(), Command: w.command("advise", q.flags()...), Version: Version(),
		Date: time.Now(),
	}
	if advice.Deployment == nil {
		return r, nil
	}
	best := advice.Deployment.Best
	config, tooSmall := w.configure(policy.MustParse(best.Policy), advice.CacheBytes, q)
	if tooSmall != nil { // for its proxy, but the advice stands
		note := "There is no configuration for " + best.Policy + ": " + tooSmall.Error() + "."
		r.Subject.Assumptions = append(r.Subject.Assumptions, note)
		return r, nil //nolint:nilerr // reported as an assumption
	}
	if w.Log != nil {
		if err := w.predict(ctx, &config, advice.CacheBytes, &best.Offload); err != nil {
			return nil, err
		}
	}
	advice.Warnings = append(advice.Warnings, config.Warnings...)
	if best.Offload < 0 {
		config.Notes = slices.Insert(config.Notes, 0, r.ProxyHarm())
	}
	flags := q.originFlag()
	if advice.SizedBy != "" {
		flags = append([]string{"--cache", units.ExactBytes(advice.CacheBytes)}, flags...)
	}
	r.Config, r.ConfigCommand = &config, w.command("config "+best.Policy, flags...)
	return r, nil
}

func (w *Workload) sites() int {
	if w.Log != nil {
		return traces.Sites(w.Log.Trace)
	}
	return max(1, int(w.Setup.Sites))
}

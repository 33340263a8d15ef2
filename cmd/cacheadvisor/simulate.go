package main

import (
	"strings"

	"github.com/spf13/cobra"

	"cacheadvisor/internal/app"
	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/units"
)

type simulateOptions struct {
	workload         workloadFlags
	output           output
	policies, caches []string
	warmup           string
	seed             uint64
	ceiling          bool
}

func newSimulateCommand() *cobra.Command {
	var o simulateOptions
	cmd := &cobra.Command{
		Use:   "simulate WORKLOAD --policy LIST --cache LIST",
		Short: "Replay a workload against given policies and cache sizes",
		Example: `  cacheadvisor simulate --scenario S14 --policy lru,pcma:fill=watched --cache 5%,20%
  cacheadvisor simulate --log access.log.gz --policy all --cache 500GB --warmup 20% -o results.csv`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return o.run(cmd) },
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&o.policies, "policy", nil,
		"a `list` of policies such as lru,pcma:fill=watched, or all, or study (default study,lru)")
	flags.StringArrayVar(&o.caches, "cache", nil, "a `list` of cache sizes such as 5%,500GB")
	flags.Uint64Var(&o.seed, "seed", 1, "the `number` that seeds a generated workload")
	flags.StringVar(&o.warmup, "warmup", "0%", "`share` of the views that only fill the cache")
	flags.BoolVar(&o.ceiling, "ceiling", false,
		"add the ceiling, which a log gets only on request since it takes another pass")
	complete(cmd, "policy", policy.Names()...)
	o.output.register(cmd)
	o.workload.register(cmd, "startup", "disk-bandwidth")
	return cmd
}

func (o *simulateOptions) run(cmd *cobra.Command) error {
	source, err := o.workload.source(cmd)
	if err != nil {
		return err
	}
	request, err := o.request(source)
	if err != nil {
		return err
	}
	if err := o.output.check(o.workload.inputs()...); err != nil {
		return err
	}
	stop := showProgress(cmd, "Preparing the trace")
	result, err := source.Simulate(cmd.Context(), request)
	stop()
	if err != nil {
		return err
	}
	return o.output.write(cmd, result.Report(), result.Warnings...)
}

func (o *simulateOptions) request(source app.Source) (s app.Simulation, err error) {
	s.Seed, s.Ceiling = o.seed, o.ceiling || len(source.Logs) == 0
	if o.policies == nil {
		o.policies = []string{policy.Study, policy.Baseline}
	}
	s.Policies, err = policy.List(strings.Join(o.policies, ","))
	if err != nil {
		return s, badinput.Errorf("--policy: %w", err)
	}
	s.Warmup, err = units.Fraction(o.warmup)
	if err != nil || s.Warmup >= 1 {
		return s, badinput.Errorf("--warmup: %q is not a share below 100%%; give one such as 20%%", o.warmup)
	}
	texts := strings.Split(strings.Join(o.caches, ","), ",")
	if o.caches == nil {
		texts[0] = source.Answers["cache"]
		if texts[0] == "" {
			return s, badinput.Errorf("give the cache sizes with --cache, such as --cache 5%%,500GB")
		}
	}
	for _, text := range texts {
		cache, err := trait.ParseCache(text)
		if err != nil {
			return s, badinput.Errorf("--cache: %w", err)
		}
		s.Caches = append(s.Caches, cache)
	}
	return s, nil
}

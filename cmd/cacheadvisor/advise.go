package main

import (
	"github.com/spf13/cobra"

	"cacheadvisor/internal/app"
	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/proxyconfig"
)

type adviseOptions struct {
	app.Question
	workload workloadFlags
	output   output
}

func newAdviseCommand() *cobra.Command {
	var o adviseOptions
	cmd := &cobra.Command{
		Use:   "advise WORKLOAD [--cache SIZE]",
		Short: "Say what to deploy for a workload, how large, and what it saves",
		Long: `Say what to deploy for a workload, and which policy is within 98% of the best.
Without --cache, it chooses the size: the smallest that meets --target, or the
cheapest at --disk-price and --origin-price.
WORKLOAD is --log, --answers, --scenario, or --objects with the traits you know.`,
		Example: `  cacheadvisor advise --log access.log.gz --cache 2TB --among nginx --metric offload
  cacheadvisor advise --objects 250k --recency typical --session short --cache 12TB -o report.html
  cacheadvisor advise --objects 20k --delivery hls --disk-price 25 --origin-price 0.02
  cacheadvisor advise --scenario S14 --cache 5% --among study --quick --target 0.3`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return o.run(cmd) },
	}
	o.workload.registerFields(cmd, "cache", "target", "origin-price", "disk-price", "currency",
		"ram", "shield", "metric", "among")
	flags := cmd.Flags()
	flags.BoolVar(&o.Quick, "quick", false, "answer from the knowledge base alone, without simulating")
	registerOrigin(cmd, &o.Origin)
	registerKnowledge(cmd, &o.Knowledge)
	o.output.register(cmd)
	o.workload.register(cmd, "startup", "disk-bandwidth")
	complete(cmd, "among", append(policy.Sets(), policy.Names()...)...)
	return cmd
}

func registerOrigin(cmd *cobra.Command, origin *string) {
	cmd.Flags().StringVar(origin, "origin", "", "the origin's `URL`, for the proxy's configuration")
}

func registerKnowledge(cmd *cobra.Command, name *string) {
	const usage = "a knowledge base `file`, or builtin (default: yours if you rebuilt one)"
	cmd.Flags().StringVar(name, "knowledge", "", usage)
}

func (o *adviseOptions) run(cmd *cobra.Command) error {
	source, err := o.workload.source(cmd)
	if err != nil {
		return err
	}
	if err := o.check(); err != nil {
		return err
	}
	if source.Answers["cache"]+source.Answers["target"]+source.Answers["disk-price"] == "" {
		return badinput.Errorf("give the cache's size with --cache, such as 500GB or 5%%; " +
			"or to have it chosen, --target, or --disk-price and --origin-price")
	}
	stop := showProgress(cmd, "Comparing policies")
	defer stop()
	workload, err := source.Load(cmd.Context())
	if err != nil {
		return err
	}
	advice, err := workload.Advise(cmd.Context(), o.Question)
	stop()
	if err != nil {
		return err
	}
	if o.output.path != "" {
		tell(cmd, "%s", advice.Verdict())
	}
	return o.output.write(cmd, advice.Report(), advice.Warnings...)
}

// check refuses wrong flags before a log is read, which can take minutes.
func (o *adviseOptions) check() error {
	if err := proxyconfig.CheckOrigin(o.Origin); err != nil {
		return err
	}
	return o.output.check(append(o.workload.inputs(), o.Knowledge)...)
}

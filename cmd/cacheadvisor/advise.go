package main

import (
	"strings"

	"github.com/spf13/cobra"

	"cacheadvisor/internal/app"
	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/proxyconfig"
	"cacheadvisor/internal/units"
)

type adviseOptions struct {
	app.Question
	workload      workloadFlags
	output        output
	target, price string
}

func newAdviseCommand() *cobra.Command {
	var o adviseOptions
	cmd := &cobra.Command{
		Use:   "advise WORKLOAD --cache SIZE",
		Short: "Recommend a policy for a workload and a cache size",
		Long: `Recommend a policy within 98% of the best for a workload and a cache size.
WORKLOAD is --log, --answers, --scenario, or --objects with the traits you know.`,
		Example: `  cacheadvisor advise --log access.log.gz --cache 2TB --among nginx --metric offload
  cacheadvisor advise --objects 250k --recency typical --session short --cache 12TB -o report.html
  cacheadvisor advise --scenario S14 --cache 5% --among study --quick --target 0.3`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return o.run(cmd) },
	}
	o.workload.registerFields(cmd, "cache", "ram", "metric", "among")
	flags := cmd.Flags()
	flags.BoolVar(&o.Quick, "quick", false, "answer from the knowledge base alone, without simulating")
	flags.StringVar(&o.target, "target", "",
		"find the smallest cache that reaches this `value` of --metric, or of bhr, such as 0.8")
	flags.StringVar(&o.price, "origin-price", "", "the `price` of a GB from the origin, to show the bill")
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
	if _, given := source.Answers["cache"]; !given {
		return badinput.Errorf("give the cache's size with --cache, such as 500GB or 5%%")
	}
	stop := showActivity(cmd, "Comparing policies")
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
	if err := o.parse(); err != nil {
		return err
	}
	if err := proxyconfig.CheckOrigin(o.Origin); err != nil {
		return err
	}
	return o.output.check(append(o.workload.inputs(), o.Knowledge)...)
}

func (o *adviseOptions) parse() (err error) {
	if o.target != "" {
		parse := units.Number
		if strings.Contains(o.target, "%") {
			parse = units.Share
		}
		value, err := parse(o.target)
		if err != nil {
			return badinput.Errorf("--target: %w", err)
		}
		o.Target = &value
	}
	if o.price != "" {
		o.OriginPrice, err = units.Number(strings.Trim(o.price, "$€£ "))
		if err != nil {
			return badinput.Errorf("--origin-price: %w", err)
		}
	}
	return nil
}

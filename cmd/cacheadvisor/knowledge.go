package main

import (
	"cmp"
	"sync"

	"github.com/spf13/cobra"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/app"
	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/report"
	"cacheadvisor/internal/study"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/units"
	"cacheadvisor/knowledge"
	"cacheadvisor/model"
)

func newKnowledgeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "knowledge",
		Short: "Show, check or rebuild the knowledge base",
		Example: `  cacheadvisor knowledge show --metric ds
  cacheadvisor knowledge rebuild my-sweep`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(newShowCommand(), newCompareCommand(), newCheckCommand(), newRebuildCommand(), newResetCommand())
	return cmd
}

// reportOnKnowledge makes cmd open a knowledge base and write a report on it.
func reportOnKnowledge(cmd *cobra.Command, build func(*knowledge.Base) (report.Report, error)) *cobra.Command {
	var name string
	var out output
	registerKnowledge(cmd, &name)
	out.register(cmd)
	cmd.Args = cobra.NoArgs
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		base, err := knowledge.Open(name)
		if err != nil {
			return err
		}
		if err := out.check(name); err != nil {
			return err
		}
		warn(cmd, base.Warnings()...)
		r, err := build(base)
		if err != nil {
			return err
		}
		return out.write(cmd, r)
	}
	return cmd
}

func newShowCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "show",
		Short: "Map which policy wins where, by scenario and cache size",
		Example: `  cacheadvisor knowledge show
  cacheadvisor knowledge show --metric offload --among all --cache 1%,10%,80% -o map.html`,
	}
	metric := cmd.Flags().String("metric", "bhr", "bhr, ds, bf or offload")
	among := cmd.Flags().String("among", policy.Study, "a set, or a list of policies")
	caches := cmd.Flags().StringSlice("cache", []string{"5%", "20%", "40%", "60%"},
		"a `list` of shares of the catalogue")
	return reportOnKnowledge(cmd, func(base *knowledge.Base) (r report.Report, err error) {
		setup, err := app.Source{Answers: trait.Answers{"metric": *metric, "among": *among}}.Setup()
		if err != nil {
			return r, err
		}
		shares, err := parseShares(*caches)
		if err != nil {
			return r, err
		}
		specs, err := policy.Candidates(setup.Among)
		if err != nil {
			return r, err
		}
		scenarios, err := study.NewMap(base)
		if err != nil {
			return r, err
		}
		setup.Metric = cmp.Or(setup.Metric, model.BHR)
		verdicts, err := scenarios.Verdicts(shares, setup.Metric, specs)
		if err != nil {
			return r, err
		}
		return report.Winners(verdicts, setup.Metric, setup.Among, base.Info()), nil
	})
}

// parseShares reads cache sizes for the map, whose scenarios have no one size in bytes.
func parseShares(texts []string) ([]float64, error) {
	if len(texts) == 0 {
		return nil, badinput.Errorf("--cache: give at least one share, such as 5%%")
	}
	var shares []float64
	for _, text := range texts {
		cache, err := trait.ParseCache(text)
		if err != nil || cache.Share == 0 {
			return nil, badinput.Errorf("--cache: %q is not a share of the catalogue, such as 5%%", text)
		}
		shares = append(shares, cache.Share)
	}
	return shares, nil
}

func newCompareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "compare",
		Short:   "Set our verdicts beside the 224 that Neves et al. published",
		Example: `  cacheadvisor knowledge compare`,
	}
	return reportOnKnowledge(cmd, func(base *knowledge.Base) (r report.Report, err error) {
		scenarios, err := study.NewMap(base)
		if err != nil {
			return r, err
		}
		comparison, err := scenarios.Compare()
		return report.Comparison(comparison), err
	})
}

func newCheckCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check",
		Short: "Measure how often advice is within 98% of the true best",
		Example: `  cacheadvisor knowledge check
  cacheadvisor knowledge check --workloads 20 --seed 2`,
	}
	var options advisor.CheckOptions
	cmd.Flags().IntVar(&options.Workloads, "workloads", 200, "the `number` of unseen workloads to draw")
	cmd.Flags().Uint64Var(&options.Seed, "seed", 1, "another `number` draws other workloads")
	var oneLine sync.Mutex
	options.Progress = func(done int) {
		oneLine.Lock()
		defer oneLine.Unlock()
		if done%max(1, options.Workloads/20) == 0 {
			tell(cmd, "Checked %s of %s workloads", units.ShowCount(done), units.ShowCount(options.Workloads))
		}
	}
	return reportOnKnowledge(cmd, func(base *knowledge.Base) (r report.Report, err error) {
		accuracy, err := advisor.Check(cmd.Context(), base, options)
		if err != nil {
			return r, err
		}
		return report.Accuracy(accuracy, base.Info()), nil
	})
}

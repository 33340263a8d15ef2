package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"cacheadvisor/internal/app"
	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/report"
	"cacheadvisor/internal/study"
	"cacheadvisor/internal/trait"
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

// reportOnKnowledge makes cmd open a knowledge base and write a report on it. Inputs,
// if not nil, lists the other files that the report must not overwrite.
func reportOnKnowledge(
	cmd *cobra.Command, inputs func() []string, build func(*knowledge.Base) (report.Report, error),
) *cobra.Command {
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
		read := []string{name}
		if inputs != nil {
			read = append(read, inputs()...)
		}
		if err := out.check(read...); err != nil {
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
	return reportOnKnowledge(cmd, nil, func(base *knowledge.Base) (r report.Report, err error) {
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
		own, err := study.OwnVerdicts(base, shares, setup.Metric, specs)
		return report.Winners(verdicts, own, setup.Metric, setup.Among, base.Info()), err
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
	return reportOnKnowledge(cmd, nil, func(base *knowledge.Base) (r report.Report, err error) {
		scenarios, err := study.NewMap(base)
		if err != nil {
			return r, err
		}
		comparison, err := scenarios.Compare()
		return report.Comparison(comparison), err
	})
}

package main

import (
	"compress/gzip"
	"errors"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"cacheadvisor/internal/safefile"
	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
)

type generateOptions struct {
	workload workloadFlags
	path     string
	seed     uint64
}

func newGenerateCommand() *cobra.Command {
	var o generateOptions
	cmd := &cobra.Command{
		Use:   "generate WORKLOAD -o FILE",
		Short: "Write a synthetic workload as a CSV viewing history",
		Example: `  cacheadvisor generate --scenario S14 -o trace.csv
  cacheadvisor generate --objects 4000 --zipf 0.8 --session short --seed 7 -o trace.csv.gz`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return o.run(cmd) },
	}
	cmd.Flags().StringVarP(&o.path, "output", "o", "-",
		"the `file` to write, compressed if it ends in .gz; - for standard output")
	cmd.Flags().Uint64Var(&o.seed, "seed", 1, "the same `number` gives the same trace")
	o.workload.registerTraits(cmd)
	return cmd
}

func (o *generateOptions) run(cmd *cobra.Command) error {
	described, err := o.workload.load(cmd)
	if err != nil {
		return err
	}
	if err := safefile.CheckPath(o.path, o.workload.inputs()...); err != nil {
		return err
	}
	described.Setup.Delivery = "" // a history has none; --log takes the same flags to give it one again
	trace, err := described.Trace(o.seed)
	if err != nil {
		return err
	}
	if o.path == "-" {
		return safefile.Buffered(cmd.OutOrStdout(), func(w io.Writer) error { return workload.WriteCSV(w, trace) })
	}
	err = safefile.Write(o.path, func(w io.Writer) error {
		if strings.HasSuffix(strings.ToLower(o.path), ".gz") {
			compressed := gzip.NewWriter(w)
			return errors.Join(workload.WriteCSV(compressed, trace), compressed.Close(), cmd.Context().Err())
		}
		return errors.Join(workload.WriteCSV(w, trace), cmd.Context().Err())
	})
	if err == nil {
		views := units.ShowCount(len(trace.Video))
		videos := units.ShowCount(len(trace.Size))
		tell(cmd, "Wrote %s views of %s videos to %s", views, videos, o.path)
	}
	return err
}

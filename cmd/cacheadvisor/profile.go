package main

import (
	"github.com/spf13/cobra"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/safefile"
)

type profileOptions struct {
	workload workloadFlags
	output   output
	save     string
}

func newProfileCommand() *cobra.Command {
	var o profileOptions
	cmd := &cobra.Command{
		Use:   "profile --log FILE",
		Short: "Measure the workload in a log",
		Long: `Measure the workload in a log. --save, or -o with a name that ends in .toml,
writes the traits as an answers file for --answers.`,
		Example: `  cacheadvisor profile --log /var/log/nginx
  cacheadvisor profile --log views.csv.gz --bitrate 2Mbps --save workload.toml`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return o.run(cmd) },
	}
	o.workload.registerMeasuring(cmd)
	o.workload.registerFields(cmd, "startup")
	cmd.Flags().StringVar(&o.save, "save", "", "also write the traits to this answers `file`")
	cmd.Flags().BoolVar(&o.workload.Reading.Explain, "explain", false,
		"show how a few lines and the URLs were read, with tokens and addresses masked")
	o.output.register(cmd)
	return cmd
}

func (o *profileOptions) run(cmd *cobra.Command) error {
	if len(o.workload.Logs) == 0 {
		return badinput.Errorf("name the log to measure with --log FILE")
	}
	if err := o.output.check(o.workload.Logs...); err != nil {
		return err
	}
	if err := safefile.CheckPath(o.save, o.workload.Logs...); err != nil {
		return err
	}
	outputIsAnswers := o.output.format == "toml" && o.output.name == "" && o.save == ""
	if outputIsAnswers {
		o.save, o.output = o.output.path, output{format: "text"}
	}
	stop := showProgress(cmd, "Measuring the workload")
	defer stop()
	workload, err := o.workload.load(cmd)
	if err != nil {
		return err
	}
	profile, err := workload.Profile(cmd.Context())
	stop()
	if err != nil {
		return err
	}
	if o.save != "" {
		if err := safefile.WriteBytes(o.save, workload.AllAnswers().TOML()); err != nil {
			return err
		}
		tell(cmd, "Wrote the answers to %s", o.save)
	}
	return o.output.write(cmd, profile, workload.Warnings()...)
}

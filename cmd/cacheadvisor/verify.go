package main

import (
	"slices"

	"github.com/spf13/cobra"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
)

type verifyOptions struct {
	workload   workloadFlags
	output     output
	policy     string
	originLogs []string
}

func newVerifyCommand() *cobra.Command {
	var o verifyOptions
	cmd := &cobra.Command{
		Use:   "verify --log FILE --policy POLICY --cache SIZE",
		Short: "Check a deployed cache against the prediction",
		Long: `Measure a deployed cache's offload from its log, and replay the same requests
in the model. Where the two differ by more than 3 points, name the likely cause.`,
		Example: `  cacheadvisor verify --log access.log --policy nginx:slice=1MiB:min-uses=2 --cache 500GB
  cacheadvisor verify --log access.log --origin-log origin.log --policy squid:range=fetch --cache 2TB`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return o.run(cmd) },
	}
	flags := cmd.Flags()
	flags.StringVar(&o.policy, "policy", "", "the `setting` that the proxy runs, such as nginx:slice=1MiB")
	o.workload.registerFields(cmd, "cache")
	flags.Lookup("cache").Usage = "the cache's size, such as 500GB"
	flags.StringArrayVar(&o.originLogs, "origin-log", nil,
		"the origin's log `file` of the same period, if the proxy's does not say what it fetched; may repeat")
	complete(cmd, "policy", policy.Proxies()...)
	o.output.register(cmd)
	o.workload.registerLog(cmd)
	flags.Lookup("drop-param").Usage = "URL `parameters` that the proxy leaves out of its key"
	return cmd
}

func (o *verifyOptions) run(cmd *cobra.Command) error {
	source, err := o.workload.source(cmd)
	if err != nil {
		return err
	}
	setup, err := source.Setup()
	switch {
	case err != nil:
		return err
	case len(source.Logs) == 0:
		return badinput.Errorf("give the proxy's access log with --log")
	case o.policy == "":
		return badinput.Errorf("give the setting that the proxy runs with --policy, such as nginx:slice=1MiB")
	case setup.Cache.Bytes == 0:
		return badinput.Errorf("give the deployed cache's size in bytes with --cache, such as 500GB")
	case slices.ContainsFunc(o.originLogs, func(path string) bool { return slices.Contains(source.Logs, path) }):
		return badinput.Errorf("--log and --origin-log name the same input; give the proxy's log and the origin's")
	}
	spec, err := policy.Parse(o.policy)
	if err != nil {
		return badinput.Errorf("--policy: %w", err)
	}
	if err := o.output.check(slices.Concat(o.workload.inputs(), o.originLogs)...); err != nil {
		return err
	}
	stop := showProgress(cmd, "Replaying the log")
	result, err := source.Verify(cmd.Context(), spec, o.originLogs)
	stop()
	if err != nil {
		return err
	}
	if o.output.path != "" {
		tell(cmd, "%s", result.Verdict())
	}
	return o.output.write(cmd, result.Report(), result.Warnings...)
}

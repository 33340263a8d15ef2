package main

import (
	"github.com/spf13/cobra"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/report"
)

func newPoliciesCommand() *cobra.Command {
	var out output
	cmd := &cobra.Command{
		Use:   "policies [NAME...]",
		Short: "List the policies, or describe some with their parameters",
		Example: `  cacheadvisor policies
  cacheadvisor policies retention nginx`,
		ValidArgs: policy.Names(),
		RunE: func(cmd *cobra.Command, names []string) error {
			if err := out.check(); err != nil {
				return err
			}
			if len(names) == 0 {
				return out.write(cmd, report.Policies(policy.Table(), false))
			}
			var entries []*policy.Entry
			for _, name := range names {
				spec, err := policy.Parse(name)
				if err != nil {
					return err
				}
				entries = append(entries, spec.Entry)
			}
			return out.write(cmd, report.Policies(entries, true))
		},
	}
	out.register(cmd)
	return cmd
}

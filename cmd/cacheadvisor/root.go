package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"cacheadvisor/internal/app"
	"cacheadvisor/internal/badinput"
	"cacheadvisor/tui"
)

func newRootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "cacheadvisor",
		Short: "Choose a policy and a size for a video cache",
		Long: `Choose a policy and a size for a video cache, from your logs or a few numbers.
With no command, a questionnaire asks for them.`,
		Example: `  cacheadvisor
  cacheadvisor advise --log access.log --cache 2TB -o report.html
  cacheadvisor advise --objects 250k --zipf 0.95 --cache 12TB --among nginx`,
		Version:       app.VersionAndCommit(),
		SilenceUsage:  true,
		SilenceErrors: true,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if !onTerminal(cmd.InOrStdin()) || !onTerminal(cmd.OutOrStdout()) {
				fmt.Fprintln(cmd.ErrOrStderr(), cmd.UsageString())
				return badinput.Errorf("the questionnaire needs a terminal; without one, " +
					"use `cacheadvisor advise` with --cache, and --objects or --log")
			}
			return tui.Run(cmd.Context(), cmd.InOrStdin(), cmd.OutOrStdout())
		},
	}
	root.SetFlagErrorFunc(suggestFlag)
	root.AddCommand(
		newAdviseCommand(),
		newSimulateCommand(),
		newProfileCommand(),
		newGenerateCommand(),
		newSweepCommand(),
		newKnowledgeCommand(),
		newConfigCommand(),
		newVerifyCommand(),
		newPoliciesCommand(),
	)
	return root
}

func suggestFlag(cmd *cobra.Command, err error) error {
	name, unknown := strings.CutPrefix(err.Error(), "unknown flag: ")
	if !unknown {
		return err
	}
	var names []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, "--"+flag.Name) })
	return fmt.Errorf("%w%s", err, badinput.DidYouMean(name, names))
}

// complete offers fixed values for a flag.
func complete(cmd *cobra.Command, flag string, values ...string) {
	completions := cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)
	_ = cmd.RegisterFlagCompletionFunc(flag, completions) // fails only for an unknown flag
}

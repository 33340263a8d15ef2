package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"cacheadvisor/internal/app"
	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/report"
	"cacheadvisor/internal/safefile"
	"cacheadvisor/knowledge"
	"cacheadvisor/sweep"
)

type rebuildOptions struct {
	knowledge.RebuildOptions
	from, path string
	fresh      bool
	summary    output
	logs       workloadFlags
}

func newRebuildCommand() *cobra.Command {
	var o rebuildOptions
	cmd := &cobra.Command{
		Use:   "rebuild [DIR...] [--log FILE]...",
		Short: "Add sweep results or logs to the knowledge base, and fit it anew",
		Long: `Add sweep results to the knowledge base in use, fit it anew, and save it where
later runs find it. "knowledge reset" goes back to the built-in one.
Each --log is replayed under every policy, and added as a workload of your own.`,
		Example: `  cacheadvisor knowledge rebuild my-sweep
  cacheadvisor knowledge rebuild --log /var/log/nginx
  cacheadvisor knowledge rebuild --fresh shard-1 shard-2 -o ours.kb`,
		RunE: func(cmd *cobra.Command, dirs []string) error { return o.run(cmd, dirs) },
	}
	flags := cmd.Flags()
	flags.StringVarP(&o.path, "output", "o", "", "save to this `file` instead, for use with --knowledge")
	flags.BoolVar(&o.fresh, "fresh", false, "use these sweeps alone")
	flags.BoolVar(&o.Partial, "partial", false, "accept a sweep that has jobs left")
	flags.BoolVar(&o.MixEngines, "mix-engines", false, "accept results of versions that computed differently")
	flags.StringVar(&o.summary.name, "format", "", "the summary's `format`, such as text or json")
	registerKnowledge(cmd, &o.from)
	o.logs.registerMeasuring(cmd)
	return cmd
}

func (o *rebuildOptions) run(cmd *cobra.Command, dirs []string) error {
	if len(dirs) == 0 && len(o.logs.Logs) == 0 {
		return badinput.Errorf("name the folder of a sweep, or give --log FILE")
	}
	sweeps, err := sweep.ReadAll(dirs...)
	if err != nil {
		return err
	}
	if err := o.summary.check(); err != nil {
		return err
	}
	if err := safefile.CheckPath(o.path, o.logs.Logs...); err != nil {
		return err
	}
	before, err := knowledge.Open(o.from)
	if err != nil && o.fresh && o.from == "" { // a damaged one is what --fresh replaces
		before, err = knowledge.Open(knowledge.BuiltinName)
	}
	if err != nil {
		return err
	}
	err = o.logs.forEachLog(cmd, "Replaying", func(w *app.Workload) error {
		results, err := w.Sweep(cmd.Context())
		sweeps = append(sweeps, results)
		return err
	})
	if err != nil {
		return err
	}
	base := before
	if o.fresh {
		base = nil
	}
	after, err := knowledge.Rebuild(base, sweeps, o.RebuildOptions)
	if err != nil {
		return err
	}
	changes, err := knowledge.Compare(before, after)
	if err != nil {
		return err
	}
	if err := cmd.Context().Err(); err != nil { // an interrupted rebuild saves nothing
		return err
	}
	use := "use it with --knowledge"
	if o.path == "" {
		o.path, err = knowledge.SavedPath()
		if err != nil {
			return err
		}
		if err := os.MkdirAll(filepath.Dir(o.path), 0o755); err != nil {
			return err
		}
		use = "later runs will use it, until `cacheadvisor knowledge reset`"
	}
	if err := after.Save(o.path); err != nil {
		return err
	}
	changes.After.Name = o.path
	warn(cmd, after.Warnings()...)
	tell(cmd, "Saved %s; %s.", o.path, use)
	return o.summary.write(cmd, report.Changes(changes))
}

func newResetCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "reset",
		Short:   "Go back to the built-in knowledge base, setting yours aside",
		Example: `  cacheadvisor knowledge reset`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			path, err := knowledge.SavedPath()
			if err != nil {
				return err
			}
			info, err := os.Stat(path)
			if errors.Is(err, fs.ErrNotExist) {
				tell(cmd, "The built-in knowledge base is already in use.")
				return nil
			} else if err != nil {
				return err
			}
			aside := path + info.ModTime().Format(".2006-01-02T150405.000")
			if err := os.Rename(path, aside); err != nil {
				return err
			}
			tell(cmd, "The built-in knowledge base is in use again. Yours is kept as %s.", aside)
			return nil
		},
	}
}

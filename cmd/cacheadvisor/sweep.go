package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/sweep"
)

type sweepOptions struct {
	dir, shard, engine string
	print, dryRun      bool
	local              sweep.Options
	slurm              sweep.Slurm
}

func newSweepCommand() *cobra.Command {
	var o sweepOptions
	cmd := &cobra.Command{
		Use:   "sweep GRID -o DIR",
		Short: "Simulate a grid of workloads, cache sizes and policies",
		Long: `Simulate a grid of workloads, cache sizes, policies and seeds. A sweep that
was stopped goes on where it was when the command is run again.

GRID is a TOML file, the folder of an earlier sweep, or a built-in grid:
` + strings.Join(sweep.Grids(), ", ") + ".",
		Example: `  cacheadvisor sweep study -o results
  cacheadvisor sweep study --print > mine.toml
  cacheadvisor sweep mine.toml -o mine --shard 3/16
  cacheadvisor sweep default -o /shared/default --engine slurm --sbatch=--partition=short`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return fmt.Errorf("name one grid: a TOML file, or one of %s", strings.Join(sweep.Grids(), ", "))
			}
			return nil
		},
		ValidArgsFunction: cobra.FixedCompletions(sweep.Grids(), cobra.ShellCompDirectiveDefault),
		RunE:              func(cmd *cobra.Command, args []string) error { return o.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVarP(&o.dir, "output", "o", "", "the `folder` for the results")
	flags.BoolVar(&o.print, "print", false, "print the grid, to copy and change, and run nothing")
	flags.BoolVar(&o.dryRun, "dry-run", false, "check the grid, state its size and expected time, and run nothing")
	flags.StringVar(&o.shard, "shard", "", "run only part `I/N` of the grid, counted from 1")
	flags.IntVar(&o.local.Workers, "workers", 0, "the `number` of simulations at once (default one on each core)")
	flags.StringVar(&o.engine, "engine", "local", "`where` to run: local or slurm")
	flags.IntVar(&o.slurm.Shards, "shards", 0, "with slurm, the `number` of tasks (default 16)")
	flags.StringArrayVar(&o.slurm.Sbatch, "sbatch", nil,
		"with slurm, an `option` for sbatch such as --time=2:00:00; repeat for more")
	complete(cmd, "engine", "local", "slurm")
	return cmd
}

func (o *sweepOptions) run(cmd *cobra.Command, name string) error {
	if err := o.check(cmd); err != nil {
		return err
	}
	grid, err := sweep.LoadGrid(name)
	if err != nil {
		return err
	}
	if o.dir == "" && namesFolder(name) {
		o.dir = name
	}
	switch {
	case o.print:
		_, err = io.WriteString(cmd.OutOrStdout(), grid.TOML())
		return err
	case o.dryRun:
		_, err = fmt.Fprintln(cmd.OutOrStdout(), sweepSize(grid.Estimate(cmd.Context())))
		return err
	case o.dir == "":
		return badinput.Errorf("name a folder for the results with -o, such as -o results")
	}
	bar := newSweepBar(cmd)
	err = o.start(cmd, grid, bar)
	bar.clear()
	switch {
	case cmd.Context().Err() != nil:
		tell(cmd, "Finished jobs are kept in %s. Run the same command to go on.", o.dir)
	case err == nil && o.local.Shards > 1:
		tell(cmd, "Shard %d/%d is done.", o.local.Shard, o.local.Shards)
	case err == nil:
		tell(cmd, "Done. %s has the figures; `cacheadvisor knowledge rebuild` on the folder adds them to the advice.",
			filepath.Join(o.dir, "results.csv"))
	}
	return err
}

// namesFolder reports whether GRID is a folder. A built-in grid wins over a folder of its name.
func namesFolder(name string) bool {
	if slices.Contains(sweep.Grids(), strings.ToLower(name)) {
		return false
	}
	info, err := os.Stat(name)
	return err == nil && info.IsDir()
}

func (o *sweepOptions) start(cmd *cobra.Command, grid *sweep.Grid, bar *sweepBar) (err error) {
	if o.engine == "local" {
		o.local.Progress = bar.show
		return sweep.Run(cmd.Context(), grid, o.dir, o.local)
	}
	o.slurm.Progress, o.slurm.Note = bar.show, bar.note
	o.slurm.Program, err = os.Executable()
	if err != nil {
		return err
	}
	return o.slurm.Run(cmd.Context(), grid, o.dir)
}

func (o *sweepOptions) check(cmd *cobra.Command) error {
	o.engine = strings.ToLower(o.engine)
	var foreign []string // the flags of the other engine
	switch o.engine {
	case "local":
		foreign = []string{"shards", "sbatch"}
	case "slurm":
		foreign = []string{"shard", "workers"}
	default:
		return badinput.Errorf("--engine: %q is not local or slurm", o.engine)
	}
	for _, flag := range foreign {
		if cmd.Flags().Changed(flag) {
			return badinput.Errorf("--%s does not go with --engine %s; "+
				"local takes --shard I/N and --workers, slurm takes --shards N and --sbatch", flag, o.engine)
		}
	}
	if o.local.Workers < 0 || o.local.Workers > 10_000 {
		return badinput.Errorf("--workers: give a number from 1 to 10000, or leave it out to use every core")
	}
	if cmd.Flags().Changed("shard") {
		part, parts, _ := strings.Cut(o.shard, "/")
		var partErr, partsErr error
		o.local.Shard, partErr = strconv.Atoi(strings.TrimSpace(part))
		o.local.Shards, partsErr = strconv.Atoi(strings.TrimSpace(parts))
		if partErr != nil || partsErr != nil || o.local.Shards < 1 {
			return badinput.Errorf("--shard: %q is not a part such as 3/16", o.shard)
		}
	}
	return nil
}

package main

import (
	"sync"
	"time"

	"github.com/spf13/cobra"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/app"
	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/progress"
	"cacheadvisor/internal/report"
	"cacheadvisor/internal/units"
	"cacheadvisor/knowledge"
)

func newCheckCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check [--log FILE...]",
		Short: "Measure how often advice is within 98% of the true best",
		Long: `Measure how often advice is within 98% of the true best: on generated workloads,
or with --log, how advice from each log's traits fares on the log itself.`,
		Example: `  cacheadvisor knowledge check --workloads 20 --seed 2
  cacheadvisor knowledge check --log films.csv clips.csv --video-size 600MB`,
	}
	var options advisor.CheckOptions
	var logs workloadFlags
	cmd.Flags().IntVar(&options.Workloads, "workloads", 200, "the `number` of unseen workloads to draw")
	cmd.Flags().Uint64Var(&options.Seed, "seed", 1, "another `number` draws other workloads")
	logs.registerMeasuring(cmd)
	reportOnKnowledge(cmd, logs.inputs, func(base *knowledge.Base) (report.Report, error) {
		if len(logs.Logs) > 0 {
			return checkLogs(cmd, &logs, base)
		}
		return checkGenerated(cmd, options, base)
	})
	// A shell's wildcard puts all but the first log after the flag.
	cmd.Args = func(_ *cobra.Command, more []string) error {
		if len(more) > 0 && len(logs.Logs) == 0 {
			return badinput.Errorf("%q is not a flag; to check a log, put --log before it", more[0])
		}
		logs.Logs = append(logs.Logs, more...)
		return nil
	}
	return cmd
}

func checkGenerated(cmd *cobra.Command, options advisor.CheckOptions, base *knowledge.Base) (report.Report, error) {
	var oneLine sync.Mutex
	started := time.Now()
	options.Progress = func(done int) {
		oneLine.Lock()
		defer oneLine.Unlock()
		if done%max(1, options.Workloads/20) == 0 {
			line := "Checked " + units.ShowCount(done) + " of " + units.ShowCount(options.Workloads) + " workloads"
			if left := options.Workloads - done; left > 0 {
				each := time.Since(started) / time.Duration(done)
				line += ", about " + progress.Roughly(each*time.Duration(left)) + " left"
			}
			tell(cmd, "%s", line)
		}
	}
	accuracy, err := advisor.Check(cmd.Context(), base, options)
	if err != nil {
		return report.Report{}, err
	}
	return report.Accuracy(accuracy, base.Info()), nil
}

func checkLogs(cmd *cobra.Command, logs *workloadFlags, base *knowledge.Base) (report.Report, error) {
	var checked []report.CheckedLog
	err := logs.forEachLog(cmd, "Checking", func(w *app.Workload) error {
		one, err := w.Check(cmd.Context(), base)
		checked = append(checked, one)
		return err
	})
	if err != nil {
		return report.Report{}, err
	}
	return report.LogAccuracy(checked, base.Info()), nil
}

package main

import (
	"slices"

	"github.com/spf13/cobra"

	"cacheadvisor/internal/app"
	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/units"
)

// workloadFlags are the ways to name a workload, which most commands share.
type workloadFlags struct {
	app.Source
	fields                          []string
	scenario, answersPath, maxReads string
}

// register adds every way to name a workload, and the named fields of the cache.
func (w *workloadFlags) register(cmd *cobra.Command, ofCache ...string) {
	w.registerFields(cmd, ofCache...)
	w.registerTraits(cmd)
	w.registerLog(cmd)
}

func (w *workloadFlags) registerTraits(cmd *cobra.Command) {
	cmd.Flags().StringVar(&w.scenario, "scenario", "",
		"a workload from the papers, by `name`: S1 to S64, WEB, VOD or PART")
	cmd.Flags().StringVar(&w.answersPath, "answers", "",
		"a TOML `file` saved by the questionnaire or by profile; flags override it")
	w.registerFields(cmd, trait.Names(func(f trait.Field) bool { return !f.OfCache })...)
	complete(cmd, "session", "long", "short", "full")
	complete(cmd, "delivery", "file", "hls")
	complete(cmd, "recency", "none", "weak", "typical", "strong")
	complete(cmd, "arrivals", "poisson", "pareto")
}

func (w *workloadFlags) registerFields(cmd *cobra.Command, names ...string) {
	cmd.Flags().SortFlags = false
	for _, name := range names {
		field, _ := trait.Lookup(name)
		if field.Default != "" {
			field.Help += " (default " + field.Default + ")"
		}
		cmd.Flags().String(name, "", field.Help)
	}
	w.fields = append(w.fields, names...)
	if slices.Contains(names, "metric") {
		complete(cmd, "metric", "bhr", "ds", "bf", "offload", trait.AnyMetric)
	}
}

func (w *workloadFlags) registerLog(cmd *cobra.Command) {
	flags, reading := cmd.Flags(), &w.Reading
	flags.StringArrayVar(&w.Logs, "log", nil,
		"an access log or viewing history: a `file`, a folder, or - for standard input; may repeat")
	flags.StringVar(&reading.Format, "log-format", "",
		"the log's format by name, or an nginx log_format string (default: detected)")
	flags.StringVar(&reading.Columns, "columns", "", "which column holds what, such as time=ts,video=clip")
	flags.StringVar(&reading.DateOrder, "date-order", "", "dmy or mdy, for dates such as 03/04/2025")
	flags.StringVar(&reading.Encoding, "encoding", "", "the log's code page, such as windows-1252")
	flags.StringSliceVar(&reading.KeepParams, "keep-param", nil,
		"URL `parameters` that change the content; /2 is the second folder")
	flags.StringSliceVar(&reading.DropParams, "drop-param", nil, "URL `parameters` that do not, such as tokens")
	flags.StringVar(&w.maxReads, "max-reads", "", "sample the videos if the log holds more reads than this `number`")
	complete(cmd, "date-order", "dmy", "mdy")
}

// registerMeasuring adds the flags of a command that only measures logs.
func (w *workloadFlags) registerMeasuring(cmd *cobra.Command) {
	w.registerLog(cmd)
	w.registerFields(cmd, "bitrate", "video-size", "delivery", "segment", "ladder")
	cmd.Flags().Lookup("video-size").Usage = "the size of every video, for a log that gives none"
}

// forEachLog reads each log as a workload of its own, and says what is being done with it.
func (w *workloadFlags) forEachLog(cmd *cobra.Command, doing string, use func(*app.Workload) error) error {
	source, err := w.source(cmd)
	if err != nil {
		return err
	}
	for _, one := range source.EachLog() {
		tell(cmd, "%s %s", doing, one.Logs[0])
		stop := showProgress(cmd, doing)
		workload, err := one.Load(cmd.Context())
		stop()
		if err != nil {
			return err
		}
		warn(cmd, workload.Warnings()...)
		stop = showProgress(cmd, doing)
		err = use(workload)
		stop()
		if err != nil {
			return err
		}
	}
	return nil
}

// inputs lists the files that the command reads.
func (w *workloadFlags) inputs() []string { return append(slices.Clone(w.Logs), w.answersPath) }

// source gathers the answers: the scenario's or the file's, and then the flags.
func (w *workloadFlags) source(cmd *cobra.Command) (source app.Source, err error) {
	source = w.Source
	source.Reading.Stdin = cmd.InOrStdin()
	switch {
	case w.scenario != "" && w.answersPath != "", len(w.Logs) > 0 && w.scenario+w.answersPath != "":
		return source, badinput.Errorf("--scenario, --answers and --log each name a whole workload; keep one")
	case w.scenario != "":
		source.Answers, err = trait.Scenario(w.scenario)
	case w.answersPath != "":
		source.Answers, err = trait.LoadAnswers(w.answersPath)
		source.Saved, source.SavedPath = source.Answers, w.answersPath
	}
	if err != nil {
		return source, err
	}
	source.Answers = source.Answers.With(nil)
	for _, name := range w.fields {
		if flag := cmd.Flags().Lookup(name); flag.Changed {
			source.Answers[name] = flag.Value.String()
		}
	}
	if w.maxReads != "" {
		reads, err := units.Count(w.maxReads)
		if err != nil || reads < 1 {
			return source, badinput.Errorf("--max-reads: %q is not a count; give one such as 20M", w.maxReads)
		}
		source.Reading.MaxReads = int(reads)
	}
	return source, nil
}

func (w *workloadFlags) load(cmd *cobra.Command) (*app.Workload, error) {
	source, err := w.source(cmd)
	if err != nil {
		return nil, err
	}
	return source.Load(cmd.Context())
}

package app

import (
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"cacheadvisor/internal/report"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/workload"
)

func (w *Workload) name() string {
	number := trait.ScenarioNumber(w.Setup.Traits)
	switch {
	case len(w.Logs) > 1:
		return fmt.Sprintf("%s and %d more", filepath.Base(w.Logs[0]), len(w.Logs)-1)
	case len(w.Logs) == 1 && w.Logs[0] == "-":
		return "standard input"
	case len(w.Logs) == 1:
		return filepath.Base(w.Logs[0])
	case number > 0:
		return fmt.Sprintf("scenario S%d", number)
	}
	return "your workload"
}

// command writes the command line that repeats a request about this workload.
func (w *Workload) command(name string, extra ...string) string {
	args, answers := strings.Fields("cacheadvisor "+name), w.Setup.Answers()
	if number := trait.ScenarioNumber(w.Setup.Traits); number > 0 {
		args, answers = append(args, "--scenario", fmt.Sprintf("S%d", number)), w.cacheAnswers()
	}
	// Measured traits are thousands of digits, so the file that holds them is named instead.
	if workload.IsMeasured(w.Saved["recency"]) || workload.IsMeasured(w.Saved["popularity"]) {
		args, answers = append(args, "--answers", w.SavedPath), w.Answers.With(nil)
		maps.DeleteFunc(answers, func(name, text string) bool { return w.Saved[name] == text })
	}
	if len(w.Logs) > 0 {
		args = append(args, w.logFlags()...)
	}
	if name != "advise" {
		ofAdvice := []string{"metric", "among", "target", "origin-price", "disk-price", "currency", "shield"}
		for _, field := range ofAdvice {
			delete(answers, field)
		}
	}
	args = append(append(args, answers.Flags()...), extra...)
	for i, arg := range args {
		args[i] = quote(arg)
	}
	return strings.Join(args, " ")
}

func (w *Workload) cacheAnswers() trait.Answers {
	setup := w.Setup
	setup.Objects = 0
	return setup.Answers()
}

func (w *Workload) logFlags() (args []string) {
	add := func(flag string, values ...string) {
		for _, value := range values {
			if value != "" {
				args = append(args, "--"+flag, value)
			}
		}
	}
	add("log", w.Logs...)
	for _, name := range ofLog {
		add(name, w.Answers[name])
	}
	add("log-format", w.Reading.Format)
	add("columns", w.Reading.Columns)
	add("date-order", w.Reading.DateOrder)
	add("encoding", w.Reading.Encoding)
	add("keep-param", w.Reading.KeepParams...)
	add("drop-param", w.Reading.DropParams...)
	if w.Reading.MaxReads > 0 {
		add("max-reads", strconv.Itoa(w.Reading.MaxReads))
	}
	return args
}

var plainWord = regexp.MustCompile(`^[\w%+,./:@-][\w%+,./:=@-]*$`)

// quote makes one word for a POSIX shell.
func quote(arg string) string {
	switch {
	case plainWord.MatchString(arg):
		return arg
	case report.Printable(arg) == arg:
		return "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
	}
	escaped := strconv.Quote(arg)
	return "$'" + strings.ReplaceAll(escaped[1:len(escaped)-1], "'", `\'`) + "'"
}

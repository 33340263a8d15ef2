package tui

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"cacheadvisor/internal/app"
	"cacheadvisor/internal/report"
	"cacheadvisor/internal/safefile"
)

// An export is a kind of file that the advice can be written to.
type export struct {
	prompt, help, fallback string
	// plan checks the path, and returns what writes it.
	plan func(path string) (write func() error, err error)
}

func reportExport(advice *report.Recommendation) export {
	e := export{prompt: "Export to which file?", fallback: "cache-advice.html",
		help: "The ending picks the format: .html, .md, .txt, .json, .toml or .csv."}
	if advice.Config != nil {
		e.help += " With .conf you get the configuration for " + advice.Config.Policy + "."
	}
	e.plan = func(path string) (func() error, error) {
		if !slices.Contains([]string{".conf", ".config", ".vcl"}, strings.ToLower(filepath.Ext(path))) {
			format, err := report.FormatFor("", path)
			return func() error { return advice.Report().Save(path, format) }, err
		}
		return configExport(advice).plan(path)
	}
	return e
}

func configExport(advice *report.Recommendation) export {
	e := export{prompt: "Write the configuration to which file?"}
	if advice.Config == nil {
		e.plan = func(string) (func() error, error) { return nil, errNoConfig }
		return e
	}
	proxy, _, _ := strings.Cut(advice.Config.Policy, ":")
	e.fallback = proxy + ".conf"
	if proxy == "varnish" {
		e.fallback = "varnish.vcl"
	}
	e.help = "It is for " + advice.Config.Policy + ". Read its comments, and put in your origin's address."
	e.plan = func(path string) (func() error, error) {
		return func() error { return safefile.WriteBytes(path, []byte(advice.Config.Text())) }, nil
	}
	return e
}

var errNoConfig = errors.New("this advice has no configuration; " +
	"answer that a stock proxy, or anything, will run the cache")

func answersExport(workload *app.Workload) export {
	return export{prompt: "Save the answers to which file?", fallback: "answers.toml",
		help: "Open it here again, or pass it to a command with --answers.",
		plan: func(path string) (func() error, error) {
			return func() error { return safefile.WriteBytes(path, workload.AllAnswers().TOML()) }, nil
		}}
}

// prepare also reports whether writing would replace a file.
func (e export) prepare(path string, logs []string) (write func() error, exists bool, err error) {
	if err := safefile.CheckPath(path, logs...); err != nil {
		return nil, false, err
	}
	write, err = e.plan(path)
	_, missing := os.Lstat(path)
	return write, missing == nil, err
}

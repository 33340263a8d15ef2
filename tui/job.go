package tui

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/app"
	"cacheadvisor/internal/report"
)

// A job works towards the advice for one set of answers: it loads the workload,
// estimates, and confirms. Other answers cancel it and start the next.
type job struct {
	ctx    context.Context
	cancel context.CancelFunc
	source app.Source
	// doing is empty once the job has ended.
	doing    string
	workload *app.Workload
	advice   *report.Recommendation
	err      error
	// earlier stays on the screen for the moment until there is advice, so that it does not flicker.
	earlier *report.Recommendation
}

// A progress is the end of one stage of the job with this context.
type progress struct {
	ctx       context.Context
	workload  *app.Workload
	advice    *report.Recommendation
	confirmed bool
	err       error
}

func (a *questionnaire) start() tea.Cmd {
	source, last := a.form.source(), a.job
	sameLog := slices.Equal(source.Logs, last.source.Logs)
	if sameLog && maps.Equal(source.Answers, last.source.Answers) && last.err == nil {
		return nil
	}
	last.cancel()
	ctx, cancel := context.WithCancel(a.ctx)
	earlier := cmp.Or(last.advice, last.earlier)
	a.job = job{ctx: ctx, cancel: cancel, source: source, doing: "estimating", earlier: earlier}
	load := func() (*app.Workload, error) { return source.Load(ctx) }
	if source.Logs != nil {
		if last.workload != nil && readsAlike(source, last.source) {
			a.job.workload = last.workload
			load = func() (*app.Workload, error) { return last.workload.With(source.Answers) }
		} else {
			a.job.doing, a.job.earlier = "reading the log", nil
		}
	}
	return tea.Batch(a.spinner.Tick, func() tea.Msg {
		workload, err := load()
		if err != nil {
			return progress{ctx: ctx, err: err}
		}
		// Without an estimate, the simulation still answers, or says what is wrong.
		estimate, _ := workload.Advise(ctx, app.Question{Quick: true})
		return progress{ctx: ctx, workload: workload, advice: estimate}
	})
}

// readsAlike reports whether reading the logs of both sources would give the same trace.
func readsAlike(a, b app.Source) bool {
	return slices.Equal(a.Logs, b.Logs) &&
		a.Answers["bitrate"] == b.Answers["bitrate"] &&
		a.Answers["video-size"] == b.Answers["video-size"]
}

func (a *questionnaire) advance(p progress) tea.Cmd {
	j := &a.job
	if p.ctx != j.ctx {
		return nil
	}
	j.doing, j.earlier = "", nil
	j.workload, j.err = p.workload, p.err
	if p.advice != nil {
		j.advice = p.advice
	}
	_, waiting := a.screen.(*resultScreen)
	logFailed := p.workload == nil && a.form.fromLog()
	if waiting && logFailed {
		a.ask(1, false).problem = p.err
	}
	if p.err != nil || p.confirmed {
		return nil
	}
	j.doing = "this is an estimate; confirming it by simulation"
	return func() tea.Msg {
		advice, err := p.workload.Advise(p.ctx, app.Question{})
		return progress{p.ctx, p.workload, advice, true, err}
	}
}

func (j job) status() string {
	a := j.advice
	switch {
	case a == nil || j.err != nil:
		return "not confirmed"
	case a.Basis == advisor.Replayed:
		return "replayed from " + report.Printable(a.Subject.Name)
	case a.Overturned:
		return fmt.Sprintf("simulated on %d seeds, which overturned the estimate", a.Seeds)
	case a.FirstEstimate != a.Recommended:
		return fmt.Sprintf("simulated on %d seeds", a.Seeds)
	default:
		return fmt.Sprintf("confirmed by simulation on %d seeds", a.Seeds)
	}
}

func (j job) shown() *report.Recommendation { return cmp.Or(j.advice, j.earlier) }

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
	"cacheadvisor/internal/progress"
	"cacheadvisor/internal/report"
)

// A job works towards the advice for one set of answers: it loads the workload,
// estimates, and confirms. Other answers cancel it and start the next.
type job struct {
	ctx    context.Context
	cancel context.CancelFunc
	source app.Source
	// assumed holds what stands in for the answers that the user did not know.
	assumed []assumption
	// doing is empty once the job has ended.
	doing    string
	meter    *progress.Meter
	workload *app.Workload
	advice   *report.Recommendation
	err      error
	// earlier stays on the screen for the moment until there is advice, so that it does not flicker.
	earlier *report.Recommendation
}

// A stageEnd is the end of one stage of the job with this context.
type stageEnd struct {
	ctx       context.Context
	workload  *app.Workload
	advice    *report.Recommendation
	confirmed bool
	err       error
}

func (a *questionnaire) start() tea.Cmd {
	source, assumed, last := a.form.source(), a.form.assumptions(), a.job
	isSame := slices.Equal(source.Logs, last.source.Logs) && maps.Equal(source.Answers, last.source.Answers) &&
		slices.Equal(assumed, last.assumed)
	if isSame && last.err == nil {
		return nil
	}
	last.cancel()
	ctx, cancel := context.WithCancel(a.ctx)
	a.job = job{ctx: ctx, cancel: cancel, source: source, assumed: assumed, doing: "estimating", earlier: last.shown()}
	log := a.form.log
	if source.Logs != nil && !log.serves(source) {
		a.job.doing, a.job.earlier = "reading the log again", nil
	}
	watched, meter := progress.Watch(ctx, a.job.doing)
	a.job.meter = meter
	return tea.Batch(a.spinner.Tick, func() tea.Msg {
		workload, err := log.load(watched, source)
		if err != nil {
			return stageEnd{ctx: ctx, err: err}
		}
		// Without an estimate, the simulation still answers, or says what is wrong.
		estimate, _ := advise(ctx, workload, app.Question{Quick: true}, assumed)
		return stageEnd{ctx: ctx, workload: workload, advice: estimate}
	})
}

// advise puts the questionnaire's assumptions with the others, so that every report states them.
func advise(
	ctx context.Context, workload *app.Workload, q app.Question, assumed []assumption,
) (*report.Recommendation, error) {
	advice, err := workload.Advise(ctx, q)
	if err != nil {
		return nil, err
	}
	for _, one := range slices.Backward(assumed) {
		advice.Subject.Assumptions = slices.Insert(advice.Subject.Assumptions, 0, one.sentence())
	}
	return advice, nil
}

func (a *questionnaire) advance(p stageEnd) tea.Cmd {
	j := &a.job
	if p.ctx != j.ctx {
		return nil
	}
	j.doing, j.earlier = "", nil
	j.workload, j.err = p.workload, p.err
	if p.advice != nil {
		j.advice = p.advice
	}
	if p.workload != nil && slices.Equal(p.workload.Logs, []string{a.form.log.path}) {
		a.form.log.workload = p.workload
	}
	if p.err != nil || p.confirmed {
		return nil
	}
	j.doing = "an estimate; confirming by simulation"
	if j.advice == nil {
		j.doing = "simulating"
	}
	watched, meter := progress.Watch(p.ctx, j.doing)
	j.meter = meter
	assumed := j.assumed
	return func() tea.Msg {
		advice, err := advise(watched, p.workload, app.Question{}, assumed)
		return stageEnd{p.ctx, p.workload, advice, true, err}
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

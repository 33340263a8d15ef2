package tui

import (
	"context"

	tea "github.com/charmbracelet/bubbletea"

	"cacheadvisor/internal/progress"
)

// A readingScreen waits for a log, and then asks the question at next.
type readingScreen struct {
	next   int
	cancel context.CancelFunc
	meter  *progress.Meter
	// typedAhead holds the keys that were meant for that question.
	typedAhead []tea.KeyMsg
}

// A logRead is the end of the reading that a screen waits for.
type logRead struct {
	screen *readingScreen
	log    logReading
	err    error
}

// proceed asks a question, after reading the log if it needs that.
func (a *questionnaire) proceed(at int) tea.Cmd {
	if !a.form.mustReadBefore(at) {
		a.ask(at, false)
		return nil
	}
	ctx, cancel := context.WithCancel(a.ctx)
	ctx, meter := progress.Watch(ctx, "reading the log")
	s, known, source := &readingScreen{next: at, cancel: cancel, meter: meter}, a.form.log, a.form.logSource()
	a.screen = s
	return tea.Batch(a.spinner.Tick, func() tea.Msg {
		defer cancel()
		log, err := known.read(ctx, source)
		return logRead{s, log, err}
	})
}

func (a *questionnaire) takeLog(read logRead) tea.Cmd {
	if a.screen != read.screen {
		return nil
	}
	next, problem := a.form.takeLog(read.log, read.err, read.screen.next)
	a.ask(next, false)
	if asking, ok := a.screen.(*askScreen); ok {
		asking.problem = problem
	}
	if read.err != nil {
		return nil
	}
	var cmds []tea.Cmd
	for _, key := range read.screen.typedAhead {
		cmds = append(cmds, a.press(key))
	}
	return tea.Batch(cmds...)
}

func (s *readingScreen) key(a *questionnaire, key tea.KeyMsg) tea.Cmd {
	if key.Type == tea.KeyEsc {
		s.cancel()
		a.ask(s.next-1, false)
	} else {
		s.typedAhead = append(s.typedAhead, key)
	}
	return nil
}

func (s *readingScreen) keys(*questionnaire) []string { return []string{"esc stop", "ctrl+c quit"} }

func (s *readingScreen) view(a *questionnaire, _ int) string {
	return wrapped(faint, "", "Reading "+a.form.log.path+"…", a.textWidth())
}

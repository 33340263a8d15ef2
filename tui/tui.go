// Package tui is the questionnaire and the result screen. It has three parts.
//
// A form knows what is asked, what was typed and what that means, but nothing of
// terminals, so the line-by-line prompts for dumb terminals use it too. A screen
// is a small value that handles keys and draws itself. A job turns the answers
// into advice in the background, first an estimate and then a simulation, so
// that no key ever waits for it. The questionnaire holds one of each.
package tui

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/charmbracelet/bubbles/spinner"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"cacheadvisor/internal/progress"
	"cacheadvisor/internal/report"
)

// Run asks the questions on a terminal, shows the advice, and on leaving prints
// the verdict and the command that repeats it. Ctrl-C gives context.Canceled.
func Run(ctx context.Context, in io.Reader, out io.Writer) error {
	if os.Getenv("TERM") == "dumb" {
		return runPlain(ctx, in, out)
	}
	a := newApp(ctx)
	program := tea.NewProgram(a,
		tea.WithContext(ctx), tea.WithInput(in), tea.WithOutput(out),
		tea.WithAltScreen(), tea.WithoutSignalHandler())
	_, err := program.Run()
	a.job.cancel()
	if a.job.advice != nil {
		fmt.Fprintln(out, a.farewell())
	}
	if errors.Is(err, tea.ErrInterrupted) || ctx.Err() != nil {
		return context.Canceled
	}
	return err
}

// farewell is what stays on the terminal. Its commands are not wrapped, so that they can be copied.
func (a *questionnaire) farewell() string {
	advice, width := a.job.advice, max(a.width, 40)
	var parts []string
	for _, part := range advice.VerdictParts() {
		parts = append(parts, report.Wrap("", part, width))
		if part == advice.Today() && advice.ConfigCommand != "" {
			parts = append(parts, "Next, print its configuration:\n  "+report.Printable(advice.ConfigCommand))
		}
	}
	for _, assumed := range a.job.assumed {
		parts = append(parts, report.Wrap("", assumed.sentence(), width))
	}
	if a.job.doing != "" || a.job.err != nil {
		parts = append(parts, "This is an estimate, which no simulation has confirmed.")
	}
	return strings.Join(append(parts, "To repeat this:\n  "+report.Printable(advice.Command)), "\n\n")
}

// A screen draws a body of at most the given lines, and names its keys.
type screen interface {
	key(a *questionnaire, key tea.KeyMsg) tea.Cmd
	view(a *questionnaire, lines int) (body string)
	keys(a *questionnaire) []string
}

type questionnaire struct {
	ctx           context.Context
	form          *form
	screen        screen
	job           job
	spinner       spinner.Model
	width, height int
	// notice is shown in the title until the next key.
	notice string
}

func newApp(ctx context.Context) *questionnaire {
	a := &questionnaire{
		ctx:     ctx,
		form:    newForm(),
		job:     job{cancel: func() {}},
		spinner: spinner.New(spinner.WithSpinner(spinner.MiniDot)),
		width:   80,
		height:  24,
	}
	a.ask(0, false)
	return a
}

func (a *questionnaire) Init() tea.Cmd { return nil }

func (a *questionnaire) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var cmd tea.Cmd
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		if msg.Width > 0 && msg.Height > 0 {
			a.width, a.height = msg.Width, msg.Height
		}
	case tea.KeyMsg:
		cmd = a.press(msg)
	case stageEnd:
		cmd = a.advance(msg)
	case logRead:
		cmd = a.takeLog(msg)
	case spinner.TickMsg:
		_, isReading := a.screen.(*readingScreen)
		if a.job.doing != "" || isReading {
			a.spinner, cmd = a.spinner.Update(msg)
		}
	}
	return a, cmd
}

// press passes on keys that arrived together one by one, unless they were pasted.
func (a *questionnaire) press(key tea.KeyMsg) tea.Cmd {
	if key.Type == tea.KeyCtrlC {
		return tea.Interrupt
	}
	if key.Type == tea.KeyCtrlJ { // Enter, when typed before the terminal was set up
		key.Type = tea.KeyEnter
	}
	a.notice = ""
	if key.Type != tea.KeyRunes || key.Paste {
		return a.screen.key(a, key)
	}
	var cmds []tea.Cmd
	for _, r := range key.Runes {
		cmds = append(cmds, a.screen.key(a, tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}, Alt: key.Alt}))
	}
	return tea.Batch(cmds...)
}

// textWidth leaves a margin, and keeps lines short enough to read.
func (a *questionnaire) textWidth() int { return max(10, min(a.width-2, 110)) }

func (a *questionnaire) View() string {
	footer := keyHelp(a.screen.keys(a), a.width-2)
	room := max(1, a.height-2-len(footer))
	body := strings.Split(a.screen.view(a, room), "\n")
	body = append(body, make([]string, max(0, room-len(body)))...)[:room]
	lines := append(append([]string{a.title(), ""}, body...), footer...)
	for i, line := range lines {
		lines[i] = ansi.Truncate(" "+line, a.width, "…")
	}
	return strings.Join(lines, "\n")
}

func (a *questionnaire) title() string {
	title := accent.Bold(true).Render("cacheadvisor") + "  "
	asking, isAsking := a.screen.(*askScreen)
	_, isOnOptions := a.screen.(*optionsScreen)
	reading, isReading := a.screen.(*readingScreen)
	switch {
	case a.notice != "":
		return title + good.Render(report.Printable(a.notice))
	case isAsking && asking.at > 0:
		count := a.form.firstOptional() - 1
		done := strings.Repeat("●", asking.at)
		left := strings.Repeat("○", count-asking.at)
		return title + accent.Render(done) + faint.Render(fmt.Sprintf("%s  %d of %d", left, asking.at, count))
	case isOnOptions:
		return title + faint.Render("the last page")
	case isReading:
		return title + a.busy("reading the log", reading.meter)
	case isAsking || a.job.ctx == nil:
		return title + faint.Render("choose a policy and a size for a video cache")
	case a.job.doing != "":
		return title + a.busy(a.job.doing, a.job.meter)
	}
	return title + faint.Render(a.job.status())
}

func (a *questionnaire) busy(doing string, meter *progress.Meter) string {
	if left := meter.Left(); left != "" {
		doing += ", " + left
	}
	return accent.Render(a.spinner.View()) + " " + faint.Render(doing)
}

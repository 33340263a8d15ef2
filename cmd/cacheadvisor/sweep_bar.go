package main

import (
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/mattn/go-isatty"
	"github.com/spf13/cobra"

	"cacheadvisor/internal/progress"
	"cacheadvisor/internal/units"
	"cacheadvisor/sweep"
)

// A sweepBar shows progress: one line that is redrawn on a terminal, and
// elsewhere a line now and then, which keeps logs short.
type sweepBar struct {
	cmd      *cobra.Command
	terminal bool
	shown    time.Time
	// width is that of the bar on the screen; 0 if there is none.
	width int
}

func newSweepBar(cmd *cobra.Command) *sweepBar {
	file, isFile := cmd.ErrOrStderr().(*os.File)
	return &sweepBar{cmd: cmd, terminal: isFile && isatty.IsTerminal(file.Fd())}
}

func (b *sweepBar) show(p sweep.Progress) {
	const cells = 24
	since := time.Since(b.shown)
	switch {
	case b.shown.IsZero():
		tell(b.cmd, "%s", sweepSize(p))
	case b.terminal && since > 100*time.Millisecond:
		filled := int(p.Share * cells)
		line := fmt.Sprintf("[%s%s] %s", strings.Repeat("#", filled), strings.Repeat("-", cells-filled), sweepState(p))
		fmt.Fprintf(b.cmd.ErrOrStderr(), "\r%-*s", b.width, line)
		b.width = len(line)
	case since > 15*time.Second:
		tell(b.cmd, "%s", sweepState(p))
	default:
		return
	}
	b.shown = time.Now()
}

func (b *sweepBar) note(text string) {
	b.clear()
	tell(b.cmd, "%s", text)
}

func (b *sweepBar) clear() {
	if b.width > 0 {
		fmt.Fprintf(b.cmd.ErrOrStderr(), "\r%*s\r", b.width, "")
		b.width = 0
	}
}

func sweepSize(p sweep.Progress) string {
	text := fmt.Sprintf("Jobs: %s. Simulations: %s. Views to replay: %s.",
		units.ShowCount(p.Jobs), units.ShowCount(p.Simulations), units.ShowCount(p.Views))
	if p.Done > 0 {
		text += fmt.Sprintf(" Jobs done before: %s.", units.ShowCount(p.Done))
	}
	if p.Left > 0 {
		text += " Expect about " + progress.Roughly(p.Left) + "."
	}
	return text
}

func sweepState(p sweep.Progress) string {
	return fmt.Sprintf("%d%%, %s of %s jobs, %s left",
		int(100*p.Share), units.ShowCount(p.Done), units.ShowCount(p.Jobs), progress.Roughly(p.Left))
}

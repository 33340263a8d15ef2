package main

import (
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/charmbracelet/x/term"
	"github.com/spf13/cobra"

	"cacheadvisor/internal/progress"
)

func onTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(file.Fd())
}

// showProgress follows the work of the command's context on a terminal until stop is called, and then wipes its line.
func showProgress(cmd *cobra.Command, what string) (stop func()) {
	out, unwatched := cmd.ErrOrStderr(), cmd.Context()
	if !onTerminal(out) || os.Getenv("TERM") == "dumb" {
		return func() {}
	}
	ctx, meter := progress.Watch(unwatched, what)
	cmd.SetContext(ctx)
	done := make(chan struct{})
	var shown sync.WaitGroup
	shown.Go(func() {
		for {
			select {
			case <-done:
				fmt.Fprint(out, "\r\x1b[K")
				return
			case <-time.After(300 * time.Millisecond):
				fmt.Fprintf(out, "\r%s\x1b[K", meter.Status())
			}
		}
	})
	return sync.OnceFunc(func() {
		close(done)
		shown.Wait()
		cmd.SetContext(unwatched)
	})
}

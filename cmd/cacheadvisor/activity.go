package main

import (
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/charmbracelet/x/term"
	"github.com/spf13/cobra"
)

func onTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(file.Fd())
}

// showActivity counts the seconds on a terminal until stop is called, and then wipes its line.
func showActivity(cmd *cobra.Command, what string) (stop func()) {
	out := cmd.ErrOrStderr()
	if !onTerminal(out) || os.Getenv("TERM") == "dumb" {
		return func() {}
	}
	done, started := make(chan struct{}), time.Now()
	var shown sync.WaitGroup
	shown.Go(func() {
		for {
			select {
			case <-done:
				fmt.Fprint(out, "\r\x1b[K")
				return
			case <-time.After(300 * time.Millisecond):
				fmt.Fprintf(out, "\r%s… %.0f s", what, time.Since(started).Seconds())
			}
		}
	})
	return sync.OnceFunc(func() {
		close(done)
		shown.Wait()
	})
}

// Command cacheadvisor recommends a cache policy for a video workload.
//
// Each command has a file with the same three parts: a struct that its flags
// fill, a constructor that declares them, and a run method. That method checks
// the flags before any slow work, makes its call, mostly to package app, and
// writes the report. Commands share workloadFlags to name a workload, and output
// for --format and -o.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/report"
	"cacheadvisor/internal/termguard"
)

const (
	exitFailed      = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

func main() {
	termguard.Restore()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// run is the one place that turns errors into messages and exit codes.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := newRootCommand()
	root.SetArgs(append([]string{}, args...))
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	started := false // what fails before a command starts is its usage
	root.PersistentPreRun = func(*cobra.Command, []string) { started = true }
	command, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return 0
	case ctx.Err() != nil || errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "cacheadvisor: interrupted")
		return exitInterrupted
	}
	fmt.Fprintln(stderr, "cacheadvisor:", report.PrintableLines(err.Error()))
	if !started {
		fmt.Fprintf(stderr, "See `%s --help`.\n", command.CommandPath())
	}
	if !started || badinput.Is(err) {
		return exitBadInput
	}
	return exitFailed
}

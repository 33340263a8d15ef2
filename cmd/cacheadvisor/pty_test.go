//go:build unix

package main

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"reflect"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/charmbracelet/x/term"
	"github.com/creack/pty"
)

// A silent terminal answers no query, as many do not.
type silentTerminal struct {
	*testing.T
	keys, tty *os.File
	command   *exec.Cmd
	output    chan string
	seen      string
}

func startOnTerminal(t *testing.T, env ...string) *silentTerminal {
	keys, tty, err := pty.Open()
	if err != nil {
		t.Skip("no pseudo-terminal:", err)
	}
	command := exec.CommandContext(t.Context(), "cacheadvisor")
	s := &silentTerminal{T: t, keys: keys, tty: tty, command: command, output: make(chan string, 1<<12)}
	s.command.Env, s.command.Dir = append(env, "HOME="+t.TempDir(), "GOCOVERDIR="+t.TempDir()), t.TempDir()
	s.command.Stdin, s.command.Stdout, s.command.Stderr = tty, tty, tty
	s.command.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	t.Cleanup(func() { _, _ = keys.Close(), tty.Close() })
	go func() {
		for buffer := make([]byte, 4096); ; {
			n, err := keys.Read(buffer)
			if err != nil {
				return
			}
			s.output <- string(buffer[:n])
		}
	}()
	return s
}

func (s *silentTerminal) typeUntil(keys, want string) {
	s.Helper()
	from := len(s.seen)
	if _, err := io.WriteString(s.keys, keys); err != nil {
		s.Fatal(err)
	}
	for !strings.Contains(s.seen[from:], want) {
		select {
		case more := <-s.output:
			s.seen += more
		case <-time.After(2 * time.Minute):
			s.Fatalf("no %q in %q", want, s.seen)
		}
	}
}

func (s *silentTerminal) exitCode() int {
	if exit, ok := errors.AsType[*exec.ExitError](s.command.Wait()); ok {
		return exit.ExitCode()
	}
	return 0
}

func TestStartsWithoutAskingTheTerminalAndRestoresItOnCtrlC(t *testing.T) {
	s := startOnTerminal(t, "TERM=xterm-256color")
	before, err := term.GetState(s.tty.Fd())
	if err != nil {
		t.Fatal(err)
	}
	if err := s.command.Start(); err != nil {
		t.Fatal(err)
	}
	s.typeUntil("", "Film library")
	// The 5 s stall is the wait for an answer to this query.
	if strings.Contains(s.seen, "\x1b]11;?") || !strings.Contains(s.seen, "38;5;") {
		t.Errorf("want colour, and no query for the background: %q", s.seen)
	}
	s.typeUntil("\x03", "interrupted")
	code := s.exitCode()
	after, _ := term.GetState(s.tty.Fd())
	modesChanged := after != nil && !reflect.DeepEqual(before, after)
	screenRestored := strings.Contains(s.seen, "\x1b[?1049l") && strings.Contains(s.seen, "\x1b[?25h")
	if code != exitInterrupted || modesChanged || !screenRestored {
		t.Errorf("exit %d, and the terminal was not restored: %q", code, s.seen)
	}
}

func TestLeavingPrintsTheVerdictWithoutColourIfAsked(t *testing.T) {
	s := startOnTerminal(t, "TERM=xterm-256color", "NO_COLOR=1")
	if err := s.command.Start(); err != nil {
		t.Fatal(err)
	}
	s.typeUntil("", "Film library")
	s.typeUntil("\r50"+strings.Repeat("\r", 13), "against cache size")
	s.typeUntil("q", "cacheadvisor advise --objects 50 ")
	_, farewell, _ := strings.Cut(s.seen, "\x1b[?1049l")
	if !strings.Contains(farewell, "cacheadvisor config ") || !strings.Contains(farewell, `assumed for "cache size"`) {
		t.Errorf("want the next command and the assumed size: %q", farewell)
	}
	code := s.exitCode()
	if code != 0 || strings.Contains(s.seen, "38;5;") {
		t.Errorf("exit %d: %q", code, s.seen)
	}
}

func TestADumbTerminalGetsPlainPrompts(t *testing.T) {
	s := startOnTerminal(t, "TERM=dumb")
	if err := s.command.Start(); err != nil {
		t.Fatal(err)
	}
	s.typeUntil("2\n", "How many different videos")
	s.typeUntil("\x03", "interrupted")
	code := s.exitCode()
	if code != exitInterrupted || strings.Contains(s.seen, "\x1b") {
		t.Errorf("exit %d: %q", code, s.seen)
	}
}

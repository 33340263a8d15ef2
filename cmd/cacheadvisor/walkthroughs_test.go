// The race detector would make these full-size examples take many minutes.
//go:build unix && !race

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	shellBlock = regexp.MustCompile("(?s)```sh\n(.*?)```")
	// An answer is the code that its cell starts with. Any other cell stands for Enter alone.
	answerRow     = regexp.MustCompile("(?m)^\\| (.+?) \\| (?:`(.+?)`|Nothing)")
	configCommand = regexp.MustCompile(`(?m)^ +(cacheadvisor config [^\r\n]+)`)
)

func TestWalkthroughs(t *testing.T) {
	if testing.Short() {
		t.Skip("it simulates full-size workloads")
	}
	page, err := os.ReadFile("../../docs/walkthroughs.md")
	if err != nil {
		t.Fatal(err)
	}
	sections := strings.Split(string(page), "\n## ")[1:]
	if len(sections) != 3 {
		t.Fatalf("%d walk-throughs", len(sections))
	}
	for _, section := range sections {
		title, _, _ := strings.Cut(section, "\n")
		t.Run(title, func(t *testing.T) {
			t.Parallel()
			walkThrough(t, section)
		})
	}
}

func walkThrough(t *testing.T, section string) {
	s := startOnTerminal(t, "TERM=xterm-256color", "NO_COLOR=1")
	if err := os.CopyFS(filepath.Join(s.command.Dir, "examples"), os.DirFS("../../examples")); err != nil {
		t.Fatal(err)
	}
	shell := func(command string) string {
		sh := exec.CommandContext(t.Context(), "sh", "-c", command)
		sh.Dir, sh.Env, sh.Stderr = s.command.Dir, append(os.Environ(), s.command.Env...), t.Output()
		sh.Env = append(sh.Env, "XDG_CONFIG_HOME=")
		out, err := sh.Output()
		if err != nil {
			t.Fatalf("%s: %v", command, err)
		}
		return string(out)
	}

	command := shellBlock.FindStringSubmatch(section)[1]
	advice := shell(command)
	decision, _, _ := strings.Cut(advice, "\n\n")
	next := configCommand.FindStringSubmatch(advice)
	if !strings.HasPrefix(decision, "Run ") || !strings.Contains(inOneLine(decision), "That saves") || next == nil {
		t.Fatalf("want a decision that saves traffic, and the next command:\n%s", advice)
	}
	config := shell(next[1])

	lastTitle := " seeds"
	if strings.Contains(command, "--log") {
		lastTitle = "replayed from"
	}
	if err := s.command.Start(); err != nil {
		t.Fatal(err)
	}
	keys := ""
	for _, row := range answerRow.FindAllStringSubmatch(section, -1) {
		s.typeUntil(keys, row[1])
		keys = row[2] + "\r"
	}
	s.typeUntil(keys, lastTitle)
	s.typeUntil("wcache.conf\r", "Wrote cache.conf")
	s.typeUntil("q", "To repeat this")
	_, farewell, _ := strings.Cut(s.seen, "\x1b[?1049l")
	if s.exitCode() != 0 || !strings.Contains(inOneLine(farewell), inOneLine(decision)) {
		t.Errorf("by flags:\n%s\nby the questionnaire:\n%s", decision, farewell)
	}
	written, _ := os.ReadFile(filepath.Join(s.command.Dir, "cache.conf"))
	if config == "" || string(written) != config {
		t.Errorf("by flags:\n%s\nby the questionnaire:\n%s", config, written)
	}
}

func inOneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

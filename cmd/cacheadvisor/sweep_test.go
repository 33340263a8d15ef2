package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"

	"cacheadvisor/sweep"
)

func expectOfSweep(t *testing.T, arguments string, code int, want string) string {
	t.Helper()
	var out strings.Builder
	got := run(t.Context(), strings.Fields("sweep "+arguments), strings.NewReader(""), &out, &out)
	if got != code || !strings.Contains(out.String(), want) {
		t.Fatalf("sweep %s: exit %d, want %d and %q in\n%s", arguments, got, code, want, &out)
	}
	return out.String()
}

func TestSweepOfACopiedGrid(t *testing.T) {
	t.Chdir(t.TempDir())
	grid := expectOfSweep(t, "study --print", 0, "S1-S64")
	grid = strings.NewReplacer("S1-S64", "S1-S2", "[1, 2, 3]", "[1]").Replace(grid)
	if err := os.WriteFile("mine.toml", []byte(grid), 0o644); err != nil {
		t.Fatal(err)
	}
	expectOfSweep(t, "mine.toml --dry-run", 0, "Jobs: 2. Simulations: 64. Views to replay: 640,000.")
	expectOfSweep(t, "mine.toml -o out --shard 2/2", 0, "Shard 2/2 is done")
	expectOfSweep(t, "out", 0, "Jobs done before: 1.")
	table, err := os.ReadFile(filepath.Join("out", "results.csv"))
	if err != nil || strings.Count(string(table), "\n") != 1+64 {
		t.Errorf("%v:\n%s", err, table)
	}
	expectOfSweep(t, "study -o out", exitBadInput, "another grid")
	expectOfSweep(t, "study -o mine.toml", exitBadInput, "cannot make the folder")
}

func TestSweepUsage(t *testing.T) {
	t.Chdir(t.TempDir())
	for arguments, want := range map[string]string{
		"":                          "name one grid",
		"study":                     "with -o",
		"study -o out --shard 3":    "such as 3/16",
		"study -o out --shard 0/16": "count from 1/N",
		"study -o out --shards 4":   "does not go with --engine local",
		"study -o out --engine slurm --shard 1/2": "does not go with --engine slurm",
		"study -o out --engine pbs":               "not local or slurm",
		"study -o out --workers -1":               "--workers",
	} {
		expectOfSweep(t, arguments, exitBadInput, want)
	}
	if _, err := os.Stat("out"); err == nil {
		t.Error("a refused command left a folder")
	}
}

func TestSweepBar(t *testing.T) {
	const size = "Jobs: 8. Simulations: 80. Views to replay: 8,000. Jobs done before: 2. Expect about 3 minutes.\n"
	const state = "25%, 2 of 8 jobs, 3 minutes left"
	const drawn = "[######------------------] " + state
	cases := []struct {
		terminal bool
		want     string
	}{
		{false, state + "\n"},
		{true, "\r" + drawn + "\r" + strings.Repeat(" ", len(drawn)) + "\r"},
	}
	for _, c := range cases {
		var out strings.Builder
		bar := &sweepBar{cmd: new(cobra.Command), terminal: c.terminal}
		bar.cmd.SetErr(&out)
		progress := sweep.Progress{Done: 2, Jobs: 8, Simulations: 80, Views: 8000, Share: 0.25, Left: 170 * time.Second}
		bar.show(progress)
		bar.shown = bar.shown.Add(-time.Minute)
		bar.show(progress)
		bar.clear()
		if out.String() != size+c.want {
			t.Errorf("got %q", &out)
		}
	}
}

//go:build unix

package sweep

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"cacheadvisor/internal/badinput"
)

// standIns replaces Slurm's commands with scripts that run the given lines, and
// returns a function that lists their calls.
func standIns(t *testing.T, sbatch, squeue string) (calls func() string) {
	bin := t.TempDir()
	for name, body := range map[string]string{"sbatch": sbatch, "squeue": squeue, "scancel": ""} {
		put(t, bin, name, []byte("#!/bin/sh\necho "+name+` "$@" >>"$CALLS"`+"\n"+body+"\n"))
	}
	t.Setenv("PATH", bin)
	t.Setenv("CALLS", filepath.Join(bin, "calls"))
	tick = time.Millisecond
	t.Cleanup(func() { tick = time.Second })
	return func() string { return string(must(os.ReadFile(filepath.Join(bin, "calls")))) }
}

func TestSlurmSubmitsOnlyWhatIsLeft(t *testing.T) {
	calls := standIns(t, "echo '42;cluster'", "")
	grid, dir := gridOf(small), t.TempDir()
	finished(t, grid, dir, Options{Shard: 2, Shards: 4})
	rounds, last := [][]int{{1, 4}, {}, {}, {3}}, Progress{}
	progress := func(p Progress) { last = p }
	err := Slurm{Shards: 4, Sbatch: []string{"--time=9"}, Progress: progress, Note: func(note string) {
		if !strings.HasSuffix(note, "job 42.") {
			t.Error(note)
		}
		for _, shard := range rounds[0] {
			finished(t, grid, dir, Options{Shard: shard, Shards: 4})
		}
		rounds = rounds[1:]
	}}.Run(t.Context(), grid, dir)
	if err != nil || strings.Count(calls(), "--array=1,3,4 ") != 1 || strings.Count(calls(), "--array=3 ") != 3 ||
		!strings.Contains(calls(), "sbatch --time=9") || last.Done != 24 || last.Share != 1 {
		t.Errorf("%v, at %+v, after\n%s", err, last, calls())
	}
	checkSame(t, dir, undisturbed(t, grid))
}

func TestSlurmFollowsEarlierTasksAndCancelsThem(t *testing.T) {
	calls := standIns(t, "", "echo 42_1")
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	err := Slurm{Note: func(string) { interrupt() }}.Run(ctx, gridOf(small), t.TempDir())
	cancelled := strings.Contains(calls(), "scancel --name=cacheadvisor-")
	if !errors.Is(err, context.Canceled) || strings.Contains(calls(), "sbatch") || !cancelled {
		t.Errorf("%v after\n%s", err, calls())
	}
}

func TestSlurmFailuresAreExplained(t *testing.T) {
	for want, script := range map[string][2]string{
		"invalid partition":           {"echo invalid partition >&2; exit 1", ""},
		"1_1.log ends: not found":     {`printf 'first\nnot found\n' >"$FOLDER/slurm/1_1.log"`, ""},
		"the tasks were left running": {`: >"$FOLDER/submitted"`, `test ! -e "$FOLDER/submitted"`},
	} {
		dir := t.TempDir()
		t.Setenv("FOLDER", dir)
		standIns(t, script[0], script[1])
		err := (Slurm{}).Run(t.Context(), gridOf(small), dir)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	t.Setenv("PATH", t.TempDir())
	if err := (Slurm{}).Run(t.Context(), gridOf(small), t.TempDir()); !badinput.Is(err) {
		t.Errorf("without Slurm: %v", err)
	}
}

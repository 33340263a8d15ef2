package sweep

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/sim"
	"cacheadvisor/model"
)

const onlyShard = "shard-1-of-1.jsonl"

func put(t *testing.T, dir, name string, content []byte) {
	if err := os.WriteFile(filepath.Join(dir, name), content, 0o755); err != nil {
		t.Fatal(err)
	}
}

func TestDamageCostsOnlyTheJobsConcerned(t *testing.T) {
	grid := gridOf(small)
	whole := undisturbed(t, grid)
	lines := must(os.ReadFile(filepath.Join(whole, onlyShard)))
	for name, damage := range map[string]struct {
		content []byte
		lost    int
	}{
		"torn line":      {lines[:len(lines)-40], 1},
		"no last break":  {lines[:len(lines)-1], 1},
		"zeros":          {slices.Concat(lines[:len(lines)-40], make([]byte, 5000)), 1},
		"changed digit":  {bytes.Replace(lines, []byte(`"requests":900`), []byte(`"requests":901`), 1), 1},
		"repeated lines": {slices.Concat(lines, lines), 0},
		"CRLF":           {bytes.ReplaceAll(lines, []byte("\n"), []byte("\r\n")), 0},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			must(grid.claim(dir))
			put(t, dir, onlyShard, damage.content)
			if runs := must(Read(dir)).Runs; len(runs) != 24-damage.lost {
				t.Errorf("read %d runs", len(runs))
			}
			finished(t, grid, dir, Options{})
			checkSame(t, dir, whole)
		})
	}
}

func TestAFolderHoldsOneSweep(t *testing.T) {
	grid, other := gridOf(lruAt5+"scenarios = 1"), gridOf(lruAt5+"scenarios = 2")
	otherLines := must(os.ReadFile(filepath.Join(undisturbed(t, other), onlyShard)))
	for want, prepare := range map[string]func(dir string){
		"a sweep of another grid": func(dir string) { must(other.claim(dir)) },
		"computes differently": func(dir string) {
			older := grid.manifest()
			older.Engine = sim.Engine - 1
			must(0, older.create(dir))
		},
		"move it out of the folder": func(dir string) {
			must(grid.claim(dir))
			put(t, dir, "shard-2-of-2.jsonl", otherLines)
		},
		"use a newer cacheadvisor": func(dir string) {
			put(t, dir, manifestFile, []byte(`{"version": 2, "jobs": []}`))
		},
		"is damaged":      func(dir string) { put(t, dir, manifestFile, []byte(`{"vers`)) },
		"would overwrite": func(dir string) { put(t, dir, tableFile, []byte("mine")) },
	} {
		dir := t.TempDir()
		prepare(dir)
		err := Run(t.Context(), grid, dir, Options{})
		if !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if _, err := Read(t.TempDir()); !badinput.Is(err) {
		t.Errorf("an empty folder: %v", err)
	}
}

func TestTheSameJobsResumeInAnySpelling(t *testing.T) {
	dir := undisturbed(t, gridOf(lruAt5+"scenarios = 1"))
	finished(t, must(LoadGrid(dir)), dir, Options{})
	respelt := gridOf("# a comment\nScenarios = ['s1']\ncaches = ['5.0 %']\npolicies = ['LRU']\nseeds = [1]")
	finished(t, respelt, dir, Options{})
	must(0, os.Remove(filepath.Join(dir, manifestFile)))
	finished(t, respelt, dir, Options{})
	if linesIn(dir) != 1 {
		t.Errorf("the job ran %d times", linesIn(dir))
	}
}

// The sample must open for good, whatever the engine has become since.
func TestFolderOfVersion1(t *testing.T) {
	results := must(Read(filepath.Join("testdata", "version1")))
	run := results.Runs[0]
	cell := run.Cells[0]
	sweepOK := results.Engine == 1 && results.Jobs == 2 && len(results.Runs) == 1
	runOK := run.Traits.Objects == 1000 && run.Seed == 1 && run.Startup == 2 && run.Ceiling.DS == 0.1
	cellOK := cell.Policy == "lru" && cell.Cache == model.CacheSize{Share: 0.05} && cell.Outcome.Requests == 10_000
	if !sweepOK || !runOK || !cellOK {
		t.Errorf("got %+v", results)
	}
}

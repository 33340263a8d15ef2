package sweep

import (
	"context"
	"encoding/csv"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/workload"
)

const small = `
policies = ["lru", "pcma:fill=watched", "lazy"]
caches = ["5%", "2GB"]
seeds = "1-6"
[[workload]]
name = "=1+1"
objects = [100, 300]
zipf = [0.4, 0.8]
warmup = "10%"
`

func finished(t testing.TB, grid *Grid, dir string, options Options) *Results {
	t.Helper()
	if err := Run(t.Context(), grid, dir, options); err != nil {
		t.Fatal(err)
	}
	return must(Read(dir))
}

// checkSame compares a folder with an undisturbed sweep, results.csv included.
func checkSame(t *testing.T, dir, undisturbed string) {
	t.Helper()
	got, want := must(Read(dir)), must(Read(undisturbed))
	if len(got.Runs) != got.Jobs || got.MissingShards != nil || !reflect.DeepEqual(got.Runs, want.Runs) {
		t.Errorf("%d of %d runs, which differ from an undisturbed sweep's", len(got.Runs), got.Jobs)
	}
	tableIn := func(dir string) []byte { return must(os.ReadFile(filepath.Join(dir, tableFile))) }
	if !slices.Equal(tableIn(dir), tableIn(undisturbed)) {
		t.Errorf("%s differs", tableFile)
	}
}

func undisturbed(t *testing.T, grid *Grid) string {
	dir := t.TempDir()
	finished(t, grid, dir, Options{Workers: 1})
	return dir
}

func linesIn(dir string) (lines int) {
	for _, path := range must(filepath.Glob(filepath.Join(dir, "*.jsonl"))) {
		lines += strings.Count(string(must(os.ReadFile(path))), "\n")
	}
	return lines
}

func TestCellsMatchAPlainSimulation(t *testing.T) {
	results := finished(t, gridOf(small), t.TempDir(), Options{})
	if results.Name != "test" || results.Engine != sim.Engine || results.Jobs != 24 || len(results.Runs) != 24 {
		t.Fatalf("got %+v", results)
	}
	for _, run := range results.Runs {
		plan := must(sim.NewPlan(workload.Generate(run.Traits, run.Seed), sim.Options{Warmup: 0.1}))
		if len(run.Cells) != 6 || run.Ceiling != must(plan.Ceiling(t.Context())) {
			t.Fatalf("got %+v", run)
		}
		for _, cell := range run.Cells {
			capacity := plan.Capacity(cell.Cache)
			want := must(plan.Run(t.Context(), policy.MustParse(cell.Policy).Factory(), capacity))[0]
			if cell.Outcome != want || cell.CacheBytes != capacity {
				t.Fatalf("got %+v, want %+v", cell, want)
			}
		}
	}
}

func TestMaxViewsScalesDown(t *testing.T) {
	grid := gridOf("policies = 'lru'\ncaches = ['10%', '60TB']\nmax-views = '10k'\n[[workload]]\nobjects = '1M'")
	run := finished(t, grid, t.TempDir(), Options{}).Runs[0]
	share, bytes := run.Cells[0], run.Cells[1] // the same size, said in two ways
	if run.Sample != 0.001 || math.Abs(float64(share.Outcome.Requests)-10_000) > 100 || bytes.CacheBytes != 60e12 ||
		math.Abs(float64(share.CacheBytes)/60e12-1) > 0.03 ||
		math.Abs(share.Outcome.Scores().BHR-bytes.Outcome.Scores().BHR) > 0.01 {
		t.Errorf("got %+v", run)
	}
}

func TestWorkersAndShardsChangeNothing(t *testing.T) {
	grid, dir := gridOf(small), t.TempDir()
	partial := finished(t, grid, dir, Options{Shard: 3, Shards: 5})
	_, err := os.Stat(filepath.Join(dir, tableFile))
	if err == nil || !slices.Equal(partial.MissingShards, []int{1, 2, 4, 5}) {
		t.Errorf("one shard passes for more: missing %v", partial.MissingShards)
	}
	var others sync.WaitGroup
	for _, shard := range partial.MissingShards {
		others.Go(func() {
			if err := Run(t.Context(), grid, dir, Options{Shard: shard, Shards: 5, Workers: shard}); err != nil {
				t.Error(err)
			}
		})
	}
	others.Wait()
	checkSame(t, dir, undisturbed(t, grid))
	finished(t, grid, dir, Options{})
	if linesIn(dir) != 24 {
		t.Errorf("running it again without shards made %d lines", linesIn(dir))
	}
}

func TestReadAllJoinsFoldersOfOneSweep(t *testing.T) {
	grid, first, second := gridOf(small), t.TempDir(), t.TempDir()
	finished(t, grid, first, Options{Shard: 1, Shards: 2})
	finished(t, grid, second, Options{Shard: 2, Shards: 2})
	all := must(ReadAll(second, undisturbed(t, gridOf(lruAt5+"scenarios = 1")), first, second))
	want := must(Read(undisturbed(t, grid))).Runs
	if len(all) != 2 || len(all[1].Runs) != 1 || !reflect.DeepEqual(all[0].Runs, want) {
		t.Errorf("got %d sweeps, the first with %d runs", len(all), len(all[0].Runs))
	}
}

func TestProgressAcrossAnInterruption(t *testing.T) {
	grid, dir := gridOf(small), t.TempDir()
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	err := Run(ctx, grid, dir, Options{Workers: 2, Progress: func(p Progress) {
		if p.Done == 5 {
			interrupt()
			err := Run(t.Context(), grid, dir, Options{})
			if !badinput.Is(err) || !strings.Contains(err.Error(), "another sweep is writing") {
				t.Errorf("a second run on the folder: %v", err)
			}
		}
	}})
	kept := linesIn(dir)
	if !errors.Is(err, context.Canceled) || kept < 5 || kept == 24 {
		t.Fatalf("%d jobs kept, %v", kept, err)
	}
	var reports []Progress
	finished(t, grid, dir, Options{Progress: func(p Progress) { reports = append(reports, p) }})
	first, last := reports[0], reports[len(reports)-1]
	if first.Done != kept || first.Share == 0 || reports[1].Left <= 0 ||
		last != (Progress{Done: 24, Jobs: 24, Simulations: 24 * 6, Views: 12 * 6 * (1000 + 3000), Share: 1}) {
		t.Errorf("progress went from %+v to %+v", first, last)
	}
	checkSame(t, dir, undisturbed(t, grid))
}

func TestAHugeGridIsEstimatedWithoutRunningIt(t *testing.T) {
	expected := gridOf(lruAt5 + "seeds = '1-1000'\n[[workload]]\nobjects = 50\nrequests = '100M'").Estimate(t.Context())
	if expected.Views != 1e11 || expected.Left <= 0 {
		t.Errorf("got %+v", expected)
	}
}

func TestTableKeepsNamesAsText(t *testing.T) {
	dir := undisturbed(t, gridOf(small))
	rows := must(csv.NewReader(strings.NewReader(string(must(os.ReadFile(filepath.Join(dir, tableFile)))))).ReadAll())
	cell := must(Read(dir)).Runs[0].Cells[1]
	for column, want := range map[string]string{
		"workload": "'=1+1", "zipf": "0.4", "seed": "1", "cache": "5%", "policy": "pcma:fill=watched",
		"offload": ratios(cell.Outcome.Scores().Offload)[0], "views": "900",
	} {
		got := rows[2][slices.Index(rows[0], column)]
		if got != want || len(rows) != 1+24*6 {
			t.Errorf("%s is %q, not %q, in %d rows", column, got, want, len(rows))
		}
	}
}

// BenchmarkStudy is the study's grid for one seed and its five strategies.
func BenchmarkStudy(b *testing.B) {
	grid := gridOf("scenarios = 'all'\ncaches = ['5%', '20%', '40%', '60%']\npolicies = 'study'")
	for b.Loop() {
		finished(b, grid, b.TempDir(), Options{})
	}
}

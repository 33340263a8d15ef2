package advisor

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/trait"
	"cacheadvisor/model"
)

func TestAProgramInAnotherModule(t *testing.T) {
	root, folder := must(filepath.Abs("..")), t.TempDir()
	// It requires what this module does, so nothing has to be downloaded.
	module := strings.Replace(string(must(os.ReadFile("../go.mod"))), "module cacheadvisor", "module outside", 1)
	module += fmt.Sprintf("\nrequire cacheadvisor v0.0.0\nreplace cacheadvisor => %q\n", root)
	for name, content := range map[string][]byte{
		"go.mod": []byte(module), "go.sum": must(os.ReadFile("../go.sum")),
		"main.go": must(os.ReadFile("testdata/outside/main.go")),
	} {
		if err := os.WriteFile(filepath.Join(folder, name), content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	log := filepath.Join(root, "examples", "synthetic-access.log.gz")
	program := exec.CommandContext(t.Context(), "go", "run", ".", log, "go.sum", "missing.log")
	program.Dir, program.Env = folder, append(os.Environ(), "GOWORK=off")
	var messages strings.Builder
	program.Stderr = &messages
	output, err := program.Output()
	advisesSlices := strings.HasPrefix(string(output), "nginx:slice=")
	refusals := strings.Count(string(output), "bad input")
	if err != nil || !advisesSlices || refusals != 2 {
		t.Errorf("%v\n%s%s", err, output, &messages)
	}
}

func TestTraitsTakeTheDefaultsOfTheCommandLine(t *testing.T) {
	want := must(trait.Answers{"objects": "250", "zipf": "0.95", "sites": "2", "drift": "5"}.Resolve()).Traits
	if got := must(trait.Complete(model.Traits{Objects: 250, Zipf: 0.95, Sites: 2, Drift: 5})); got != want {
		t.Errorf("%+v, want %+v", got, want)
	}
	want.Zipf, want.SizeSpread = 0, 0
	if got := must(trait.Complete(want)); got != want {
		t.Errorf("complete traits became %+v", got)
	}
	invalid := []model.Traits{
		{}, {Objects: 10, Zipf: math.NaN()}, {Objects: 10, Requests: 5}, {Objects: 9, Session: "x"},
	}
	for _, bad := range invalid {
		if _, err := Generate(bad, 1); !errors.Is(err, model.ErrBadInput) {
			t.Errorf("%+v: %v", bad, err)
		}
	}
}

// drawTrace fills every column of a short trace with values that are mostly valid.
func drawTrace(random *rand.Rand) *model.Trace {
	const videos, reads = 4, 12
	slip := func(value int64) int64 {
		if random.IntN(120) == 0 {
			return []int64{-1, 0, 7, 1 << 30}[random.IntN(4)]
		}
		return value
	}
	t := &model.Trace{}
	for video := range int64(videos) {
		t.Size, t.Title = append(t.Size, slip(1e6)), append(t.Title, int32(slip(video/2)))
		t.Segments = append(t.Segments, []int64{slip(4e5), slip(1e6)})
		t.Bitrates = append(t.Bitrates, float64(slip(1e6)))
	}
	for read := range int64(reads) {
		from := random.Int64N(9e5)
		t.Time, t.Video = append(t.Time, slip(1000*read)), append(t.Video, int32(slip(random.Int64N(videos))))
		t.From, t.To = append(t.From, slip(from)), append(t.To, slip(from+1+random.Int64N(1e6-from)))
		t.View, t.Site = append(t.View, int32(slip(read/2))), append(t.Site, uint8(slip(read%2)))
	}
	for _, drop := range []func(){
		func() { t.Title = nil }, func() { t.Segments = nil }, func() { t.Bitrates = nil }, func() { t.From = nil },
		func() { t.To = nil }, func() { t.View = nil }, func() { t.Site = nil },
	} {
		if random.IntN(2) == 0 {
			drop()
		}
	}
	t.Time = t.Time[:min(reads, max(0, slip(reads)))]
	return t
}

func TestAnyTraceIsReplayedOrRefused(t *testing.T) {
	if testing.Short() {
		t.Skip("it gives hundreds of pieces of advice")
	}
	var refused, replayed int
	for seed := range uint64(300) {
		trace := drawTrace(rand.New(rand.NewPCG(seed, 14)))
		_, err := Advise(t.Context(), Request{Trace: trace, Cache: model.CacheSize{Bytes: 1.5e6}, Among: "all"})
		_, measureErr := Measure(trace)
		_, simulateErr := Simulate(t.Context(), Simulation{Trace: trace, Policy: policy.Baseline, Cache: tenth})
		switch {
		case errors.Join(err, measureErr, simulateErr) == nil:
			replayed++
		case errors.Is(err, model.ErrBadInput) && errors.Is(measureErr, model.ErrBadInput) && simulateErr != nil:
			refused++
		default:
			t.Errorf("seed %d: %v; %v; %v", seed, err, measureErr, simulateErr)
		}
	}
	if refused < 50 || replayed < 50 {
		t.Errorf("%d were refused and %d replayed", refused, replayed)
	}
}

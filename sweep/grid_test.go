package sweep

import (
	"slices"
	"strings"
	"testing"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/trait"
)

const lruAt5 = "policies = 'lru'\ncaches = '5%'\n"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func gridOf(text string) *Grid { return must(parseGrid("test", "test.toml", text)) }

func TestBuiltInGrids(t *testing.T) {
	grids := map[string]*Grid{}
	for _, name := range Grids() {
		grids[name] = must(LoadGrid(name))
	}
	jobs := grids["study"].jobs
	if len(jobs) != 64*3 || len(jobs[0].cells) != 4*8 || jobs[13*3].Traits != trait.ScenarioTraits(14) {
		t.Errorf("study has %d jobs of %d cells", len(jobs), len(jobs[0].cells))
	}
	jobs = grids["default"].jobs
	for i, want := range trait.SampleToday(280, 1) {
		j := jobs[64*3+i]
		tooLarge := j.views() > 25_000 && j.Videos > fewestVideos
		if j.Traits != want || len(j.cells) < 4*len(policy.Members(policy.All)) || tooLarge {
			t.Fatalf("sample %d of default is %+v with %d cells", i, j.recipe, len(j.cells))
		}
	}
}

func TestListsAreCrossedAndTheTopIsInherited(t *testing.T) {
	jobs := gridOf(lruAt5 + `
		seeds = "1-2"
		session = "short"
		[[workload]]
		objects = 100
		zipf = [0.4, "0,8"]
		warmup = ["0%", "20%"]
		[[workload]]
		scenario = "web"
		session = "full"
		seeds = [7]
		caches = ["1GB", "2%"]
		policies = ["study", "pcma:fill=whole"]`).jobs
	if len(jobs) != 2*2*2+1 {
		t.Fatalf("%d jobs", len(jobs))
	}
	j := jobs[7]
	if j.Traits.Zipf != 0.8 || j.Warmup != 0.2 || j.Seed != 2 || j.Traits.Session != "short" || len(j.cells) != 1 {
		t.Errorf("the last crossed job is %+v", j)
	}
	j = jobs[8]
	if j.name != "WEB" || j.Traits.Objects != 400 || j.Traits.Session != "full" || j.Seed != 7 || len(j.cells) != 2*5 {
		t.Errorf("the overriding job is %+v", j)
	}
}

func TestARepeatedWorkloadIsOneJob(t *testing.T) {
	jobs := gridOf(lruAt5 + "scenarios = ['S1', 'S1-S2']\n[[workload]]\nscenario = 1\ncaches = ['5%', '9%']").jobs
	if len(jobs) != 2 || len(jobs[0].cells) != 2 || len(jobs[1].cells) != 1 {
		t.Errorf("got %+v", jobs)
	}
}

func TestSampleKeepsToItsRanges(t *testing.T) {
	jobs := gridOf(lruAt5 + "no-store = '10%'\n[sample]\nworkloads = 20\nzipf = [1.5, 2]\nvideo-size = '3MB'").jobs
	if len(jobs) != 20 || slices.ContainsFunc(jobs, func(j job) bool {
		return j.Traits.Zipf < 1.5 || j.Traits.Zipf > 2 || j.Traits.VideoSize != 3e6 || j.Traits.NoStore != 0.1
	}) {
		t.Errorf("got %+v", jobs)
	}
}

var gridMistakes = map[string]string{
	lruAt5:                     "has no workload",
	lruAt5 + "scenario = 'S1'": `test.toml:3: unknown key "scenario" (did you mean "scenarios"?)`,
	"scenarios = 1":            "no policies are given",

	"scenarios = 1\ncaches = '5%'\npolicies = ['lru', 'pcmaa']": `test.toml:3: policies: there is no policy "pcmaa"`,
	"scenarios = 1\ncaches = 0.05\npolicies = 'lru'":            "test.toml:2: caches: \"0.05\" has no unit",

	lruAt5 + "scenarios = 'S60-S65'":                             `there is no scenario "S65"`,
	lruAt5 + "scenarios = 1\nseeds = 3":                          `do you mean "1-3"`,
	lruAt5 + "scenarios = 1\nseeds = [-1]":                       "is not a seed",
	lruAt5 + "scenarios = 1\nwarmup = 1":                         "test.toml:4: warmup:",
	lruAt5 + "scenarios = 'all'\nseeds = '1-9999'":               "more than 200,000 jobs",
	lruAt5 + "[[workload]]\nzipf = 1":                            "test.toml:3: the workload has no size",
	lruAt5 + "[[workload]]\nobjects = 9\n[[workload]]\nzpif = 1": `test.toml:6: unknown key "zpif"`,

	lruAt5 + "requests = 50\n[[workload]]\nobjects = [9, 90]": "test.toml:3: requests: 50 views cannot cover 90 videos",

	lruAt5 + "[[workload]]\nobjects = '100 million'":                           "max-views",
	lruAt5 + "[sample]\nseed = 2":                                              "give the number of workloads",
	lruAt5 + "[sample]\nworkloads = 2\nzipf = [1, 0.5]":                        "test.toml:5: zipf: give a range",
	lruAt5 + "[sample]\nworkloads = 2\nviewers-per-video = 0":                  "above 0",
	lruAt5 + "[sample]\nworkloads = 2\nviews-per-video = 1.2\ncacheable = 0.9": "test.toml:6: cacheable: viewing 90%",
}

func TestGridMistakes(t *testing.T) {
	for text, want := range gridMistakes {
		_, err := parseGrid("test", "test.toml", text)
		if !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
	_, err := LoadGrid("stduy")
	if !badinput.Is(err) || !strings.Contains(err.Error(), `did you mean "study"`) {
		t.Errorf("got %v", err)
	}
}

func FuzzGrid(f *testing.F) {
	f.Add(small)
	for text := range gridMistakes {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, err := parseGrid("test", "test.toml", text)
		if err != nil && !badinput.Is(err) {
			t.Errorf("not marked as bad input: %v", err)
		}
	})
}

func TestShardsAreBalanced(t *testing.T) {
	jobs := must(LoadGrid("study")).jobs
	for _, shards := range []int{2, 7, 16} {
		loads := make([]int64, shards)
		for i, shard := range shardOf(jobs, shards) {
			loads[shard-1] += jobs[i].work()
		}
		if spread := slices.Max(loads) - slices.Min(loads); spread > jobs[0].work() {
			t.Errorf("%d shards differ by more than the smallest job: %v", shards, loads)
		}
	}
}

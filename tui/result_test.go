package tui

import (
	"os"
	"slices"
	"strings"
	"testing"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/report"
)

func TestTheResultOpensWithWhatToDoToday(t *testing.T) {
	isolate(t)
	a := settled(t, toLastPage+"\r")
	advice := a.job.advice
	shows(t, a, advice.Today(), "Next: ", "cacheadvisor config "+advice.Config.Policy, "The best strategy",
		"against cache size", "within 98%", "assumed: cache size", "q quit")
	for _, r := range advice.Results[:5] {
		shows(t, a, "against cache size", shortName(r.Policy, 23))
	}
	settle(a, "w\rxadvice.md\r")
	config, _ := os.ReadFile(configExport(advice).fallback)
	exported, _ := os.ReadFile("advice.md")
	if string(config) != advice.Config.Text() || !strings.Contains(string(exported), "Not known, so assumed") {
		t.Errorf("want the configuration, and the assumption in the report:\n%s\n%s", config, exported)
	}
}

func TestPricesChooseTheSizeAndTheChart(t *testing.T) {
	isolate(t)
	a := settled(t, toLastPage+"↓0.02\r25\rEUR\r\r")
	chosen := a.job.advice
	if chosen.SizedBy != advisor.ByCost {
		t.Fatalf("sized by %q", chosen.SizedBy)
	}
	shows(t, a, "EUR in 30 days, by cache size")
	settle(a, "+")
	doubled := a.job.advice
	if doubled.CacheBytes != 2*chosen.CacheBytes || doubled.Metric != chosen.Metric {
		t.Errorf("from %d on %s to %d on %s", chosen.CacheBytes, chosen.Metric, doubled.CacheBytes, doubled.Metric)
	}
}

func TestATargetDoesNotPassToAnotherMetric(t *testing.T) {
	isolate(t)
	a := settled(t, toLastPage+"↓↓↓↓30%\r\r")
	chosen := a.job.advice.CacheBytes
	settle(a, "m")
	shows(t, a, "so it is dropped")
	if a.job.workload.Setup.Target != nil || a.job.advice.CacheBytes != chosen {
		t.Error(a.job.advice.Command)
	}
}

func TestTheCursorFollowsTheVerdict(t *testing.T) {
	ranked := func(recommended string, policies ...string) *report.Recommendation {
		advice := &advisor.Advice{Recommended: recommended}
		for _, policy := range policies {
			advice.Results = append(advice.Results, advisor.Result{})
			advice.Results[len(advice.Results)-1].Policy = policy
		}
		return &report.Recommendation{Advice: advice}
	}
	s := &resultScreen{}
	rows := []int{s.cursor(ranked("lfu", "lru", "lfu", "fifo"))}
	s.selected = "fifo"
	rows = append(rows, s.cursor(ranked("lfu", "fifo", "lfu", "lru")), s.cursor(ranked("lru", "fifo", "lfu", "lru")))
	if !slices.Equal(rows, []int{1, 0, 2}) {
		t.Errorf("want the verdict, the user's policy in its new place, and the new verdict; got rows %v", rows)
	}
}

// The work that a key asks for is never run here, so a screen that waited for it could not be drawn.
func TestKeysWorkWhileAdviceIsComputed(t *testing.T) {
	isolate(t)
	a := settled(t, toLastPage)
	for _, step := range [][2]string{
		{"\r", "One moment"}, {"+mw ?", "describe it"}, {"\x1be", "Which answer"}, {"\x1bo", optionsTitle},
	} {
		for _, key := range keysOf(step[0]) {
			a.press(key)
		}
		shows(t, a, step[1])
	}
	if a.job.advice != nil || a.job.workload != nil {
		t.Error("a key did the work itself")
	}
}

func TestACurrencyStaysText(t *testing.T) {
	isolate(t)
	write(t, "saved.toml", `objects = 40
among = "lru"
origin-price = 0.02
disk-price = 25
currency = "\u001b]0;x\u0007"
`)
	a := settled(t, "6\rsaved.toml\r")
	shows(t, a, `\x1b]0;x\a`)
	for _, keys := range []string{"", " ", "\x1bo", "↓↓↓"} {
		settle(a, keys)
		screen := a.View() + a.farewell()
		if strings.Contains(screen, "\x1b]") || strings.Contains(screen, "\a") {
			t.Errorf("after %q: %q", keys, screen)
		}
	}
}

func TestABrokenCommandStillRuns(t *testing.T) {
	const command = "cacheadvisor config nginx --objects 20000 --cache 2TB"
	broken, fits := breakCommand(command, 30)
	want := "  cacheadvisor config nginx \\\n    --objects 20000 \\\n    --cache 2TB"
	if !fits || broken != want {
		t.Errorf("got\n%s", broken)
	}
	if _, fits := breakCommand("cacheadvisor config nginx --log 'a --b.log'", 30); fits {
		t.Error("a quoted path may have been broken")
	}
}

func TestAShieldAndMemoryReachTheNotes(t *testing.T) {
	isolate(t)
	a := settled(t, toLastPage+"3\r↓↓↓↓20GB\r1GB\r\r")
	if command := a.job.advice.Command; !strings.Contains(command, "--ram 1GB --shield 20GB") {
		t.Fatal(command)
	}
	want := strings.Join(a.job.advice.HardwareNotes(), " • ")
	got := strings.Join(strings.Fields(notes(a)), " ")
	if !strings.Contains(want, "shield") || !strings.Contains(got, want) {
		t.Errorf("want %q in\n%s", want, got)
	}
}

package tui

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/exp/teatest"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/trait"
)

func isolate(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_CONFIG_HOME", "")
}

// keysOf reads text in which \r is Enter, \x1b Escape, \x15 Ctrl-U and ↓ the arrow.
func keysOf(text string) (keys []tea.KeyMsg) {
	for _, r := range text {
		key := tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}}
		if r < ' ' {
			key = tea.KeyMsg{Type: tea.KeyType(r)}
		} else if r == '↓' {
			key = tea.KeyMsg{Type: tea.KeyDown}
		}
		keys = append(keys, key)
	}
	return keys
}

func drive(t *testing.T) (*teatest.TestModel, func(keys string, want ...string)) {
	program := teatest.NewTestModel(t, newApp(t.Context()), teatest.WithInitialTermSize(80, 24))
	return program, func(keys string, want ...string) {
		t.Helper()
		for _, key := range keysOf(keys) {
			program.Send(key)
		}
		teatest.WaitFor(t, program.Output(), func(screen []byte) bool {
			found := true
			for _, text := range want { // in this order
				_, screen, found = bytes.Cut(screen, []byte(text))
			}
			return found
		}, teatest.WithDuration(time.Minute), teatest.WithCheckInterval(10*time.Millisecond))
	}
}

func TestWholeFlow(t *testing.T) {
	isolate(t)
	if err := os.WriteFile("taken.md", []byte("mine"), 0o644); err != nil {
		t.Fatal(err)
	}
	program, press := drive(t)
	press("↓\r", "How many different videos", "21,000")
	press("lots\r", `! "lots"`)
	press("\x15100\r50\r", "cannot cover 100 videos")
	press("\x152k\x1b", "› 100")
	press("\r", "› 2k")
	press("\r\r30 %\r0,8", "a Zipf skew of 0.8")
	press("\r600mb\rshort\r\r1.5 GB\r\r↓\r", "Use nginx", "against cache size")
	program.Send(tea.WindowSizeMsg{Width: 140, Height: 40})
	press("m", ": delayed starts", "     bf offload")
	press("+", "cache of 3 GB", "Simulated on")
	press("d", "min-uses=")
	press("\x1be↓↓↓↓↓\r\x1540MB", "4 GB in all")
	press("\r-", "cache of 1.5 GB", "Simulated on")
	press("xtaken.md\r", "Overwrite it?")
	press("n\x15x.pdf\r", "no report format")
	press("\x15advice.json\r", "Wrote advice.json")
	press("xnginx.conf\r", "Wrote nginx.conf")
	press("s\r", "Wrote answers.toml")
	if content, _ := os.ReadFile("taken.md"); string(content) != "mine" {
		t.Error("a file was overwritten against the user's word")
	}
	press("xtaken.md\ry", "Wrote taken.md")
	program.Send(keysOf("q")[0])
	command := program.FinalModel(t).(*questionnaire).job.advice.Command

	const want = "--objects 100 --requests 2000 --period 14d --cacheable 30% --zipf 0.8 " +
		"--video-size 40MB --session short --recency strong --cache 1.5GB --metric ds --among nginx"
	answers, err := trait.LoadAnswers("answers.toml")
	saved := strings.Join(answers.Flags(), " ")
	if err != nil || saved != want || command != "cacheadvisor advise "+want {
		t.Errorf("%v\nsaved   %s\ncommand %s", err, saved, command)
	}
	for name, text := range map[string]string{
		"advice.json": `"basis": "simulated"`,
		"nginx.conf":  "proxy_cache_path",
		"taken.md":    "# Cache advice",
	} {
		if content, _ := os.ReadFile(name); !strings.Contains(string(content), text) {
			t.Errorf("%s lacks %s", name, text)
		}
	}
}

func TestFromALog(t *testing.T) {
	isolate(t)
	log := "time,video_id\n"
	for i := range 400 {
		log += fmt.Sprintf("%d,v%d\n", 1700000000+60*i, i*i%47)
	}
	if err := os.WriteFile("views.csv", []byte(log), 0o644); err != nil {
		t.Fatal(err)
	}
	_, press := drive(t)
	press("5\rview.csv\r", "view.csv: ")
	// The log gives no sizes, which shows only once it is read.
	press("\x15views.csv\r\r\r\r\r\r", "--video-size")
	press("\r\r1GB\r\r\r\r", "replayed from views.csv")
}

// settled is a questionnaire after the keys, with all its background work done.
func settled(t *testing.T, keys string) *questionnaire {
	a := newApp(t.Context())
	var do func(cmd tea.Cmd)
	do = func(cmd tea.Cmd) {
		if cmd == nil {
			return
		}
		switch msg := cmd().(type) {
		case tea.BatchMsg:
			for _, cmd := range msg {
				do(cmd)
			}
		case progress:
			do(a.advance(msg))
		}
	}
	for _, key := range keysOf(keys) {
		do(a.press(key))
	}
	return a
}

func TestEveryScreenFitsAnySize(t *testing.T) {
	isolate(t)
	a := settled(t, "\r40"+strings.Repeat("\r", 11))
	for _, keys := range []string{"", "↓↓↓↓↓↓↓↓↓↓↓ ", "d", "\x1bx", "\x1be", "\r", "\x1be↓↓↓↓↓↓↓↓\r"} {
		for _, key := range keysOf(keys) {
			a.press(key)
		}
		for _, size := range [][2]int{{80, 24}, {140, 40}, {60, 15}, {20, 12}, {1, 12}} {
			a.Update(tea.WindowSizeMsg{Width: size[0], Height: size[1]})
			view := a.View()
			if lipgloss.Width(view) > size[0] || lipgloss.Height(view) != size[1] {
				t.Errorf("after %q, at %v:\n%s", keys, size, view)
			}
		}
	}
}

func TestAnOutdatedJobIsIgnored(t *testing.T) {
	isolate(t)
	a := settled(t, "\r40"+strings.Repeat("\r", 11))
	old := progress{ctx: a.job.ctx, workload: a.job.workload, advice: a.job.advice, confirmed: true}
	a.press(keysOf("m")[0])
	a.advance(old)
	if a.job.advice != nil || old.ctx.Err() == nil {
		t.Error("advice for the old metric was taken, or its work goes on")
	}
}

func TestDefaultsAlwaysFitEarlierAnswers(t *testing.T) {
	for _, p := range presets {
		for _, typed := range []map[string]string{
			{},
			{"objects": "1"},
			{"objects": "1000", "requests": "1000"},
			{"objects": "7", "requests": "9"},
			{"objects": "5M", "requests": "100M"},
		} {
			f := &form{typed: typed}
			typed[startName] = p.value
			_, err := f.source().Setup()
			if err != nil || f.firstWrong() >= 0 {
				t.Errorf("%v: %v", typed, err)
			}
		}
	}
}

func TestPlainPrompts(t *testing.T) {
	isolate(t)
	saved := []byte("objects = 80\nbitrate = \"4Mbps\"\namong = \"lru,lfu\"\n")
	if err := os.WriteFile("saved.toml", saved, 0o644); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	input := "9\n6\nsaved.toml\n\nmany\nback\n90\n" + strings.Repeat("\n", 8) + "ds\n\nsaved.toml\nn\nreport.md\n"
	if err := runPlain(t.Context(), strings.NewReader(input), &out); err != nil {
		t.Fatal(err, &out)
	}
	for _, want := range []string{
		"from 1 to 6",
		"Sorry",
		"--objects 90 ",
		"--bitrate 4Mbps",
		"--metric ds --among lru,lfu",
		"Overwrite it?",
		"Wrote report.md",
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in\n%s", want, &out)
		}
	}
	if err := runPlain(t.Context(), strings.NewReader("1\n"), &out); !badinput.Is(err) {
		t.Errorf("input that ends early must not be taken as defaults: %v", err)
	}
}

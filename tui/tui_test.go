package tui

import (
	"bytes"
	"os"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"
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
	write(t, "taken.md", "mine")
	program, press := drive(t)
	press("↓\r", "How many different videos", "21,000")
	press("lots\r", `! "lots"`)
	press("\x15100\r50\r", "cannot cover 100 videos")
	press("\x152k\x1b", "› 100")
	press("\r", "› 2k")
	press("\r\r30 %\r0,8", "a Zipf skew of 0.8")
	press("\r\r600mb\rshort\r\r1.5 GB\r\r↓\r", optionsTitle)
	press("\r", "Run ", "nginx", "Next: ", "The best strategy", "against cache size")
	program.Send(tea.WindowSizeMsg{Width: 140, Height: 80}) // shows the last note, on the simulation
	press("m", "on delayed starts", "     bf offload")
	press("+", "3 GB", "Simulated on")
	press("?", "describe it")
	press("\x1bd", "min-uses=")
	press("\x1be↓↓↓↓↓↓\r\x1540MB", "4 GB in all")
	press("\r-", "1.5 GB", "Simulated on")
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

// settled is a questionnaire after the keys, with all its background work done.
func settled(t *testing.T, keys string) *questionnaire {
	a := newApp(t.Context())
	settle(a, keys)
	return a
}

func settle(a *questionnaire, keys string) {
	for _, key := range keysOf(keys) {
		finishWork(a, a.press(key))
	}
}

func finishWork(a *questionnaire, cmd tea.Cmd) {
	if cmd == nil {
		return
	}
	switch msg := cmd().(type) {
	case tea.BatchMsg:
		for _, cmd := range msg {
			finishWork(a, cmd)
		}
	case stageEnd, logRead:
		_, next := a.Update(msg)
		finishWork(a, next)
	}
}

// shows expects the texts on the screen in this order, wherever its lines break.
func shows(t *testing.T, a *questionnaire, texts ...string) {
	t.Helper()
	rest := strings.Join(strings.Fields(ansi.Strip(a.View())), " ")
	for _, text := range texts {
		var found bool
		_, rest, found = strings.Cut(rest, text)
		if !found {
			t.Fatalf("no %q, or not in order, in\n%s", text, a.View())
		}
	}
}

func write(t *testing.T, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
}

// toLastPage describes 40 films, and takes the other defaults.
var toLastPage = "\r40" + strings.Repeat("\r", 12)

func TestEveryScreenFitsAnySize(t *testing.T) {
	isolate(t)
	a := settled(t, toLastPage+"\r")
	for _, keys := range []string{
		"", "↓↓↓↓↓↓↓↓↓↓↓", " ", "\x1b?", "\x1bd", "\x1bx", "\x1bo", "↓↓↓↓↓↓↓x",
		"\x1be", "\r", "?", "\x1b\x1be↓↓↓↓↓↓↓↓\r",
	} {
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
	a := settled(t, toLastPage+"\r")
	old := stageEnd{ctx: a.job.ctx, workload: a.job.workload, advice: a.job.advice, confirmed: true}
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
	write(t, "saved.toml", "objects = 80\nbitrate = \"4Mbps\"\namong = \"lru,lfu\"\n")
	var out strings.Builder
	input := "9\n1\n\nmany\nback\n?\n90\n\n\nI don't know\n\nidk\n90 min\n20 min\n\n\nds\nnginx\n" +
		"y\n2\n" + strings.Repeat("\n", len(optionalQuestions)-1) + "4Mbps\nedge.conf\nreport.md\nsaved.toml\nn\n"
	if err := runPlain(t.Context(), strings.NewReader(input), &out); err != nil {
		t.Fatal(err, &out)
	}
	for _, want := range []string{
		"from 1 to 6",
		"Sorry",
		"--objects 90 ",
		"--bitrate 4Mbps",
		"this is --objects",
		`assumed for "viewed twice"`,
		`assumed for "delivery"`,
		"--video-size 2.7GB --session 22.2%",
		"--sites 2 --cache 10% --metric ds --among nginx",
		"Wrote edge.conf",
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

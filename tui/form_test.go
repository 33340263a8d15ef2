package tui

import (
	"strings"
	"testing"

	"cacheadvisor/internal/trait"
)

func TestSegmentsAreAskedAboutOnlyForHLS(t *testing.T) {
	const toDelivery = "\r40\r\r\r\r\r"
	shows(t, settled(t, toDelivery+"\r"), "how long, is an average video?")
	a := settled(t, toDelivery+"2\r4s\r1,3Mbps\r90 min\r20 min")
	shows(t, a, "4 s", "2.7 GB, or 90 minutes at 4 Mbit/s", "22.2% watched on average, or 20 minutes")
	settle(a, "\x152 hours")
	shows(t, a, "! 2 hours is longer than a video")

	settle(a, "\x15\x1b\x1b\x1b\x1b1\r")
	answers := a.form.source().Answers
	_, err := answers.Resolve()
	if err != nil || answers["ladder"] != "" {
		t.Errorf("going back to one file must drop the ladder: %v, %v", answers, err)
	}
}

func TestNobodyNeedsToKnowAnything(t *testing.T) {
	for _, p := range presets {
		f := &form{typed: map[string]string{startName: p.value}}
		var asked int
		for _, q := range f.questions()[1:] {
			if q.choices != nil && q.index(dontKnow) < 0 {
				continue
			}
			if err := f.answer(q, "I don’t know"); err != nil {
				t.Errorf("%s: %v", q.name, err)
			}
			if !q.optional {
				asked++
			}
		}
		_, err := f.source().Setup()
		assumed := f.assumptions()
		if err != nil || len(assumed) != asked {
			t.Errorf("%s: %v; %d questions, but assumed %v", p.value, err, asked, assumed)
		}
	}
}

func TestHelpKeepsWhatWasTyped(t *testing.T) {
	a := settled(t, "\r40?")
	shows(t, a, "A title counts once", "assumed: 13,000 videos", "--objects")
	settle(a, "\x1b")
	shows(t, a, "= 40 videos")
	shows(t, settled(t, "5\rwhat?"), "› what?")
}

func TestTheLastPageKeepsOnlyRightAnswers(t *testing.T) {
	a := settled(t, toLastPage+"lots\r↓")
	shows(t, a, "how many sites", `! "lots"`)
	settle(a, "\x152\r0.02\r")
	shows(t, a, "Both prices, or a target")
	settle(a, "25\r")
	shows(t, a, "will be chosen for you")
	settle(a, "↓high\x1b")
	answers := a.form.source().Answers
	if answers["sites"] != "2" || answers["target"] != "" || answers["cache"] != "" {
		t.Error(answers)
	}
}

func TestSavedAnswersGoStraightToTheirAdvice(t *testing.T) {
	isolate(t)
	write(t, "saved.toml", `objects = 80
delivery = "dash"
video-size = "2 min"
bitrate = "4Mbps"
among = "lru,lfu"
target = "30%"
`)
	saved, err := trait.LoadAnswers("saved.toml")
	if err != nil {
		t.Fatal(err)
	}
	setup, _ := saved.Resolve()
	want := strings.Join(setup.Answers().Flags(), " ")

	// What was typed for another start must not override the file.
	a := settled(t, "\r40\r\x1b\x1b6\rsa\t\r")
	shows(t, a, "the smallest that meets the target")
	if a.job.advice.Command != "cacheadvisor advise "+want {
		t.Errorf("got  %s\nwant %s", a.job.advice.Command, want)
	}
	var out strings.Builder
	err = runPlain(t.Context(), strings.NewReader("6\nsaved.toml\n"), &out)
	if err != nil || !strings.Contains(out.String(), want) {
		t.Errorf("%v\n%s", err, &out)
	}

	write(t, "partial.toml", `cache = "1GB"`)
	shows(t, settled(t, "6\rpartial.toml\r"), "How many different videos")
}

package policy

import (
	"strings"
	"testing"
)

func TestTableIsComplete(t *testing.T) {
	for _, entry := range Table() {
		if entry.Description == "" || entry.Source == "" {
			t.Errorf("%s lacks a description or a source", entry.Name)
		}
		for _, param := range entry.Params {
			for _, text := range append([]string{param.Default}, param.Try...) {
				parsed, err := param.parse(text)
				if err != nil || parsed.text != text {
					t.Errorf("%s:%s=%s reads as %q, %v", entry.Name, param.Name, text, parsed.text, err)
				}
			}
		}
	}
	for _, spec := range Members(All) {
		if spec.Key() != spec.Text {
			t.Errorf("%s is listed in another spelling than its key %s", spec.Text, spec.Key())
		}
	}
}

func TestBadSpecsNameTheWayOut(t *testing.T) {
	for text, want := range map[string]string{
		"pmca":                       `did you mean "pcma"`,
		"lru:slise=1MiB":             `did you mean "slice"`,
		"lru:slice=1":                "out of range",
		"lru:admit=2:admit=3":        "twice",
		"pcma:fill=half":             "whole, watched",
		"nginx:prefix=1MiB":          "needs slices",
		"lazy:p1=NaN":                "not a number",
		"adaptive:among=belady+lazy": "cannot follow",
	} {
		_, err := Parse(text)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestAdaptiveRefusesWhatItCannotFollow(t *testing.T) {
	for among, want := range map[string]string{
		"retention": "cannot follow", "pcma+": "cannot follow", "lazy+LAZY": "twice",
	} {
		_, err := Parse("adaptive:among=" + among)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", among, err, want)
		}
	}
}

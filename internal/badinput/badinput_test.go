package badinput

import (
	"errors"
	"fmt"
	"io"
	"testing"
)

func TestTheMarkSurvivesWrapping(t *testing.T) {
	err := fmt.Errorf("reading: %w", Errorf("line 3: %w", io.EOF))
	if !Is(err) || !errors.Is(err, io.EOF) || err.Error() != "reading: line 3: EOF" {
		t.Errorf("got %v, marked %v", err, Is(err))
	}
	if Is(io.EOF) || Is(nil) {
		t.Error("an unmarked error counts as bad input")
	}
}

func TestDidYouMean(t *testing.T) {
	choices := []string{"pcaa", "pcma", "lru", "exponential"}
	meant := map[string]string{"pmca": "pcma", "LRU2": "lru", "exponntial": "exponential", "random": "", "": ""}
	for word, want := range meant {
		if want != "" {
			want = fmt.Sprintf(" (did you mean %q?)", want)
		}
		if got := DidYouMean(word, choices); got != want {
			t.Errorf("%q: got %q, want %q", word, got, want)
		}
	}
}

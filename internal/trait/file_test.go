package trait

import (
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"cacheadvisor/internal/badinput"
)

func loadText(t *testing.T, text string) (Answers, error) {
	path := filepath.Join(t.TempDir(), "answers.toml")
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return LoadAnswers(path)
}

func TestAnswersFileReadsBack(t *testing.T) {
	want := Answers{
		"objects": "250k",
		"zipf":    "the \"top\" 20% get\\ 80%",
		"session": "70%:10%,30%:100%",
		"cache":   "1.5 TiB",
		"among":   "lru,pcma:fill=watched",
	}
	got, err := loadText(t, string(want.TOML()))
	if err != nil || !maps.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestAnswersFileOfVersion1(t *testing.T) {
	got, err := loadText(t, "\ufeffversion = 1\r\nobjects = 4_000\r\nzipf = 0.95\r\n"+
		"Video_Size = \"600MB\"\r\ncache = \"0,5 %\"\r\n")
	want := Answers{"objects": "4000", "zipf": "0.95", "video-size": "600MB", "cache": "0,5 %"}
	if err != nil || !maps.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestAnswersFileMistakes(t *testing.T) {
	for text, want := range map[string]string{
		"objects = 5\nzpif = 1":    `answers.toml:2: unknown key "zpif" (did you mean "zipf"?)`,
		"\n\ncache = 0":            "answers.toml:3: cache: a cache of 0 holds nothing",
		"zipf = nan":               "answers.toml:1: zipf:",
		"objects = 4.000":          "do you mean 4000?",
		"zipf = [0.4, 0.8]":        "give one value",
		"version = 2\nobjects = 5": "use a newer cacheadvisor",
	} {
		_, err := loadText(t, text)
		if !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

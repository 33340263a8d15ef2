package main

import (
	"encoding/csv"
	"encoding/json"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
)

var hostileNames = []string{"<script>.csv", "=1+1.csv", "a|b`*[x](y)'$(z).csv", "esc\x1b[2J\n.csv"}

// adviseOn gives the report on a small log with this name.
func adviseOn(t *testing.T, name, format string) string {
	t.Helper()
	var out strings.Builder
	generate := []string{"generate", "--objects", "60", "--session", "short", "-o", name}
	if code := run(t.Context(), generate, nil, &out, new(strings.Builder)); code != 0 {
		t.Skipf("this file system cannot hold %q", name)
	}
	advise := []string{"advise", "--log", name, "--cache", "10%", "--format", format}
	if code := run(t.Context(), advise, nil, &out, new(strings.Builder)); code != 0 {
		t.Fatalf("exit %d", code)
	}
	return out.String()
}

func TestFileNamesStayText(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range hostileNames {
		var fromJSON, fromTOML struct{ Source, Command string }
		err := json.Unmarshal([]byte(adviseOn(t, name, "json")), &fromJSON)
		if err != nil || fromJSON.Source != name {
			t.Errorf("JSON: %v, %q", err, fromJSON.Source)
		}
		_, err = toml.Decode(adviseOn(t, name, "toml"), &fromTOML)
		if err != nil || fromTOML != fromJSON {
			t.Errorf("TOML: %v, %q", err, fromTOML.Source)
		}
		if bash, err := exec.LookPath("bash"); err == nil {
			words, err := exec.Command(bash, "-c", `cacheadvisor() { printf %s "$3"; }; `+fromJSON.Command).Output()
			if err != nil || string(words) != name {
				t.Errorf("a shell reads %q from %s (%v)", words, fromJSON.Command, err)
			}
		}
		rows, err := csv.NewReader(strings.NewReader(adviseOn(t, name, "csv"))).ReadAll()
		if err != nil || strings.Contains(strings.Join(rows[1], ","), ",=") {
			t.Errorf("CSV: %v, %q", err, rows)
		}
		for _, format := range []string{"text", "markdown", "html", "csv"} {
			report := adviseOn(t, name, format)
			prose := ""
			for i, part := range strings.Split(report, "```") {
				if i%2 == 0 { // outside the fences
					prose += part
				}
			}
			if strings.Contains(report, "\x1b") || format == "html" && strings.Contains(report, "<script") ||
				format == "markdown" && (strings.Contains(prose, "<script") || strings.Contains(prose, "[x](y)")) {
				t.Errorf("%s lets %q through:\n%s", format, name, report)
			}
		}
		_ = os.Remove(name)
	}
}

package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"
	"github.com/tidwall/gjson"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"cacheadvisor": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("HOME", env.WorkDir)
			env.Setenv("AppData", env.WorkDir)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// refused MESSAGE ARGS... expects exit code 2, no output, and the message.
			"refused": func(ts *testscript.TestScript, _ bool, args []string) {
				err := ts.Exec("cacheadvisor", args[1:]...)
				isBadInput := err != nil && err.Error() == "exit status 2"
				if !isBadInput || ts.ReadFile("stdout") != "" || !strings.Contains(ts.ReadFile("stderr"), args[0]) {
					ts.Fatalf("%v, want exit status 2 and %q", err, args[0])
				}
			},
			// keys FILE PATH... expects JSON that has each path.
			"keys": func(ts *testscript.TestScript, _ bool, args []string) {
				for _, path := range args[1:] {
					text := ts.ReadFile(args[0])
					if !json.Valid([]byte(text)) || gjson.Get(text, path).Type == gjson.Null {
						ts.Fatalf("no %s in %s", path, args[0])
					}
				}
			},
			// same PATH FILE FILE compares one value of two JSON files.
			"same": func(ts *testscript.TestScript, _ bool, args []string) {
				a, b := gjson.Get(ts.ReadFile(args[1]), args[0]), gjson.Get(ts.ReadFile(args[2]), args[0])
				if !a.Exists() || a.Raw != b.Raw {
					ts.Fatalf("%s differs:\n%s\n%s", args[0], a.Raw, b.Raw)
				}
			},
			// closer PATH TRUTH BEFORE AFTER expects AFTER to at least halve BEFORE's error.
			"closer": func(ts *testscript.TestScript, _ bool, args []string) {
				value := func(i int) float64 { return gjson.Get(ts.ReadFile(args[i]), args[0]).Float() }
				before, after := value(2)-value(1), value(3)-value(1)
				ts.Logf("errors: %g, then %g", before, after)
				if 4*after*after >= before*before {
					ts.Fatalf("the error went from %g to %g", before, after)
				}
			},
			// repeat FILE runs the command that a JSON report gives, which must need no quoting.
			"repeat": func(ts *testscript.TestScript, _ bool, args []string) {
				words := strings.Fields(gjson.Get(ts.ReadFile(args[0]), "command").Str)
				ts.Check(ts.Exec(words[0], append(words[1:], args[1:]...)...))
			},
		},
	})
}

func TestEveryCommandHasExamples(t *testing.T) {
	var visit func(cmd *cobra.Command)
	visit = func(cmd *cobra.Command) {
		if !strings.Contains(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
		for _, sub := range cmd.Commands() {
			visit(sub)
		}
	}
	visit(newRootCommand())
}

func TestKuaiRand(t *testing.T) {
	log := filepath.Join("..", "..", "..", "shared", "data", "kuairand-week.csv.gz")
	if _, err := os.Stat(log); err != nil {
		t.Skip("the KuaiRand week is not beside the project")
	}
	for command, want := range map[string]map[string]string{
		"profile": {
			"lines":           "115574",
			"requests":        "102160",
			"objects":         "5169",
			"catalogue_bytes": "137978379500",
			"bytes":           "588503008500",
		},
		"simulate --policy lru --cache 5%": {
			"results.0.bhr":     "0.3185",
			"results.0.ds":      "0.6619",
			"results.0.offload": "-2.0735",
		},
	} {
		var out strings.Builder
		args := append(strings.Fields(command), "--log", log, "--bitrate", "2Mbps", "--format", "json")
		run(t.Context(), args, nil, &out, t.Output())
		for path, value := range want {
			rounded := strconv.FormatFloat(gjson.Get(out.String(), path).Float(), 'f', 4, 64)
			if got := strings.TrimSuffix(rounded, ".0000"); got != value {
				t.Errorf("%s: %s is %s, want %s", command, path, got, value)
			}
		}
	}
}

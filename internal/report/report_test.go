package report

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"

	"cacheadvisor/internal/badinput"
)

func written(t *testing.T, r Report, format Format) string {
	t.Helper()
	var out strings.Builder
	if err := r.Write(&out, format); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestWrapKeepsSettingsAndSizesWhole(t *testing.T) {
	want := "- use\n  nginx:min-uses=2\n  with\n  1.5 TB."
	if got := Wrap("- ", "use nginx:min-uses=2 with 1.5 TB.", 11); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestFormatFor(t *testing.T) {
	for given, want := range map[[2]string]Format{
		{"", ""}:            Text,
		{"", "a.HTML"}:      "html",
		{"md", ""}:          "markdown",
		{"json", "a.csv"}:   "json",
		{"", "/dev/stdout"}: Text,
		{"", "a.pdf"}:       "",
		{"yaml", ""}:        "",
	} {
		got, err := FormatFor(given[0], given[1])
		if got != want || badinput.Is(err) != (want == "") {
			t.Errorf("%q: %q, %v", given, got, err)
		}
	}
}

func TestEveryBlockKeepsTextAsText(t *testing.T) {
	const text = "<b>x</b>\x1b[31m"
	r := Report{title: text}
	r.add(heading(text), lead(text), paragraph(text), list{text}, facts{{text, text}},
		table{header: []string{text}, rows: [][]string{{text}}},
		detail{summary: text, instead: text, blocks: []block{paragraph(text)}},
		charts{{
			title:  text,
			x:      axis{text, true, showCount},
			y:      axis{text, false, showPlain},
			series: []series{{text, [][2]float64{{1, 0}}}},
		}})
	for _, format := range []Format{Text, "markdown", "html"} {
		got := written(t, r, format)
		hasMarkup := format != Text && strings.Contains(got, "<b>")
		if strings.Contains(got, "\x1b") || strings.Contains(got, "NaN") || hasMarkup {
			t.Errorf("%s:\n%s", format, got)
		}
	}
	got := written(t, Report{blocks: []block{code("a\n```\nb")}}, "markdown")
	if !strings.Contains(got, "````\na\n```\nb\n````") {
		t.Errorf("code can close its own fence:\n%s", got)
	}
}

func TestCSVKeepsNumbersAndDisarmsFormulas(t *testing.T) {
	r := Report{records: [][]any{{-2.5, "-2+3", " @x", "a,b", true}}}
	if got := written(t, r, "csv"); got != "-2.5,'-2+3,' @x,\"a,b\",true\n" {
		t.Errorf("got %q", got)
	}
}

func TestTOMLPutsValuesBeforeTables(t *testing.T) {
	type data struct {
		Rows  []map[string]float64
		Large int64
	}
	var got data
	text := written(t, Report{data: data{[]map[string]float64{{"a": 0.5}}, 1<<60 + 1}}, "toml")
	_, err := toml.Decode(text, &got)
	if err != nil || got.Large != 1<<60+1 || got.Rows[0]["a"] != 0.5 {
		t.Errorf("%+v, %v", got, err)
	}
}

func TestTicksAreRoundAndCoverTheData(t *testing.T) {
	near := func(a, b float64) bool { return math.Abs(a-b) < 1e-9*(1+math.Abs(a)) }
	if got := linearTicks(-2.1, 0.9); !slices.EqualFunc(got, []float64{-3, -2, -1, 0, 1}, near) {
		t.Errorf("linear: %v", got)
	}
	if got := logTicks(8e8, 5e10); !slices.EqualFunc(got, []float64{1e9, 3e9, 1e10, 3e10}, near) {
		t.Errorf("log: %v", got)
	}
}

package tomlfile

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"cacheadvisor/internal/badinput"
)

// sizes reads a small format of its own: a name, and the sizes in [[part]] tables.
func sizes(t testing.TB, content string) ([]string, error) {
	path := filepath.Join(t.TempDir(), "f.toml")
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	text, err := Load(path)
	if err != nil {
		return nil, err
	}
	top, err := Parse("f.toml", text, 1)
	if err != nil {
		return nil, err
	}
	if err := top.Allow("name", "part"); err != nil {
		return nil, err
	}
	all, err := top.Texts("name")
	if err != nil {
		return nil, err
	}
	parts, err := top.Tables("part")
	for _, part := range parts {
		if err := part.Allow("video-size"); err != nil {
			return nil, err
		}
		more, err := part.Texts("video-size")
		if err != nil {
			return nil, err
		}
		all = append(all, more...)
	}
	return all, err
}

const clean = "version = 1\nname = \"café # 1\"\n\n[[part]]\nvideo-size = [\"1 MB\", 2]\n[[part]]\nvideo-size = 0.5\n"

func TestFilesAsPeopleSaveThem(t *testing.T) {
	windows := strings.ReplaceAll(clean, "\n", "\r\n")
	in := func(e encoding.Encoding) string {
		text, err := e.NewEncoder().String(windows)
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	for name, content := range map[string]string{
		"clean":             clean,
		"CRLF":              windows,
		"CR":                strings.ReplaceAll(clean, "\n", "\r"),
		"UTF-8 mark":        in(unicode.UTF8BOM),
		"UTF-16LE":          in(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE":          in(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16LE, no mark": in(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-16BE, no mark": in(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1252":      in(charmap.Windows1252),
		"no-break spaces":   strings.ReplaceAll(clean, " ", "\u00a0"),
		"no version":        strings.TrimPrefix(clean, "version = 1\n"),
		"other spelling": strings.NewReplacer(
			"video-size", "  Video_Size", "part", "PART", `"1 MB"`, `' 1 MB '`).Replace(clean),
		"inline": `name = "café # 1"` + "\n" + `part = [{video-size = ["1 MB", 2]}, {video-size = 5e-1}]`,
	} {
		got, err := sizes(t, content)
		if err != nil || !slices.Equal(got, []string{"café # 1", "1 MB", "2", "0.5"}) {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

const secondPart = "[[part]]\nvideo-size = 1\n[[part]]\n"

var mistakes = map[string]string{
	"# namee = 1\n\nnamee = 1": `f.toml:3: unknown key "namee" (did you mean "name"?)`,
	"zzz = 1\naaa = 1":         `f.toml:1: unknown key "zzz"; the keys here are name, part`,

	secondPart + "\nvideosize = 1": `f.toml:5: unknown key "videosize" (did you mean "video-size"?)`,
	secondPart + "video-size = []": "f.toml:4: video-size: the list is empty",

	"[[part]]\nvideo-size = true\n[[part]]\nvideo-size = [1, 2]": "f.toml:2: video-size: " +
		"give a number, or text in quotes",

	"name = 1\n[[prat]]":      `f.toml:2: unknown key "prat" (did you mean "part"?)`,
	"[[part]]\nversion = 1":   "move it to the top",
	"part = 3":                "write [[part]]",
	"\nname = 5% # small":     `f.toml:2: the value needs quotes: name = "5%"`,
	"name = 0,8\n":            `name = "0,8"`,
	"name = “x”":              "straight quotes",
	"name: x":                 "f.toml:1: not valid TOML",
	"name = 1\nname = 2":      "keep one",
	"name = 1\nName = 2":      "given twice",
	"version = 2\nfuture = 1": "use a newer cacheadvisor",
	"version = 0":             "versions start at 1",
	"version = [1, 1]":        "give one value",
	"PK\x03\x04":              "spreadsheet",
	"\x1f\x8b\x08\x00\x00":    "binary file",
}

func TestMistakesNameTheirLineAndTheWayOut(t *testing.T) {
	for content, want := range mistakes {
		_, err := sizes(t, content)
		if !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", content, err, want)
		}
	}
	if _, err := sizes(t, strings.Repeat("#", maxBytes+1)); !badinput.Is(err) {
		t.Errorf("a huge file: got %v", err)
	}
	for _, path := range []string{t.TempDir(), "missing.toml"} {
		if _, err := Load(path); !badinput.Is(err) {
			t.Errorf("%s: got %v", path, err)
		}
	}
}

func FuzzFile(f *testing.F) {
	f.Add(clean)
	for content := range mistakes {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		_, err := sizes(t, content)
		if err != nil && !badinput.Is(err) {
			t.Errorf("not marked as bad input: %v", err)
		}
	})
}

package tomlfile

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"cacheadvisor/internal/badinput"
)

// A Table is the top of a file, or one [table] in it. Its keys are in lower
// case, with hyphens for underscores.
type Table struct {
	file string
	// code is the file without its comments; the table begins at start.
	code    string
	start   int
	entries map[string]entry
}

type entry struct {
	spelling string
	value    any
}

var hyphens = strings.NewReplacer("_", "-", " ", "-")

func newTable(file, code string, start int, values map[string]any) (*Table, error) {
	t := &Table{file, code, start, map[string]entry{}}
	for _, spelling := range slices.Sorted(maps.Keys(values)) {
		key := hyphens.Replace(strings.ToLower(strings.TrimSpace(spelling)))
		if other, given := t.entries[key]; given {
			return nil, t.Errorf(key, "given twice, as %q and %q; keep one", other.spelling, spelling)
		}
		t.entries[key] = entry{spelling, values[spelling]}
	}
	return t, nil
}

// offset finds a key in the text, since the TOML library keeps positions to itself.
func (t *Table) offset(key string) int {
	if !t.Has(key) {
		return t.start
	}
	pattern := regexp.MustCompile(`(?m)(?:^|[\[{,.])[ \t]*["']?` + regexp.QuoteMeta(t.entries[key].spelling) + `["']?[ \t]*[=.\]]`)
	if at := pattern.FindStringIndex(t.code[t.start:]); at != nil {
		return t.start + at[0]
	}
	return t.start
}

func (t *Table) place(key string) string {
	return fmt.Sprintf("%s:%d", t.file, 1+strings.Count(t.code[:t.offset(key)], "\n"))
}

// Errorf is an error about a key, or about the table if key is empty.
func (t *Table) Errorf(key, format string, args ...any) error {
	if key == "" {
		return badinput.Errorf("%s: %w", t.place(key), fmt.Errorf(format, args...))
	}
	return badinput.Errorf("%s: %s: %w", t.place(key), key, fmt.Errorf(format, args...))
}

// Has reports whether the table gives a key.
func (t *Table) Has(key string) bool {
	_, given := t.entries[key]
	return given
}

// Allow refuses the first key that is not one of those listed.
func (t *Table) Allow(keys ...string) error {
	unknown := slices.DeleteFunc(slices.Sorted(maps.Keys(t.entries)), func(key string) bool { return slices.Contains(keys, key) })
	if len(unknown) == 0 {
		return nil
	}
	first := slices.MinFunc(unknown[:min(len(unknown), 50)], func(a, b string) int { return t.offset(a) - t.offset(b) })
	hint := cmp.Or(badinput.DidYouMean(first, slices.Concat(keys, []string{"version"})), "; the keys here are "+strings.Join(keys, ", "))
	if first == "version" {
		hint = "; move it to the top of the file"
	}
	return badinput.Errorf("%s: unknown key %q%s", t.place(first), t.entries[first].spelling, hint)
}

// Texts returns the items of a list, a lone value as a list of one, or nil for
// a key that is not given.
func (t *Table) Texts(key string) ([]string, error) {
	if !t.Has(key) {
		return nil, nil
	}
	items, isList := t.entries[key].value.([]any)
	if !isList {
		items = []any{t.entries[key].value}
	}
	if len(items) == 0 {
		return nil, t.Errorf(key, "the list is empty; give a value, or leave the key out")
	}
	texts := make([]string, len(items))
	for i, item := range items {
		switch item := item.(type) {
		case string:
			texts[i] = strings.TrimSpace(item)
		case int64:
			texts[i] = strconv.FormatInt(item, 10)
		case float64:
			texts[i] = t.floatText(key, item)
		default:
			return nil, t.Errorf(key, "give a number, or text in quotes")
		}
	}
	return texts, nil
}

// floatText keeps the zeros of 4.000, which may be meant as four thousand.
func (t *Table) floatText(key string, value float64) string {
	line, _, _ := strings.Cut(t.code[t.offset(key):], "\n")
	text := strconv.FormatFloat(value, 'f', -1, 64)
	if padded := strconv.FormatFloat(value, 'f', 3, 64); strings.HasPrefix(padded, text) && strings.Contains(line, padded) {
		return padded
	}
	return text
}

// List parses each of a key's Texts.
func List[T any](t *Table, key string, parse func(string) (T, error)) ([]T, error) {
	texts, err := t.Texts(key)
	if err != nil {
		return nil, err
	}
	var values []T
	for _, text := range texts {
		value, err := parse(text)
		if err != nil {
			return nil, t.Errorf(key, "%w", err)
		}
		values = append(values, value)
	}
	return values, nil
}

// One parses a key that takes a single value. It is zero if not given.
func One[T any](t *Table, key string, parse func(string) (T, error)) (value T, err error) {
	values, err := List(t, key, parse)
	if len(values) > 1 {
		return value, t.Errorf(key, "give one value, not a list")
	}
	if len(values) == 1 {
		value = values[0]
	}
	return value, err
}

// Text is the parser that accepts any text.
func Text(text string) (string, error) { return text, nil }

// Tables returns the [key] table, or each [[key]] table.
func (t *Table) Tables(key string) ([]*Table, error) {
	var items []any
	switch value := t.entries[key].value.(type) {
	case nil:
		return nil, nil
	case []any:
		items = value
	case []map[string]any:
		for _, item := range value {
			items = append(items, item)
		}
	default:
		items = []any{value}
	}
	header := regexp.MustCompile(`\[[ \t]*["']?` + regexp.QuoteMeta(t.entries[key].spelling) + `["']?[ \t]*\]`)
	headers := header.FindAllStringIndex(t.code, -1)
	tables := make([]*Table, len(items))
	for i, item := range items {
		values, ok := item.(map[string]any)
		if !ok {
			return nil, t.Errorf(key, "this is a table: write [[%s]] on a line of its own, and its keys below", key)
		}
		var start int
		if len(headers) == len(items) {
			start = headers[i][0]
		} else {
			start = t.offset(key)
		}
		var err error
		if tables[i], err = newTable(t.file, t.code, start, values); err != nil {
			return nil, err
		}
	}
	return tables, nil
}

// IsList reports whether a key's value is written in brackets.
func (t *Table) IsList(key string) bool {
	_, isList := t.entries[key].value.([]any)
	return isList
}

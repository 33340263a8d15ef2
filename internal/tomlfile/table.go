package tomlfile

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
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
	const beforeKey, afterKey = `(?m)(?:^|[\[{,.])[ \t]*["']?`, `["']?[ \t]*[=.\]]`
	pattern := regexp.MustCompile(beforeKey + regexp.QuoteMeta(t.entries[key].spelling) + afterKey)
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
	allowed := func(key string) bool { return slices.Contains(keys, key) }
	unknown := slices.DeleteFunc(slices.Sorted(maps.Keys(t.entries)), allowed)
	if len(unknown) == 0 {
		return nil
	}
	const maxSearched = 50 // finding a key takes a pass over the file
	unknown = unknown[:min(len(unknown), maxSearched)]
	first := slices.MinFunc(unknown, func(a, b string) int { return t.offset(a) - t.offset(b) })
	hint := badinput.DidYouMean(first, slices.Concat(keys, []string{"version"}))
	if hint == "" {
		hint = "; the keys here are " + strings.Join(keys, ", ")
	}
	if first == "version" {
		hint = "; move it to the top of the file"
	}
	return badinput.Errorf("%s: unknown key %q%s", t.place(first), t.entries[first].spelling, hint)
}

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
		table, err := newTable(t.file, t.code, start, values)
		if err != nil {
			return nil, err
		}
		tables[i] = table
	}
	return tables, nil
}

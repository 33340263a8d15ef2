package tomlfile

import (
	"strconv"
	"strings"
)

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
	padded := strconv.FormatFloat(value, 'f', 3, 64)
	if strings.HasPrefix(padded, text) && strings.Contains(line, padded) {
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

// IsList reports whether a key's value is written in brackets.
func (t *Table) IsList(key string) bool {
	_, isList := t.entries[key].value.([]any)
	return isList
}

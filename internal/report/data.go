package report

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"
	"github.com/tidwall/gjson"
)

func writeJSON(w io.Writer, r Report) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(r.data)
}

// writeTOML has the JSON's keys in the JSON's order, except that TOML needs
// plain values before tables.
func writeTOML(w io.Writer, r Report) error {
	content, err := json.Marshal(r.data)
	if err != nil {
		return err
	}
	var values, tables bytes.Buffer
	for key, member := range gjson.ParseBytes(content).ForEach {
		decoder := json.NewDecoder(strings.NewReader(member.Raw))
		decoder.UseNumber()
		var value any
		if err := decoder.Decode(&value); err != nil {
			return err
		}
		part := &values
		if member.IsObject() || member.Get("0").IsObject() {
			part = &tables
			part.WriteByte('\n')
		}
		if err := toml.NewEncoder(part).Encode(map[string]any{key.Str: value}); err != nil {
			return err
		}
	}
	_, err = w.Write(append(values.Bytes(), tables.Bytes()...))
	return err
}

func writeCSV(w io.Writer, r Report) error {
	rows := make([][]string, len(r.records))
	for i, record := range r.records {
		for _, value := range record {
			rows[i] = append(rows[i], csvCell(value))
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func csvCell(value any) string {
	switch value := value.(type) {
	case float64:
		return strconv.FormatFloat(value, 'f', -1, 64)
	case string:
		value = Printable(value)
		// A spreadsheet would run these as formulas.
		if strings.IndexAny(strings.TrimSpace(value), "=+-@") == 0 {
			return "'" + value
		}
		return value
	}
	return fmt.Sprint(value)
}

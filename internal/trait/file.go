package trait

import (
	"fmt"

	"github.com/BurntSushi/toml"

	"cacheadvisor/internal/tomlfile"
)

const answersVersion = 1

// LoadAnswers reads an answers file. It checks each value alone; whether they
// fit together is for Resolve to say, once flags have been laid over them.
func LoadAnswers(path string) (Answers, error) {
	text, err := tomlfile.Load(path)
	if err != nil {
		return nil, err
	}
	table, err := tomlfile.Parse(path, text, answersVersion)
	if err != nil {
		return nil, err
	}
	if err := table.Allow(Names(func(Field) bool { return true })...); err != nil {
		return nil, err
	}
	answers := Answers{}
	for _, field := range Fields {
		if !table.Has(field.Name) {
			continue
		}
		answers[field.Name], err = tomlfile.One(table, field.Name, func(text string) (string, error) {
			_, isTime := asSeconds(text)
			if isTime && (field.Name == "video-size" || field.Name == "session") {
				return text, nil
			}
			return text, field.parse(new(Setup), text)
		})
		if err != nil {
			return nil, err
		}
	}
	return answers, nil
}

// TOML writes the answers so that LoadAnswers reads them back.
func (a Answers) TOML() []byte {
	const header = "# Answers for `cacheadvisor advise --answers FILE`. Flags override them.\nversion = %d\n"
	file := fmt.Appendf(nil, header, answersVersion)
	for _, field := range Fields {
		if text, given := a[field.Name]; given {
			line, _ := toml.Marshal(map[string]string{field.Name: text}) // any string can be written
			file = fmt.Appendf(file, "\n# %s\n%s", field.Help, line)
		}
	}
	return file
}

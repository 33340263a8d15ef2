package tui

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"cacheadvisor/internal/app"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
)

// A form is the questionnaire apart from any screen: what is asked, what was
// typed, and what that means. An answer that is empty stands for its default.
type form struct {
	typed map[string]string
	// saved holds the answers of the chosen file.
	saved trait.Answers
}

func newForm() *form { return &form{typed: map[string]string{}} }

func (f *form) fromLog() bool { return f.typed[startName] == logName }

func (f *form) questions() []question {
	middle := traitQuestions
	switch f.typed[startName] {
	case logName:
		middle = logQuestions
	case fileName:
		middle = append([]question{fileQuestion}, traitQuestions...)
	}
	all := slices.Concat([]question{startQuestion()}, middle, cacheQuestions())
	for i, q := range all {
		saved := f.saved[q.name]
		switch {
		case f.typed[startName] != fileName || q.choices == nil || q.index(saved) >= 0:
		case q.name == "recency":
			all[i].choices = append(slices.Clone(q.choices), choice{asSaved, "As saved", describeRecency(saved)})
		case saved != "":
			all[i].choices = append(slices.Clone(q.choices), choice{saved, "As saved", saved})
		}
	}
	return all
}

// asSaved stands for a saved recency that is no level: it may be missing, or too long to show.
const asSaved = "saved"

func describeRecency(saved string) string {
	switch {
	case saved == "":
		return "the file does not say"
	case workload.IsMeasured(saved):
		return "measured in a log"
	}
	return "a strength of " + saved
}

func (q question) index(value string) int {
	return slices.IndexFunc(q.choices, func(c choice) bool { return strings.EqualFold(c.value, value) })
}

func (f *form) preset() preset {
	for _, p := range presets {
		if p.value == f.typed[startName] {
			return p
		}
	}
	if f.typed[startName] == fileName {
		return preset{viewsEach: 10, answers: f.saved}
	}
	return preset{}
}

// before gathers the answers to the questions that come before the named one.
func (f *form) before(name string) trait.Answers {
	answers := f.preset().answers.With(nil)
	asked := slices.DeleteFunc(f.questions(), func(q question) bool {
		_, isTrait := trait.Lookup(q.name)
		return !isTrait
	})
	for _, q := range asked {
		delete(answers, q.name)
	}
	for _, q := range asked {
		if q.name == name {
			break
		}
		text := cmp.Or(f.typed[q.name], f.fallbackAfter(answers, q.name))
		if q.name == "recency" && text == asSaved {
			text = f.saved[q.name]
		}
		if text != "" {
			answers[q.name] = text
		}
	}
	return answers
}

func (f *form) fallback(q question) string {
	text := f.fallbackAfter(f.before(q.name), q.name)
	switch {
	case q.index(asSaved) >= 0:
		return asSaved
	case q.choices != nil && q.index(text) < 0:
		return q.choices[0].value
	}
	return text
}

// fallbackAfter suggests an answer that fits the earlier ones.
func (f *form) fallbackAfter(earlier trait.Answers, name string) string {
	p := f.preset()
	field, isTrait := trait.Lookup(name)
	text := p.answers[name]
	isSaved := text != "" && f.typed[startName] == fileName
	dependsOnEarlier := slices.Contains([]string{"requests", "period", "cacheable", "zipf"}, name)
	switch {
	case name == "cache":
		return cmp.Or(text, "10%")
	case !isTrait || f.fromLog() && !field.OfCache:
		return ""
	case isSaved || !dependsOnEarlier:
		return cmp.Or(text, field.Default)
	}
	// Even on an error, the fields up to this one are set.
	s, _ := earlier.With(trait.Answers{name: cmp.Or(text, field.Default, "0")}).Resolve()
	switch name {
	case "requests":
		return units.ShowCount(int64(p.viewsEach * float64(s.Objects)))
	case "period":
		return cmp.Or(text, units.ExactSeconds(4*float64(s.Requests)))
	case "cacheable":
		videos := float64(max(s.Objects, 1))
		least, most := math.Ceil(1e4/videos)/1e4, math.Floor(1e4*float64(s.Requests-s.Objects)/videos)/1e4
		return units.ExactShare(min(max(s.Cacheable, least), most))
	}
	if s.Objects == 0 || s.Requests < s.Objects {
		return field.Default
	}
	return fmt.Sprintf("%.0f%%", 100*workload.TopShare(workload.Popularity(s.Traits), 0.1))
}

// check says how an answer is understood, or what is wrong with it.
func (f *form) check(q question, text string) (meaning string, err error) {
	text = cmp.Or(strings.TrimSpace(text), f.fallback(q))
	switch {
	case q.choices != nil:
		return q.choices[max(0, q.index(text))].label, nil
	case q.name == logName || q.name == fileName:
		return checkInput(q.name, text)
	case text == "" && f.fromLog():
		return "as the log says", nil
	}
	setup, err := f.before(q.name).With(trait.Answers{q.name: text}).Resolve()
	if wrong, ok := errors.AsType[*trait.FieldError](err); ok {
		if wrong.Field == q.name {
			return "", wrong.Err
		}
		// A default further on does not fit yet; its own question will suggest one that does.
	}
	field, _ := trait.Lookup(q.name)
	meaning = field.Show(setup)
	switch q.name {
	case "objects":
		meaning += " videos"
	case "requests":
		each := units.Round(float64(setup.Requests)/float64(max(setup.Objects, 1)), 3)
		meaning += " views, " + units.ExactNumber(each) + " a video"
	case "zipf":
		if setup.Objects > 0 {
			top := workload.TopShare(workload.Popularity(setup.Traits), 0.1)
			meaning = units.ShowShare(top) + " of views, a Zipf skew of " + meaning
		}
	case "video-size":
		if setup.Objects > 0 {
			meaning += ", " + units.ShowBytes(setup.CatalogueBytes()) + " in all"
		}
	}
	return meaning, nil
}

func checkInput(name, path string) (string, error) {
	info, err := os.Stat(expand(path))
	switch {
	case path == "":
		return "", errors.New("type a path")
	case err != nil:
		return "", fmt.Errorf("%s: %w", path, errors.Unwrap(err))
	case !info.IsDir() && !info.Mode().IsRegular():
		return "", fmt.Errorf("%s is not a file", path)
	case name == fileName:
		_, err = trait.LoadAnswers(expand(path))
	}
	return path, err
}

// expand does what a shell would with a path that was typed or dropped on the terminal.
func expand(path string) string {
	path = strings.Trim(strings.TrimSpace(path), `'"`)
	home, err := os.UserHomeDir()
	if err == nil && strings.HasPrefix(path, "~/") {
		return filepath.Join(home, path[2:])
	}
	return path
}

// answer keeps the text even if it is wrong, so that going back loses nothing.
func (f *form) answer(q question, text string) (err error) {
	f.typed[q.name] = strings.TrimSpace(text)
	_, err = f.check(q, text)
	if err == nil && q.name == fileName {
		f.saved, err = trait.LoadAnswers(expand(text))
	}
	return err
}

// firstWrong is the first question whose answer no longer fits, or -1.
func (f *form) firstWrong() int {
	return slices.IndexFunc(f.questions(), func(q question) bool {
		_, err := f.check(q, f.typed[q.name])
		return err != nil
	})
}

func (f *form) source() app.Source {
	source := app.Source{Answers: f.before("")}
	if f.typed[startName] == fileName {
		source.Saved, source.SavedPath = f.saved, expand(f.typed[fileName])
	}
	if f.fromLog() {
		source.Logs = []string{expand(f.typed[logName])}
	}
	return source
}

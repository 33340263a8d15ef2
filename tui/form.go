package tui

import (
	"cmp"
	"fmt"
	"math"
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
	log   logReading
}

func newForm() *form { return &form{typed: map[string]string{}} }

func (f *form) fromLog() bool { return f.typed[startName] == logName }

func (f *form) questions() []question {
	all := []question{startQuestion()}
	if f.typed[startName] == fileName {
		all = append(all, fileQuestion)
	}
	if f.fromLog() {
		all = append(all, f.logQuestions()...)
	} else {
		all = slices.Concat(all, audienceQuestions, f.deliveryQuestions(), viewingQuestions)
	}
	all = append(all, cacheQuestions()...)
	all = append(all, f.lastPage(all)...)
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

func (f *form) deliveryQuestions() []question {
	if f.isSegmented() {
		return append([]question{deliveryQuestion}, segmentQuestions...)
	}
	return []question{deliveryQuestion}
}

func (f *form) isSegmented() bool {
	delivery := cmp.Or(f.known("delivery"), f.preset().answers["delivery"], "file")
	return !strings.EqualFold(delivery, "file")
}

// lastPage lists the optional questions that the earlier ones leave open.
func (f *form) lastPage(earlier []question) []question {
	page := slices.Clone(optionalQuestions)
	hasLadder := f.isSegmented() && cmp.Or(f.known("ladder"), f.preset().answers["ladder"]) != ""
	if position(earlier, "bitrate") < 0 && !hasLadder {
		page = append(page, f.bitrateQuestion())
	}
	if position(earlier, "video-size") < 0 {
		page = append(page, optionalSizeQuestion)
	}
	for i := range page {
		page[i].optional = true
	}
	return page
}

// position is where the named question comes, or -1.
func position(questions []question, name string) int {
	return slices.IndexFunc(questions, func(q question) bool { return q.name == name })
}

// firstOptional is where the last page begins.
func (f *form) firstOptional() int {
	return slices.IndexFunc(f.questions(), func(q question) bool { return q.optional })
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
	for _, q := range slices.Concat(asked, segmentQuestions, []question{bitrateQuestion}) {
		delete(answers, q.name)
	}
	// The bit rate is asked last, but gives a length its size.
	if !f.fromLog() && position(asked, "bitrate") >= 0 && f.known("bitrate") != "" {
		answers["bitrate"] = f.known("bitrate")
	}
	for _, q := range asked {
		if q.name == name {
			break
		}
		text := cmp.Or(f.known(q.name), f.fallbackAfter(answers, q))
		switch {
		case q.name == "recency" && text == asSaved:
			text = f.saved[q.name]
		case q.name == "cache" && f.isSizeOpen():
			text = ""
		case q.name == "delivery" && text == "file" && f.preset().answers[q.name] == "":
			text = "" // it goes without saying
		}
		if text != "" {
			answers[q.name] = text
		}
	}
	return answers
}

func (f *form) fallback(q question) string {
	text := f.fallbackAfter(f.before(q.name), q)
	switch {
	case q.index(asSaved) >= 0:
		return asSaved
	case q.choices != nil && q.index(text) < 0:
		return q.choices[0].value
	}
	return text
}

// fallbackAfter suggests an answer that fits the earlier ones.
func (f *form) fallbackAfter(earlier trait.Answers, q question) string {
	p, name := f.preset(), q.name
	field, isTrait := trait.Lookup(name)
	text := p.answers[name]
	// A file means here what it means to --answers.
	isFromFile := f.typed[startName] == fileName
	dependsOnEarlier := slices.Contains([]string{"requests", "period", "cacheable", "zipf"}, name)
	switch {
	case name == "cache":
		return cmp.Or(text, dontKnow)
	case !isTrait || q.optional || q.whenEmpty != "" && text == "":
		return ""
	case isFromFile && (text != "" || name == "zipf") || !dependsOnEarlier:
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

// answer keeps the text even if it is wrong, so that going back loses nothing.
func (f *form) answer(q question, text string) error {
	f.typed[q.name] = strings.TrimSpace(text)
	_, err := f.check(q, text)
	switch {
	case err != nil:
		return err
	case q.name == fileName:
		return f.open(expand(text))
	case q.name == logName:
		f.chooseLog(expand(text))
	}
	return nil
}

// open makes a file's answers the defaults, in place of whatever was typed.
func (f *form) open(path string) error {
	saved, err := trait.LoadAnswers(path)
	if err != nil {
		return err
	}
	f.saved, f.typed = saved, map[string]string{startName: fileName, fileName: f.typed[fileName]}
	// These have no defaults, so that they can be emptied.
	for _, q := range append(slices.Clone(optionalQuestions), bitrateQuestion) {
		f.typed[q.name] = saved[q.name]
	}
	return nil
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
	if f.isSizeOpen() && !choosesSize(source.Answers) {
		source.Answers["cache"] = assumedCache
	}
	if f.typed[startName] == fileName {
		source.Saved, source.SavedPath = f.saved, expand(f.typed[fileName])
	}
	if f.fromLog() {
		source.Logs = []string{expand(f.typed[logName])}
	}
	return source
}

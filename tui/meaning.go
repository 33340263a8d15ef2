package tui

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
)

// check says how an answer is understood, or what is wrong with it.
func (f *form) check(q question, text string) (meaning string, err error) {
	text = cmp.Or(strings.TrimSpace(text), f.fallback(q))
	switch {
	case q.name == logName && f.log.path == expand(text) && f.log.summary != "":
		return f.log.summary, nil
	case q.isPath():
		return checkInput(q.name, text)
	case isUnknown(text) && q.name == "cache":
		return "chosen from prices or a target, or else " + assumedCache + " of the catalogue", nil
	case isUnknown(text) && f.fallback(q) == "" && q.whenEmpty == "":
		return "", errors.New("the file does not say either; give a rough figure")
	case isUnknown(text):
		meaning, err = f.check(q, "")
		return "assumed: " + meaning, err
	case q.choices != nil:
		return q.choices[max(0, q.index(text))].label, nil
	case text == "" && q.whenEmpty != "":
		return q.whenEmpty, nil
	}
	setup, err := f.before(q.name).With(trait.Answers{q.name: text}).Resolve()
	wrong, isWrong := errors.AsType[*trait.FieldError](err)
	switch {
	case isWrong && wrong.Field == q.name:
		return "", wrong.Err
	case isWrong && q.optional:
		return "", wrong
	}
	// Any other error is of a default further on, whose own question will suggest one that fits.
	return f.inWords(q.name, setup), nil
}

// inWords shows a field with what follows from it, by which a slip is noticed.
func (f *form) inWords(name string, setup trait.Setup) string {
	field, _ := trait.Lookup(name)
	shown := field.Show(setup)
	length := float64(setup.VideoSize) * 8 / setup.Bitrate
	switch {
	case name == "cache" && f.log.catalogueBytes > 0 && f.fromLog():
		bytes := setup.Cache.Of(f.log.catalogueBytes)
		return fmt.Sprintf("%s, %s of the catalogue",
			units.ShowBytes(bytes), units.ShowShare(float64(bytes)/f.log.catalogueBytes))
	case name == "origin-price" && shown != "":
		return shown + " for a GB"
	case name == "disk-price" && shown != "":
		return shown + " for a TB and 30 days"
	case setup.Objects == 0:
		return shown
	}
	switch name {
	case "objects":
		return shown + " videos"
	case "requests":
		each := units.Round(float64(setup.Requests)/float64(setup.Objects), 3)
		return shown + " views, " + units.ExactNumber(each) + " a video"
	case "zipf":
		top := workload.TopShare(workload.Popularity(setup.Traits), 0.1)
		return units.ShowShare(top) + " of views, a Zipf skew of " + shown
	case "video-size":
		if setup.Bitrate == 0 { // it comes after a size that is wrong
			return shown
		}
		return fmt.Sprintf("%s, or %s at %s; %s in all", shown, units.ShowSeconds(length),
			units.ShowBitrate(setup.Bitrate), units.ShowBytes(setup.CatalogueBytes()))
	case "session":
		return shown + ", or " + units.ShowSeconds(length*workload.SessionOf(setup.Session).Mean())
	}
	return shown
}

// Package app joins the parts for the two front ends. The command line and
// the questionnaire both describe a workload as a Source, load it, and ask for a
// report on it, so they give the same answers and the same errors.
//
// A Source is only what the user said: answers, or the names of logs. Load checks
// it and reads the logs, which may be slow, and gives a Workload that can be asked
// many questions without reading them again.
package app

import (
	"context"
	"errors"
	"maps"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"cacheadvisor/internal/accesslog"
	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/report"
	"cacheadvisor/internal/traces"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// logGCPercent keeps a log's garbage from doubling the memory. Its arrays hold no
// pointers, so collecting often costs little.
const logGCPercent = 30

// A Source says where a workload comes from: answers, or logs and how to read them.
type Source struct {
	Answers trait.Answers
	// Saved holds those that came from the file at SavedPath, if any did.
	Saved     trait.Answers
	SavedPath string
	Logs      []string
	Reading   accesslog.Options
}

// ofLog lists the traits that can be given along with a log.
var ofLog = []string{"bitrate", "video-size", "sites", "delivery", "segment", "ladder"}

// A Workload is a Source, checked and read.
type Workload struct {
	Source
	Setup trait.Setup
	// Log is nil for a workload that is only described.
	Log     *accesslog.Log
	profile func() workload.Profile
	// asKeyed is the log's trace as a configuration keys it, sampled down to so many reads.
	asKeyed func(mostReads int) *model.Trace
	// asConfigured is keyedAsConfigured, made once.
	asConfigured func() *model.Trace
}

// Setup checks the answers without reading any log. Its errors name flags.
func (s Source) Setup() (trait.Setup, error) {
	for _, name := range slices.Sorted(maps.Keys(s.Answers)) {
		field, _ := trait.Lookup(name)
		isMeasured := !field.OfCache && !slices.Contains(ofLog, name)
		if len(s.Logs) > 0 && isMeasured {
			return trait.Setup{}, badinput.Errorf("--%s describes a workload, but --log measures it; leave one out, "+
				"or save the log's traits with `profile --save FILE.toml` and override them with --answers", name)
		}
	}
	setup, err := s.Answers.Resolve()
	if wrong := new(trait.FieldError); errors.As(err, &wrong) {
		return setup, badinput.Errorf("--%s: %w", wrong.Field, wrong.Err)
	}
	return setup, err
}

// Load checks the answers and reads the logs.
func (s Source) Load(ctx context.Context) (*Workload, error) {
	setup, err := s.Setup()
	if err != nil {
		return nil, err
	}
	w := &Workload{Source: s, Setup: setup}
	if len(s.Logs) == 0 {
		if setup.Objects == 0 {
			return nil, badinput.Errorf("describe a workload with --objects N (and other traits), " +
				"--scenario S14, --answers FILE or --log FILE")
		}
		return w, nil
	}
	if _, given := s.Answers["bitrate"]; given {
		s.Reading.Bitrate = setup.Bitrate
	}
	if _, given := s.Answers["video-size"]; given {
		s.Reading.VideoSize = setup.VideoSize
	}
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(logGCPercent)
	}
	w.Log, err = accesslog.Read(ctx, s.Logs, s.Reading)
	if err != nil {
		return nil, err
	}
	if setup.Sites > 1 {
		spreadOverSites(w.Log, uint64(setup.Sites))
	}
	w.asKeyed = w.Log.AsKeyed
	measure, err := w.deliver()
	w.profile, w.asConfigured = sync.OnceValue(measure), sync.OnceValue(w.keyedAsConfigured)
	return w, err
}

// With returns the workload with other answers about the cache, reading nothing again.
func (w *Workload) With(answers trait.Answers) (changed *Workload, err error) {
	changed = new(*w)
	changed.Answers = w.Answers.With(answers)
	changed.Setup, err = changed.Source.Setup()
	return changed, err
}

func spreadOverSites(log *accesslog.Log, sites uint64) {
	t := log.Trace
	if t.Site != nil {
		log.Assumptions = append(log.Assumptions, "The log names the site of each view, so --sites was not used.")
		return
	}
	t.Site = make([]uint8, len(t.Video))
	for view, reads := range traces.ByView(t) {
		for _, read := range reads {
			t.Site[read] = uint8(traces.Mix(uint64(view)) % sites)
		}
	}
	log.Assumptions = append(log.Assumptions,
		"The log's views were spread over the sites at random, so all sites have the same tastes.")
}

// Traits are those that were given, or those measured in the log.
func (w *Workload) Traits() model.Traits {
	if w.Log != nil {
		return w.profile().Traits
	}
	return w.Setup.Traits
}

// AllAnswers spells out every trait, given or measured, and the cache's settings.
func (w *Workload) AllAnswers() trait.Answers {
	setup := w.Setup
	setup.Traits = w.Traits()
	return setup.Answers()
}

// Warnings are those of reading the log.
func (w *Workload) Warnings() []model.Warning {
	if w.Log == nil {
		return nil
	}
	return slices.Clone(w.Log.Warnings)
}

// Subject describes the workload for a report.
func (w *Workload) Subject() report.Subject {
	subject := report.Subject{Name: w.name(), Setup: w.Setup, CatalogueBytes: w.catalogueBytes()}
	if w.Log == nil {
		if defaults := w.Answers.Defaulted(w.Setup); len(defaults) > 0 {
			subject.Assumptions = []string{"Not given, so assumed: " + strings.Join(defaults, "; ") + "."}
		}
		if w.Answers["bitrate"] == "" && w.Setup.Ladder == "" {
			subject.Assumptions = append(subject.Assumptions,
				"Videos are assumed to play at 1.5 Mbit/s; set another rate with --bitrate.")
		}
		return subject
	}
	subject.Profile, subject.Log = new(w.profile()), &w.Log.Summary
	subject.Setup.Traits, subject.Assumptions = subject.Profile.Traits, slices.Clone(w.Log.Assumptions)
	return subject
}

func (w *Workload) catalogueBytes() float64 {
	if w.Log != nil {
		return float64(w.Log.Trace.CatalogueBytes()) / w.Log.Trace.Kept()
	}
	return w.Setup.CatalogueBytes()
}

package tui

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"cacheadvisor/internal/app"
	"cacheadvisor/internal/units"
)

// A logReading is what is known of the chosen log. It is read before the cache is asked
// about, since it settles which other questions are needed and what a share is in bytes.
type logReading struct {
	path string
	// workload is nil until the log has been read.
	workload *app.Workload
	// needsSize is set if it cannot be read without a video's size.
	needsSize bool
	// isHistory is set if it lists views, and so does not show how they were delivered.
	isHistory      bool
	catalogueBytes float64
	summary        string
}

// shapeTheTrace names the answers after whose change a log must be read again.
var shapeTheTrace = []string{"bitrate", "video-size", "sites", "delivery", "segment", "ladder"}

func (f *form) logQuestions() []question {
	asked := []question{logQuestion}
	if f.log.needsSize {
		asked = append(asked, missingSizeQuestion)
	}
	if f.log.isHistory {
		asked = slices.Concat(asked, []question{f.bitrateQuestion()}, f.deliveryQuestions())
	}
	return asked
}

func (f *form) bitrateQuestion() question {
	q := bitrateQuestion
	if f.fromLog() {
		q.whenEmpty = "the log's own, or else " + q.whenEmpty
	}
	return q
}

// chooseLog forgets what was said about the videos of another log.
func (f *form) chooseLog(path string) {
	if path == f.log.path {
		return
	}
	f.log = logReading{path: path}
	for _, name := range shapeTheTrace {
		if name != "sites" {
			delete(f.typed, name)
		}
	}
}

// logSource leaves out the answers about the cache, which may not have been checked yet.
func (f *form) logSource() app.Source {
	source := f.source()
	maps.DeleteFunc(source.Answers, func(name, _ string) bool { return !slices.Contains(shapeTheTrace, name) })
	return source
}

// mustReadBefore reports whether the question at this position waits for the log to be read.
func (f *form) mustReadBefore(at int) bool {
	questions := f.questions()
	switch {
	case !f.fromLog() || at <= position(questions, logName):
		return false
	case f.log.workload == nil:
		return questions[at].name != missingSizeQuestion.name
	}
	return questions[at].name == "cache" && !f.log.serves(f.logSource())
}

// serves reports whether reading the source would give the trace that is already here.
func (l logReading) serves(source app.Source) bool {
	if l.workload == nil || !slices.Equal(source.Logs, l.workload.Logs) {
		return false
	}
	return !slices.ContainsFunc(shapeTheTrace, func(name string) bool {
		return l.workload.Answers[name] != source.Answers[name]
	})
}

// load reads the source's log only if it has to.
func (l logReading) load(ctx context.Context, source app.Source) (*app.Workload, error) {
	if !l.serves(source) {
		return source.Load(ctx)
	}
	blank := *l.workload
	blank.Answers = nil // With would keep an answer that has been taken back
	return blank.With(source.Answers)
}

// read does all that is slow, and changes nothing, so that it can run in the background.
func (l logReading) read(ctx context.Context, source app.Source) (logReading, error) {
	workload, err := source.Load(ctx)
	if err != nil {
		return l, err
	}
	trace, traits := workload.Log.Trace, workload.Traits()
	if l.workload == nil {
		l.isHistory = trace.View == nil && trace.Segments == nil
	}
	l.workload, l.catalogueBytes = workload, float64(trace.CatalogueBytes())/trace.Kept()
	l.summary = fmt.Sprintf("%s: %s views of %s videos, %s in all", filepath.Base(l.path),
		units.ShowCount(traits.Requests), units.ShowCount(traits.Objects), units.ShowBytes(l.catalogueBytes))
	return l, nil
}

// takeLog notes the outcome of reading before a question, and returns the one to ask now.
func (f *form) takeLog(log logReading, err error, at int) (next int, problem error) {
	f.log = log
	switch {
	case err == nil:
		return at, nil
	case !log.needsSize && strings.Contains(err.Error(), "such as --video-size"):
		f.log.needsSize = true
		return position(f.questions(), missingSizeQuestion.name), nil
	}
	return position(f.questions(), logName), err
}

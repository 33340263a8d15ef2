package accesslog

import (
	"cmp"
	"fmt"
	"slices"

	"cacheadvisor/internal/accesslog/cachekey"
	"cacheadvisor/internal/accesslog/format"
	"cacheadvisor/internal/badinput"
)

const maxTotal = 4e18

var errTooManyBytes = badinput.Errorf("the log's bytes add up to more than 4 exabytes, which cannot be counted; " +
	"check their unit, and give it with --columns")

// A tally accounts for every line, sampled or not.
type tally struct {
	Summary
	video, other format.Traffic
	otherAt      string
	capped       int64
	// dayFirst, monthFirst and eitherWay each hold a date and where it stands.
	dayFirst, monthFirst, eitherWay string
	params                          map[cachekey.Param]bool
	hosts                           map[uint32]bool
	// client is the hash of the one address in the log, unless there are many.
	client      uint64
	manyClients bool
	// keys and urls count the distinct files without and with their tokens.
	keys, urls       distinct
	pathTokens       bool
	sizesFromSeconds bool
	cutFiles         []string
	passedOver       []error
	doubts           []string
	unfit            error

	// file is being read, and line of its lines have been.
	file        string
	line        int64
	readability readability
}

func newTally() tally {
	return tally{Summary: Summary{Skipped: map[string]int64{}, SkippedAt: map[string]string{}},
		params: map[cachekey.Param]bool{}, hosts: map[uint32]bool{}}
}

func (t *tally) startFile(name string, f *format.Format) {
	t.file, t.line, t.readability = name, 0, readability{}
	t.Files++
	t.sizesFromSeconds = t.sizesFromSeconds || f.SizesFromSeconds()
	if !slices.Contains(t.Formats, f.Name) {
		t.Formats = append(t.Formats, f.Name)
	}
	for _, doubt := range f.Doubts {
		if !slices.Contains(t.doubts, doubt) {
			t.doubts = append(t.doubts, doubt)
		}
	}
	for _, assumption := range f.Assumptions {
		if !slices.Contains(t.Assumptions, assumption) {
			t.Assumptions = append(t.Assumptions, assumption)
		}
	}
}

func (t *tally) at(line int64) string { return fmt.Sprintf("%s:%d", t.file, t.line+line) }

func (t *tally) add(b *format.Batch) error {
	for reason, skip := range b.Skipped {
		if name := format.Reason(reason).String(); skip.Count > 0 {
			t.Skipped[name] += skip.Count
			if t.SkippedAt[name] == "" {
				t.SkippedAt[name] = t.at(skip.Line)
			}
		}
	}
	if t.otherAt == "" && b.OtherLine > 0 {
		t.otherAt = t.at(b.OtherLine)
	}
	t.readability.add(b, t.line)
	t.line += b.Lines
	t.video.Add(b.Video)
	t.other.Add(b.Other)
	t.capped += b.Capped
	t.PlaylistBytes += b.PlaylistBytes
	for _, date := range []struct {
		kept *string
		seen string
	}{{&t.dayFirst, b.DayFirst}, {&t.monthFirst, b.MonthFirst}, {&t.eitherWay, b.EitherWay}} {
		if date.seen != "" {
			*date.kept = cmp.Or(*date.kept, date.seen+" in "+t.file)
		}
	}
	for _, param := range b.Params {
		if len(t.params) < 1000 {
			t.params[param] = true
		}
	}
	if len(b.Names) > 0 {
		t.client = cmp.Or(t.client, b.Client)
		t.manyClients = t.manyClients || b.Clients || b.Client != t.client
	}
	for i := range b.Names {
		if name := &b.Names[i]; name.Kind != cachekey.Other {
			t.keys.add(name.File)
			t.urls.add(name.File + name.Tokens)
			t.pathTokens = t.pathTokens || name.PathTokens
			if name.Host != 0 && len(t.hosts) < 1000 {
				t.hosts[name.Host] = true
			}
		}
	}
	if max(t.video.Bytes, t.other.Bytes, t.PlaylistBytes) > maxTotal {
		return errTooManyBytes
	}
	return nil
}

// monthComesFirst settles dates such as 03/04/2025 by the other dates.
func (t *tally) monthComesFirst() (bool, error) {
	const flag = "--date-order dmy (day first) or mdy (month first)"
	switch {
	case t.dayFirst != "" && t.monthFirst != "":
		return false, badinput.Errorf("the date %s has the day first, but %s has the month first; correct one, or "+
			"choose with %s", t.dayFirst, t.monthFirst, flag)
	case t.eitherWay != "" && t.dayFirst == "" && t.monthFirst == "":
		return false, badinput.Errorf("the date %s could have the day or the month first, and no other date settles "+
			"it; say which with %s", t.eitherWay, flag)
	}
	return t.monthFirst != "", nil
}

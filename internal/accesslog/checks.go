package accesslog

import (
	"fmt"
	"strings"

	"cacheadvisor/internal/accesslog/assemble"
	"cacheadvisor/internal/accesslog/cachekey"
	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// A misread log seldom fails; it gives a workload that no audience has. The
// checks in this file look for those, and name the cause and the flag that settles it.
func (r *reader) checkReading(trace *model.Trace, found assemble.Findings) {
	for _, doubt := range r.tally.doubts {
		r.tally.warn("unsure-field", "%s", doubt)
	}
	r.checkRepeats(trace)
	if !r.first.Requests() {
		return
	}
	r.checkViewers(trace, found)
	r.checkBytes(found)
	r.checkSegments(trace, found)
	if r.checkSizes(found) {
		r.checkTokens()
	}
}

// distrust warns of a reading on which advice would be wrong.
func (t *tally) distrust(code, format string, args ...any) {
	t.warn(code, format, args...)
	if t.unfit == nil {
		t.unfit = badinput.Errorf("the log cannot be advised on as it was read. %s", fmt.Sprintf(format, args...))
	}
}

func (r *reader) checkRepeats(trace *model.Trace) {
	t, views, titles := &r.tally, trace.Views(), len(trace.Size)
	if trace.Title != nil {
		titles = 0
		for _, title := range trace.Title {
			titles = max(titles, int(title)+1)
		}
	}
	suspects := strings.Join(r.shapes.Suspects, ",")
	const fewest = 6
	if views < fewest || 10*titles < 9*views && (suspects == "" || 2*titles < views) {
		return
	}
	finding := fmt.Sprintf("Nearly every view is of a video of its own (%s videos for %s views), so no cache would "+
		"help.",
		units.ShowCount(titles), units.ShowCount(views))
	switch {
	case suspects != "":
		t.distrust("no-repeats", "%s No two viewers share the part %s of the URLs, and sizes do not show whether it "+
			"is a token or names the video. Give --drop-param %[2]s if it is a token, or else --keep-param %[2]s; "+
			"profile --explain shows the URLs' parts.", finding, suspects)
	case r.first.Requests():
		t.warn("no-repeats", "%s Either the log is too short, or its URLs hold a token that was not found: "+
			"profile --explain shows their parts, and --drop-param leaves one out.", finding)
	default:
		t.warn("no-repeats", "%s Either the log is too short, or the video's column numbers the rows: "+
			"--columns video=NAME takes another.", finding)
	}
}

func (r *reader) checkViewers(trace *model.Trace, found assemble.Findings) {
	const fewest = 5
	t := &r.tally
	if found.Anonymous && trace.To != nil {
		t.warn("one-client", "The log does not tell viewers apart, as behind a load balancer, so each request for a "+
			"video's start, or without a logged range, counts as a view; log X-Forwarded-For, the user agent and "+
			"Range, or name the viewer's field with --columns client=NAME.")
	} else if !t.manyClients && trace.View != nil && (trace.Views() >= fewest || len(trace.Video) >= 4*fewest) {
		t.warn("one-client", "All requests come from one address, as behind a load balancer, so viewers with the "+
			"same player count as one; log X-Forwarded-For, or name the viewer's field with --columns client=NAME.")
	}
}

func (r *reader) checkBytes(found assemble.Findings) {
	t := &r.tally
	const logBytesSent = "log the bytes really sent (%O in Apache), or name their field with --columns bytes=NAME."
	switch {
	case found.Trimmed > 0:
		t.warn("overcounted", "Each view logs %.1f times its file, as when a response that the player dropped is "+
			"logged at its full length. So each was cut where the viewer's next began, which leaves out %s; %s",
			found.Overcount, units.ShowBytes(found.Trimmed), logBytesSent)
	case found.Overcount >= assemble.ManyTimes:
		t.warn("overcounted", "Each view logs %.1f times its file, and the repeats count as hits. Either several "+
			"viewers share an address, or dropped responses are logged at their full length: %s",
			found.Overcount, logBytesSent)
	}
	reads := int64(r.store.Len())
	if found.Subrequests >= 2 && 20*found.Subrequests >= reads {
		t.distrust("subrequests", "%s lines repeat the viewer's last one with a slice more, as nginx's subrequests "+
			"do, so their bytes count twice. Turn log_subrequest off, or log $slice_range and name it with "+
			"--log-format.", units.ShowCount(found.Subrequests))
	}
}

func (r *reader) checkSegments(trace *model.Trace, found assemble.Findings) {
	t := &r.tally
	const small = 10e6
	looksSegmented := t.Playlists > 0 && 20*t.Playlists > int64(trace.Views()) && int64(trace.Views()) > 2*t.Playlists
	if found.Segments == 0 && looksSegmented && t.Bytes/int64(trace.Views()) < small {
		t.warn("unsure-url", "Viewers fetch playlists and then several small files each, but no number in their URLs "+
			"counts up, so each file was taken for a video. If they are segments, the views are overstated and the "+
			"byte hit ratios still hold; profile --explain shows the URLs' parts.")
	}
	if r.shapes.UnevenNames {
		t.warn("unsure-url", "Segments' numbers are joined to ids of several lengths, as in 12.m3u8 and 120.ts, so "+
			"some may be given to the wrong video; the byte hit ratios still hold. A mark between the two ends the "+
			"doubt.")
	}
	if guesses := strings.Join(r.shapes.Guesses, ","); guesses != "" {
		t.warn("unsure-url", "The part %s of the URLs' paths was left out of the key, since it follows the viewer or "+
			"the clock, but no sizes confirm that it is a token. Give --drop-param %[1]s if it is, or --keep-param "+
			"%[1]s if it names content; profile --explain shows the URLs' parts.", guesses)
	}
}

// checkSizes reports whether each cache key has one size.
func (r *reader) checkSizes(found assemble.Findings) (sound bool) {
	t, stated, sent := &r.tally, found.Stated, found.Sent
	// Some viewers leave in the middle of a segment, but a stated size has no such excuse.
	statedDiffer := stated.Differed >= 2 && 50*stated.Differed >= stated.Compared
	if !statedDiffer && (sent.Differed < 2 || 4*sent.Differed < sent.Compared) {
		return true
	}
	finding := fmt.Sprintf("Complete responses for one URL differ in size (%s of %s repeats), so it names several "+
		"files, and their requests wrongly count as hits.",
		units.ShowCount(stated.Differed+sent.Differed), units.ShowCount(stated.Compared+sent.Compared))
	guessed := t.paramNames(func(p cachekey.Param) bool { return p.Guessed })
	dropped := t.paramNames(func(p cachekey.Param) bool { return !p.Kept })
	switch {
	case guessed != "":
		t.distrust("several-sizes", "%s If one of the parameters %s picks the file, give it to --keep-param; if "+
			"none does, give them to --drop-param.", finding, guessed)
	case dropped != "" || len(r.shapes.Tokens)+len(r.shapes.Guesses) > 0:
		t.warn("several-sizes", "%s Either names are used again, as by a live stream that restarts, or a part that "+
			"was left out picks the file: profile --explain shows the parts, and --keep-param keeps one.", finding)
	default:
		t.warn("several-sizes", "%s Either names are used again, as by a live stream that restarts, or the log "+
			"lacks the host or the query: name those with --columns host=NAME,query=NAME.", finding)
	}
	return false
}

// checkTokens says what tokens cost in a cache's key. It counts no part that was left out on a guess.
func (r *reader) checkTokens() {
	t := &r.tally
	urls, keys := t.urls.count(), t.keys.count()
	if urls < 1.2*keys+10 {
		return
	}
	var parts []string
	if params := t.paramNames(func(p cachekey.Param) bool { return !p.Kept && !p.Guessed }); params != "" {
		parts = append(parts, params)
	}
	for _, part := range r.shapes.Tokens {
		parts = append(parts, "the path's part "+part)
	}
	named := ""
	if parts != nil {
		named = " (" + strings.Join(parts, "; ") + ")"
	}
	rounded := func(count float64) string { return units.ShowCount(int64(units.Round(count, 2))) }
	t.warn("tokens", "URLs carry tokens%s, which were left out of the cache key here. Leave them out of your "+
		"cache's key too: with them it sees about %s files where there are about %s, so even an infinite cache "+
		"would fetch each file %.1f times instead of once.", named, rounded(urls), rounded(keys), urls/keys)
}

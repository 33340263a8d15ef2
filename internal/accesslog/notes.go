package accesslog

import (
	"slices"
	"strings"

	"cacheadvisor/internal/accesslog/assemble"
	"cacheadvisor/internal/accesslog/cachekey"
	"cacheadvisor/internal/accesslog/format"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// noteAssumptions says what was inferred rather than read.
func (r *reader) noteAssumptions(found assemble.Findings) {
	t, count := &r.tally, units.ShowCount[int]
	if r.options.Bitrate == 0 && found.WithoutBitrate > 0 {
		use := "to time playback"
		if t.sizesFromSeconds {
			use = "to turn seconds into bytes"
		}
		t.assume("The log gives no bit rate, so %s was assumed %s; --bitrate changes that.",
			units.ShowBitrate(DefaultBitrate), use)
	}
	if found.SegmentSeconds > 0 {
		t.assume("Segments were taken to last %g s, the usual time between requests for them, which gives each "+
			"rendition's bit rate.", found.SegmentSeconds)
	}
	if t.capped > 0 {
		t.assume("Views longer than their video (%s) were cut to its length.", units.ShowCount(t.capped))
	}
	if found.LowerBounds > 0 {
		t.assume("The size of %s of %s videos is inferred from the furthest byte read. If nobody finished one it is "+
			"larger, and the watched share lower; log Content-Range or give --video-size.",
			count(found.LowerBounds), count(found.Videos))
	}
	if found.Segmented > 0 {
		t.assume("The size of HLS and DASH renditions (%s) is inferred: each ends with the last segment of its "+
			"title that anyone requested, and segments that nobody requested have the mean size.",
			count(found.Segmented))
	}
	if found.Given > 0 {
		t.assume("--video-size gives the size of %s of %s videos; the log gives the others.",
			count(found.Given), count(found.Videos))
	}
	if found.Unplaced > 0 {
		t.assume("Partial responses without a logged range (%s) were taken to go on where the viewer's last one "+
			"ended; log Range to keep seeks.", units.ShowCount(found.Unplaced))
	}
	if t.video.NotTried > 0 {
		t.assume("Requests that the old cache did not try to keep (%s, logged as dynamic or pass) were taken to be "+
			"cacheable, since that status describes its settings.", units.ShowCount(t.video.NotTried))
	}
	r.noteKey()
}

// noteKey says which parts of the URLs were taken to tell files apart.
func (r *reader) noteKey() {
	t := &r.tally
	if len(r.shapes.Tokens) > 0 {
		t.assume("Parts of the path left out of the cache key, by their place: %s; --keep-param keeps one.",
			strings.Join(r.shapes.Tokens, ", "))
	}
	if dropped := t.paramNames(func(p cachekey.Param) bool { return !p.Kept }); dropped != "" {
		t.assume("Query parameters left out of the cache key: %s; --keep-param keeps one.", dropped)
	}
	if guessed := t.paramNames(func(p cachekey.Param) bool { return p.Guessed }); guessed != "" {
		t.assume("Of those, the log does not show what these do: %s. Check before you leave them out of your own "+
			"cache's key.", guessed)
	}
	if kept := t.paramNames(func(p cachekey.Param) bool { return p.Kept }); kept != "" {
		t.assume("Query parameters kept in the cache key: %s; --drop-param drops one.", kept)
	}
}

func (t *tally) paramNames(wanted func(cachekey.Param) bool) string {
	const most = 12
	var names []string
	for param := range t.params {
		if wanted(param) {
			names = append(names, param.Name)
		}
	}
	slices.Sort(names)
	names = slices.Compact(names)
	if len(names) > most {
		names = append(names[:most], "and others")
	}
	return strings.Join(names, ", ")
}

// noteDamage warns of input that could not be read.
func (r *reader) noteDamage() {
	t := &r.tally
	cutAt := t.SkippedAt[format.CutOff.String()]
	if len(t.cutFiles) > 0 {
		t.warn("cut-off", "The compressed data ends too early in %s; the lines before the cut were used.",
			strings.Join(t.cutFiles, ", "))
	} else if cutAt != "" {
		t.warn("cut-off", "The last line is cut off (%s); the lines before it were used.", cutAt)
	}
	var reasons []string
	var unreadable int64
	for reason := format.Malformed; reason <= format.BadNumber; reason++ {
		reasons, unreadable = append(reasons, reason.String()), unreadable+t.Skipped[reason.String()]
	}
	if 100*unreadable > t.Lines {
		t.warn("unreadable", "%s of the lines could not be read: %s.",
			units.ShowShare(float64(unreadable)/float64(t.Lines)), t.listSkipped(reasons))
	} else if unreadable > 0 {
		t.assume("Lines that could not be read were left out: %s.", t.listSkipped(reasons))
	}
	if len(t.passedOver) > 0 {
		t.warn("files-skipped", "Files in the folder that could not be read were left out (%d). The first: %v.",
			len(t.passedOver), t.passedOver[0])
	}
}

// noteWorkload warns of what makes the trace a poorer guide.
func (r *reader) noteWorkload(trace *model.Trace, found assemble.Findings) {
	t := &r.tally
	if r.first.Requests() && !r.store.SawVideo {
		t.warn("no-video", "The log holds no video, by file name or content type, so all its files were treated as "+
			"videos.")
	}
	if found.Live > 0 {
		t.warn("live", "%s of %s renditions are live streams. Their segments are wanted for seconds, so any small "+
			"cache serves them, and their watched share means little.",
			units.ShowCount(found.Live), units.ShowCount(found.Videos))
	}
	if found.NeverFresh >= 0.01 {
		t.warn("origin-headers", "The origin sends max-age=0 or no-cache with %s of the bytes, which keeps them out "+
			"of a stock cache, or has it ask the origin each time. The figures here assume that you give them a "+
			"lifetime, at the origin or in the cache: that gains up to %s of all bytes in offload.",
			units.ShowShare(found.NeverFresh), units.ShowShare(found.FreshnessGain))
	}
	if trace.Sample > 0 {
		t.warn("sampled", "The log is too large to hold, so a sample of %s of its videos stands for it (%s of %s "+
			"requests), and caches shrink in step; --max-reads raises the limit.",
			units.ShowShare(trace.Sample), units.ShowCount(len(trace.Video)), units.ShowCount(t.Used))
	}
}

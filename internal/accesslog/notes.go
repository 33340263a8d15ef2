package accesslog

import (
	"slices"
	"strings"

	"cacheadvisor/internal/accesslog/assemble"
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
			"larger, "+
			"and the watched share lower; log Content-Range or give --video-size.", count(found.LowerBounds),
			count(found.Videos))
	}
	if found.Segmented > 0 {
		t.assume("The size of HLS and DASH renditions (%s) is inferred: each ends with the last segment of its "+
			"title that anyone requested, "+
			"and segments that nobody requested have the mean size.", count(found.Segmented))
	}
	if found.Given > 0 {
		t.assume("--video-size gives the size of %s of %s videos; the log gives the others.", count(found.Given),
			count(found.Videos))
	}
	if found.Unplaced > 0 {
		t.assume("Partial responses without a logged range (%s) were taken to go on where the viewer's last one "+
			"ended; log Range to keep seeks.",
			units.ShowCount(found.Unplaced))
	}
	if dropped := t.paramNames(false); dropped != "" {
		t.assume("Query parameters left out of the cache key: %s; --keep-param keeps one.", dropped)
	}
	if kept := t.paramNames(true); kept != "" {
		t.assume("Query parameters kept in the cache key: %s; --drop-param drops one.", kept)
	}
}

func (t *tally) paramNames(kept bool) string {
	const most = 12
	var names []string
	for param := range t.params {
		if param.Kept == kept {
			names = append(names, param.Name)
		}
	}
	slices.Sort(names)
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
			"cache serves them, "+
			"and their watched share means little.", units.ShowCount(found.Live), units.ShowCount(found.Videos))
	}
	if found.Anonymous && trace.To != nil {
		t.warn("one-client", "The log does not tell viewers apart, as behind a load balancer, so each request for a "+
			"video's start, or without "+
			"a logged range, counts as a view; log X-Forwarded-For, the user agent and Range.")
	} else if !t.manyClients && trace.View != nil && trace.Views() >= 100 {
		t.warn("one-client", "All requests come from one address, as behind a load balancer, so viewers with the "+
			"same player count as one; log X-Forwarded-For.")
	}
	if urls, keys := t.urls.count(), t.keys.count(); urls >= 1.2*keys+10 {
		rounded := func(count float64) string { return units.ShowCount(int64(units.Round(count, 2))) }
		t.warn("tokens", "URLs carry tokens, which were left out of the cache key here. Leave them out of your "+
			"cache's key too: with them it sees "+
			"about %s files where there are about %s, so even an infinite cache would fetch each file %.1f times "+
			"instead of once.",
			rounded(urls), rounded(keys), urls/keys)
	}
	if trace.Sample > 0 {
		t.warn("sampled", "The log is too large to hold, so a sample of %s of its videos stands for it (%s of %s "+
			"requests), "+
			"and caches shrink in step; --max-reads raises the limit.", units.ShowShare(trace.Sample),
			units.ShowCount(len(trace.Video)), units.ShowCount(t.Used))
	}
}

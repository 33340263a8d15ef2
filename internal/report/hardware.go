package report

import (
	"fmt"
	"math"
	"slices"

	"cacheadvisor/advisor"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// HardwareNotes say what a site needs of its link, its disk and its memory, and what a shield would add.
func (a Recommendation) HardwareNotes() []string {
	return append(a.siteNotes(), a.shieldNotes()...)
}

func (a Recommendation) hardware() (blocks []block) {
	if notes := a.siteNotes(); len(notes) > 0 {
		blocks = append(blocks, heading("Hardware for "+a.Hardware.Policy), list(notes))
	}
	if notes := a.shieldNotes(); len(notes) > 0 {
		blocks = append(blocks, heading("With a shield"), list(notes))
	}
	return blocks
}

func (a Recommendation) siteNotes() []string {
	h := a.Hardware
	if h == nil {
		return nil
	}
	fetches := fmt.Sprintf("%s fetches %s from the origin on average", a.whichSite(), units.ShowBitrate(h.OriginMean))
	if h.Load == nil {
		return []string{fetches + ". Its peaks, its disk's load and the share from memory need a simulation: " +
			"leave out --quick."}
	}
	load := h.Load
	notes := []string{
		fmt.Sprintf("%s, %s at the 95th percentile and %s at the peak.",
			fetches, units.ShowBitrate(load.OriginP95), units.ShowBitrate(load.OriginPeak)),
		fmt.Sprintf("Its disk reads %s at the peak, and writes %s.", byteRate(load.DiskReadPeak), writes(load.Writes)),
		a.memoryNote(), a.timingNote(),
	}
	return slices.DeleteFunc(notes, isEmpty)
}

func (a Recommendation) whichSite() string {
	switch {
	case a.Sites < 2:
		return "The cache"
	case a.Basis == advisor.Replayed:
		return "The busiest site"
	}
	return "Each site"
}

// byteRate writes bits a second in the unit that disks are sold by.
func byteRate(bits float64) string { return units.ShowBytes(bits/8) + "/s" }

func writes(w advisor.Writes) string {
	return fmt.Sprintf("%s a day, which is %s drive writes a day", units.ShowBytes(w.BytesADay), driveWrites(w))
}

func driveWrites(w advisor.Writes) string { return units.ExactNumber(units.Round(w.DrivesADay, 2)) }

func (a Recommendation) memoryNote() string {
	memory, ram := a.Hardware.Memory, units.ShowBytes(a.Subject.Setup.RAM)
	switch {
	case memory == nil:
		return "No hit is taken to come from memory; give --ram to see how many would."
	case memory.PageCacheBytes == 0:
		return fmt.Sprintf("The proxy needs all %s of memory, which leaves no page cache; give more with --ram.", ram)
	}
	note := fmt.Sprintf("Of %s of memory, %s is left as a page cache. It serves %s of what viewers take, "+
		"which the disk's reads leave out.",
		ram, units.ShowBytes(memory.PageCacheBytes), units.ShowScore(model.BHR, memory.Share))
	if memory.Rough {
		note += " That share is rough and probably low, since the simulation was scaled far down."
	}
	if policy.MustParse(a.Hardware.Policy).Name == "trafficserver" {
		note += " Traffic Server bypasses the system's page cache, so give that much to its ram_cache.size."
	}
	return note
}

func (a Recommendation) timingNote() string {
	const averages = "Rates are five-minute averages"
	traits := a.Subject.Setup.Traits
	views := fmt.Sprintf("%s for %s in %s",
		averages, counted(traits.Requests, "view"), units.ShowSeconds(traits.Period))
	switch a.Hardware.Load.Timing {
	case advisor.Logged:
		return averages + " of the log's own traffic, after the warm-up."
	case advisor.LoggedSampled:
		return averages + " of a sample of the log, scaled up, which overstates the peaks and the 95th percentile. " +
			"A long log is replayed whole if --among lists the setting."
	case advisor.Rhythmic:
		return views + ", with a daily rhythm and chance variation. A premiere would peak higher."
	}
	return views + ", assumed to come evenly but for chance. A real audience has busy hours and peaks higher: " +
		"--recency, with a --period of a day or more, adds a daily rhythm."
}

func (a Recommendation) shieldNotes() []string {
	s := a.Shield
	if s == nil {
		if a.Subject.Setup.Shield > 0 {
			return []string{"No figure here includes the shield, which needs a simulation: leave out --quick."}
		}
		return nil
	}
	notes := []string{
		fmt.Sprintf("A shield of %s that runs %s takes the origin offload from %s to %s. "+
			"All other figures leave it out: a site's load stays the same, but it fetches from the shield.",
			units.ShowBytes(s.CacheBytes), s.Policy, offload(s.SitesOffload), offload(s.Offload)),
		fmt.Sprintf("It fetches %s from the origin on average, and writes %s.",
			units.ShowBitrate(s.OriginMean), writes(s.Writes)),
		fmt.Sprintf("That disk %s: shared out among them, with %s, it would give an offload of %s.",
			whereDiskDoesMore(s), s.AtEdgesPolicy, offload(s.AtEdgesOffload)),
	}
	if s.Bill != nil {
		what := "the origin's traffic costs"
		if s.Bill.Disk > 0 {
			what = "all disks and the origin cost"
		}
		notes = append(notes, fmt.Sprintf("With the shield, %s %s in 30 days, against %s without it. "+
			"Traffic between the shield and the sites is not priced.",
			what, a.amount(s.Bill.Total), a.amount(a.Money.NoCache*(1-s.SitesOffload)+a.Money.Disk)))
	}
	return notes
}

func offload(share float64) string { return units.ShowScore(model.Offload, share) }

func whereDiskDoesMore(s *advisor.Shield) string {
	const noise = 0.005
	switch {
	case math.Abs(s.Offload-s.AtEdgesOffload) <= noise:
		return "would do as much at the edges"
	case s.Offload < s.AtEdgesOffload:
		return "would do more at the edges"
	}
	return "would do less at the edges"
}

// hardwareInWords is for the front page.
func (a Recommendation) hardwareInWords() (shown facts) {
	where := ""
	if a.Sites > 1 {
		where = ", per site"
	}
	h := a.Hardware
	if h != nil && h.Load != nil {
		busiest := "at the busiest time"
		if h.Load.Timing == advisor.Even {
			busiest = "at the peak, if the day has no busy hours"
		}
		disk := fmt.Sprintf("reads up to %s, writes %s a day",
			byteRate(h.Load.DiskReadPeak), units.ShowBytes(h.Load.BytesADay))
		link := units.ShowBitrate(h.Load.OriginPeak) + " " + busiest
		shown = facts{{"Link to the origin" + where, link}, {"Disk load" + where, disk}}
		if h.Memory != nil {
			shown = append(shown, [2]string{"Served from memory", units.ShowScore(model.BHR, h.Memory.Share)})
		}
	}
	if s := a.Shield; s != nil {
		saving := offload(s.Offload) + " of origin traffic"
		if s.Bill != nil {
			saving += " and " + a.amount(a.Money.NoCache-s.Bill.Total)
		}
		shown = append(shown, [2]string{"If a shared " + units.ShowBytes(s.CacheBytes) + " cache is added",
			saving + " saved in all"})
	}
	return shown
}

// hardwareCells are the CSV's columns on hardware, which are filled only for the setting to be deployed.
func (a Recommendation) hardwareCells(policy string) (names, cells []any) {
	names = []any{"origin_mean_bps", "origin_p95_bps", "origin_peak_bps", "disk_read_peak_bps",
		"written_bytes_per_day", "drive_writes_per_day", "memory_share",
		"shield_offload", "shield_written_bytes_per_day", "shield_at_edges_offload"}
	cells = slices.Repeat([]any{""}, len(names))
	h := a.Hardware
	if h == nil || h.Policy != policy {
		return names, cells
	}
	fill := func(first string, values ...any) { copy(cells[slices.Index(names, any(first)):], values) }
	fill("origin_mean_bps", h.OriginMean)
	if load := h.Load; load != nil {
		fill("origin_p95_bps", load.OriginP95, load.OriginPeak, load.DiskReadPeak, load.BytesADay, load.DrivesADay)
	}
	if h.Memory != nil {
		fill("memory_share", h.Memory.Share)
	}
	if s := a.Shield; s != nil {
		fill("shield_offload", s.Offload, s.BytesADay, s.AtEdgesOffload)
	}
	return names, cells
}

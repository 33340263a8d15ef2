package report

import (
	"strings"

	"cacheadvisor/internal/accesslog"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
)

// A Subject is the workload that a report is about.
type Subject struct {
	Name        string
	Setup       trait.Setup
	Assumptions []string
	// Log and Profile are nil for a workload that was only described.
	Log     *accesslog.Summary
	Profile *workload.Profile
	// CatalogueBytes is what a cache's share is taken of.
	CatalogueBytes float64
}

// traits lists the main traits, and the minor ones that are not at their defaults.
func (s Subject) traits() (shown facts) {
	given := s.Setup.Answers()
	for _, field := range trait.Fields {
		_, set := given[field.Name]
		if !set || field.OfCache && !field.Minor {
			continue
		}
		value := field.Show(s.Setup)
		switch field.Name {
		case "objects":
			value = counted(s.Setup.Objects, "video") + ", " + s.catalogue()
		case "requests":
			value = counted(s.Setup.Requests, "view")
		case "cacheable":
			value += " of the videos are viewed more than once"
		case "zipf":
			top := workload.TopShare(workload.Popularity(s.Setup.Traits), 0.1)
			value += "; the top 10% of videos get " + units.ShowShare(top) + " of views"
			if s.Profile != nil && s.Setup.Popularity == "" {
				value += " in the model, " + fitInWords(s.Profile.ZipfGap)
			}
		}
		shown = append(shown, [2]string{strings.ReplaceAll(field.Name, "-", " "), value})
	}
	return shown
}

// catalogue gives two sizes where they differ: traits count every rendition, and a log only those that were viewed.
func (s Subject) catalogue() string {
	const rounding = 1.01
	logged, described := units.ShowBytes(s.CatalogueBytes), units.ShowBytes(s.Setup.CatalogueBytes())
	if s.Setup.CatalogueBytes() > rounding*s.CatalogueBytes {
		return logged + " in all, or " + described + " with the renditions that nobody viewed"
	}
	return logged + " in all"
}

func fitInWords(gap float64) string {
	word := "poorly"
	switch {
	case gap < 0.03:
		word = "well"
	case gap < 0.08:
		word = "roughly"
	}
	return "which fits " + word + " (off by at most " + units.ShowShare(gap) + " of views)"
}

// audienceCharts draws what a log shows of its viewers.
func (s Subject) audienceCharts() charts {
	if s.Profile == nil {
		return nil
	}
	seen, fitted, staying := series{name: "in the log"}, series{name: "fitted model"}, series{name: "in the log"}
	for _, rank := range s.Profile.Popularity {
		seen.points = append(seen.points, [2]float64{float64(rank.Rank), float64(rank.Views)})
		fitted.points = append(fitted.points, [2]float64{float64(rank.Rank), rank.Model})
	}
	for step, share := range s.Profile.Retention {
		staying.points = append(staying.points, [2]float64{float64(step) / float64(len(s.Profile.Retention)), share})
	}
	return charts{
		{
			title:  "Popularity",
			x:      axis{"videos, most viewed first", true, showCount},
			y:      axis{"views", true, showCount},
			series: []series{seen, fitted},
		},
		{
			title:  "Audience retention",
			x:      axis{"share of the video", false, units.ShowShare},
			y:      axis{"views that get this far", false, units.ShowShare},
			series: []series{staying},
		},
	}
}

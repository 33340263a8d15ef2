package trait

import (
	"cmp"
	"fmt"

	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
)

func parseRecency(s *Setup, text string) (err error) {
	_, s.Recency, err = workload.ParseRecency(text)
	s.SteadyChosen = s.Recency == ""
	return err
}

func exactRecency(s *Setup) string {
	if s.SteadyChosen {
		return cmp.Or(s.Recency, "none")
	}
	return s.Recency
}

func showRecency(s *Setup) string {
	if !workload.IsMeasured(s.Recency) {
		return cmp.Or(s.Recency, "none")
	}
	if s.Objects == 0 {
		return "measured"
	}
	strength := workload.Strength(s.Traits)
	return fmt.Sprintf("measured, at a strength of %s; the nearest level is %s",
		units.ExactNumber(strength), workload.NearestLevel(strength).Name)
}

func parsePopularity(s *Setup, text string) (err error) {
	_, s.Popularity, err = workload.ParseShape(text)
	return err
}

func exactPopularity(s *Setup) string { return cmp.Or(s.Popularity, "zipf") }

func showPopularity(s *Setup) string {
	if s.Popularity == "" {
		return "zipf"
	}
	return "measured by rank, with the size and the share watched"
}

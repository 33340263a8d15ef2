package trait

import (
	"fmt"
	"regexp"
	"strings"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

var percentage = regexp.MustCompile(`[-+]?[0-9][0-9.,]*\s*%`)

// parseZipf takes α, "60%", or words such as "the top 20% of videos get 80% of views".
func parseZipf(s *Setup, text string) (err error) {
	shares := percentage.FindAllString(text, -1)
	if len(shares) == 0 || len(shares) > 2 {
		s.Zipf, err = units.Number(text)
		if err == nil && s.Zipf > workload.MaxZipf {
			err = badinput.Errorf("%q is out of range; give a skew from 0 to %d, or a percentage such as 60%%",
				text, workload.MaxZipf)
		}
		return err
	}
	top := 0.1
	if len(shares) == 2 {
		top, err = units.Fraction(shares[0])
		if err != nil {
			return err
		}
	}
	views, err := units.Fraction(shares[len(shares)-1])
	if err != nil || s.Objects == 0 {
		return err
	}
	var reached bool
	s.Zipf, reached = workload.ZipfFor(s.Traits, top, views)
	if !reached {
		nearest := workload.TopShare(workload.Popularity(s.Traits), top)
		return badinput.Errorf("with these videos and views the top %s cannot get %s; "+
			"the nearest is %s. Give that, or change cacheable",
			units.ShowShare(top), units.ShowShare(views), units.ShowShare(nearest))
	}
	return nil
}

func exactZipf(s *Setup) string { return units.ExactNumber(s.Zipf) }

func parseSession(s *Setup, text string) (err error) {
	_, s.Session, err = workload.ParseSession(text)
	return err
}

func showSession(s *Setup) string {
	mean := units.ShowShare(workload.SessionOf(s.Session).Mean()) + " watched on average"
	if strings.Contains(s.Session, "%") {
		return mean
	}
	return s.Session + ", " + mean
}

// ParseCache reads a cache size.
func ParseCache(text string) (model.CacheSize, error) {
	bytes, share, err := units.BytesOrShare(text)
	switch {
	case err != nil:
	case bytes == 0 && share == 0:
		err = badinput.Errorf("a cache of %s holds nothing; give a size such as 500GB or 5%%", strings.TrimSpace(text))
	case share > 1:
		err = badinput.Errorf("%q is more than the whole catalogue; give at most 100%%, or a size in bytes", text)
	}
	return model.CacheSize{Bytes: bytes, Share: share}, err
}

// CacheText writes a cache size so that ParseCache reads it back.
func CacheText(cache model.CacheSize) string {
	switch {
	case cache.Bytes > 0:
		return units.ExactBytes(cache.Bytes)
	case cache.Share > 0:
		return units.ExactShare(cache.Share)
	}
	return ""
}

func parseCache(s *Setup, text string) (err error) {
	s.Cache, err = ParseCache(text)
	return err
}

func showCache(s *Setup) string {
	catalogue := s.CatalogueBytes()
	if catalogue == 0 {
		return CacheText(s.Cache)
	}
	bytes := s.Cache.Of(catalogue)
	return fmt.Sprintf("%s, %s of the catalogue", units.ShowBytes(bytes), units.ShowShare(float64(bytes)/catalogue))
}

func parseAmong(s *Setup, text string) error {
	s.Among = strings.TrimSpace(text)
	if policy.IsSet(strings.ToLower(s.Among)) {
		s.Among = strings.ToLower(s.Among)
		return nil
	}
	_, err := policy.Candidates(s.Among)
	return err
}

// AnyMetric is the answer of a user who chooses no metric.
const AnyMetric = "auto"

func parseMetric(s *Setup, text string) error {
	metrics := choice(func(s *Setup) *model.Metric { return &s.Metric }, append(model.Metrics(), AnyMetric)...)
	err := metrics.parse(s, text)
	if s.Metric == AnyMetric {
		s.Metric = ""
	}
	return err
}

func metricText(s *Setup) string { return string(s.Metric) }

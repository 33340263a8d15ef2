package report

import (
	"fmt"

	"github.com/dustin/go-humanize/english"

	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

func figures(scores model.Scores) (cells []string) {
	for _, metric := range model.Metrics() {
		cells = append(cells, units.ShowScore(metric, scores.Get(metric)))
	}
	return cells
}

func metricNames() (names []string) {
	for _, metric := range model.Metrics() {
		names = append(names, string(metric))
	}
	return names
}

// MetricHelp says in a line what a metric measures.
func MetricHelp(metric model.Metric) string {
	return map[model.Metric]string{
		model.BHR:     "the share of watched bytes that were already cached",
		model.DS:      "the share of views that wait for the origin to start; lower is better",
		model.BF:      "byte hit ratio divided by delayed starts",
		model.Offload: "origin traffic saved; negative if a cache fetches more than is watched",
	}[metric]
}

func glossary() (terms facts) {
	for _, metric := range model.Metrics() {
		terms = append(terms, [2]string{string(metric), metric.Name() + ": " + MetricHelp(metric)})
	}
	return terms
}

func showBytes(bytes float64) string { return units.ShowBytes(bytes) }
func showCount(count float64) string { return units.ShowCount(int64(count + 0.5)) }
func showPlain(value float64) string { return units.ExactNumber(units.Round(value, 3)) }

func counted[N int | int64](n N, noun string) string {
	return units.ShowCount(n) + " " + english.PluralWord(int(n), noun, "")
}

func messages(warnings []model.Warning) (items list) {
	for _, warning := range warnings {
		items = append(items, warning.Message)
	}
	return items
}

// orEmpty keeps a list from becoming null in JSON.
func orEmpty[T any](items []T) []T { return append([]T{}, items...) }

// ofCatalogue sets a cache, which several sites may share, against the bytes of all videos.
func ofCatalogue(cacheBytes, catalogueBytes int64, sites int) string {
	siteBytes := cacheBytes / int64(max(1, sites))
	share := float64(siteBytes) / float64(catalogueBytes)
	text := units.ShowShare(share) + " of the catalogue"
	switch {
	case share >= 1000:
		text = "over 1,000 times the catalogue"
	case share > 1.005:
		text = showPlain(share) + " times the catalogue"
	}
	if sites > 1 {
		return fmt.Sprintf("or %s (%s) at each of %d sites", units.ShowBytes(siteBytes), text, sites)
	}
	return text
}

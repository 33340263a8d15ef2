package app

import (
	"regexp"
	"strings"
	"testing"

	"cacheadvisor/internal/trait"
)

func TestTheFrontPageIsInPlainWords(t *testing.T) {
	shorthand := regexp.MustCompile(`(?i)\b(bhr|ds|bf|zipf|seeds?)\b`)
	described := trait.Answers{"objects": "200", "session": "short", "origin-price": "0.05", "currency": "<EUR>"}
	priced := described.With(trait.Answers{"disk-price": "900", "among": "nginx"})
	ofTheStudy := described.With(trait.Answers{"cache": "5%", "among": "study", "metric": "ds"})
	for want, source := range map[string]Source{
		"What each size costs": {Answers: priced},
		"&lt;EUR&gt;":          {Answers: ofTheStudy},
		"their own link": {
			Answers: trait.Answers{"cache": "10%"}, Logs: []string{"../../examples/synthetic-access.log.gz"},
		},
	} {
		advice := must(must(source.Load(t.Context())).Advise(t.Context(), Question{}))
		var html strings.Builder
		if err := advice.Report().Write(&html, "html"); err != nil {
			t.Fatal(err)
		}
		_, page, _ := strings.Cut(html.String(), `<section class="front">`)
		page, _, _ = strings.Cut(page, "</section>")
		for _, part := range []string{advice.Date.Format("January 2006"), "<svg", "Risks", "Next steps", want} {
			if !strings.Contains(page, part) {
				t.Errorf("%s: no %q", advice.Command, part)
			}
		}
		if word := shorthand.FindString(page); word != "" {
			t.Errorf("%s: it says %q", advice.Command, word)
		}
	}
}

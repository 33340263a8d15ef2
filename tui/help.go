package tui

import (
	"fmt"
	"slices"
	"strings"

	"cacheadvisor/internal/report"
)

// explanation is what ? says of a question, in paragraphs.
func (f *form) explanation(q question) []string {
	paragraphs := []string{q.advice}
	assumed, err := f.check(q, dontKnow)
	hasAssumption := err == nil && !q.isPath() && !q.optional && (q.choices == nil || q.index(dontKnow) >= 0)
	if hasAssumption {
		paragraphs = append(paragraphs, fmt.Sprintf("If you answer %q, it is %s.", dontKnow, assumed))
	}
	if q.name != startName {
		paragraphs = append(paragraphs, "On the command line, this is --"+q.name+".")
	}
	return slices.DeleteFunc(paragraphs, func(text string) bool { return text == "" })
}

func (q question) explain(a *questionnaire) string {
	parts := []string{wrapped(strong, "", q.prompt, a.textWidth())}
	for _, paragraph := range append([]string{q.help}, a.form.explanation(q)...) {
		parts = append(parts, report.Wrap("", paragraph, a.textWidth()))
	}
	return strings.Join(parts, "\n\n")
}

var resultKeys = [][2]string{
	{"w", "write the proxy's configuration"},
	{"x", "export a report"},
	{"s", "save the answers"},
	{"space", "read the warnings, assumptions and notes"},
	{"↑ ↓ d", "select a policy, and describe it"},
	{"m", "rank by the next metric"},
	{"+ - c", "double, halve or type the cache's size"},
	{"e o", "change an answer; or sites, prices and hardware"},
	{"q", "leave, and print the verdict and its commands"},
}

func explainResult(a *questionnaire) string {
	entry := func(name, meaning string) string {
		return report.Wrap(strong.Render(fmt.Sprintf("%-9s", name)), meaning, a.textWidth())
	}
	var lines []string
	for _, key := range resultKeys {
		lines = append(lines, entry(key[0], key[1]))
	}
	lines = append(lines, "")
	for _, c := range metricChoices() {
		lines = append(lines, entry(c.value, c.label+": "+c.help))
	}
	return strings.Join(lines, "\n")
}

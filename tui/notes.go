package tui

import (
	"fmt"
	"slices"
	"strings"

	"cacheadvisor/internal/report"
	"cacheadvisor/model"
)

// warnings leaves out those that only suggest the simulation that is under way.
func warnings(advice *report.Recommendation) []model.Warning {
	return slices.DeleteFunc(slices.Clone(advice.Warnings), func(warning model.Warning) bool {
		return slices.Contains([]string{"outside-sweep", "not-swept", "traits-only"}, warning.Code)
	})
}

// notes is all that the result has to say beyond its verdict, what could make it wrong first.
func notes(a *questionnaire) string {
	advice, width := a.job.shown(), a.textWidth()
	var parts []string
	if a.job.err != nil {
		parts = append(parts, wrapped(caution, "! ", a.job.err.Error(), width))
	}
	if advice == nil {
		return strings.Join(parts, "\n")
	}
	for _, warning := range warnings(advice) {
		parts = append(parts, wrapped(caution, "! ", warning.Message, width))
	}
	for _, note := range slices.Concat(
		advice.Subject.Assumptions, []string{advice.RangeNote(), strings.Join(advice.Why, " ")},
		advice.DeploymentNotes(), advice.SizingNotes(), advice.HardwareNotes(), advice.RobustnessNotes(),
		[]string{advice.Evidence()},
	) {
		if note != "" {
			parts = append(parts, report.Wrap("• ", note, width))
		}
	}
	return strings.Join(parts, "\n")
}

// notesHint is one line that says what must not be missed in the notes.
func notesHint(j job) string {
	var cautions, assumed []string
	if j.err != nil {
		cautions = append(cautions, "the simulation failed")
	}
	count := len(warnings(j.shown()))
	switch {
	case count == 1:
		cautions = append(cautions, "a warning")
	case count > 1:
		cautions = append(cautions, fmt.Sprintf("%d warnings", count))
	}
	for _, one := range j.assumed {
		assumed = append(assumed, one.label)
	}
	if assumed != nil {
		cautions = append(cautions, "assumed: "+strings.Join(assumed, ", "))
	}
	hint := strong.Render("space") + faint.Render(" notes")
	if cautions == nil {
		return hint + faint.Render(": why, other sizes, hardware, and how sure this is")
	}
	return hint + "  " + caution.Render("! "+strings.Join(cautions, "; "))
}

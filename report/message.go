package report

import (
	"slices"
	"strings"
)

// Message tells the outcome in a few lines for a terminal. The first stands alone.
func (r *Report) Message() string {
	if r.err != nil {
		return "There is no plan: " + r.err.Error() + "."
	}
	const mostMissed, mostDiagnosed = 20, 5
	s := r.statements()
	var lines []string
	for _, lead := range s.leads {
		lines = append(lines, lead.Sentence)
	}
	lines = slices.Concat(lines, []string{s.outcome.Sentence}, r.explainer.MissedRules(mostMissed),
		r.explainer.DiagnosisLines(mostDiagnosed), s.background)
	for _, d := range s.decisions {
		if !d.PartOfOutcome {
			lines = append(lines, d.Sentences...)
		}
	}
	return strings.Join(withoutBlanks(append(lines, s.whatIf)), "\n")
}

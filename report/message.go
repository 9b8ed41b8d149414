package report

import (
	"slices"
	"strings"
)

// Message tells the outcome in a few lines for a terminal. The first stands alone. Under the aim salaries it keeps to
// what someone has to act on, and leaves the rest to the workbook.
func (r *Report) Message() string {
	if r.err != nil {
		return "There is no plan: " + r.err.Error() + "."
	}
	const mostMissed, mostDiagnosed = 20, 5
	s := r.statements()
	lines := r.answerLines()
	for _, lead := range s.leads {
		lines = append(lines, lead.Sentence)
	}
	lines = slices.Concat(lines, []string{s.outcome.Sentence}, r.explainer.MissedRules(mostMissed),
		r.explainer.DiagnosisLines(mostDiagnosed))
	var decisions []string
	for _, d := range s.decisions {
		decisions = append(decisions, d.Brief...)
	}
	if r.paysSalaries() { // its decisions carry on from the outcome: who is short then, and what would help
		lines = slices.Concat(lines, decisions, r.payrollInBrief(), s.closing)
	} else {
		lines = slices.Concat(lines, s.background, decisions)
	}
	return strings.Join(withoutBlanks(append(lines, s.whatIf)), "\n")
}

package sweep

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"

	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report"
)

// A metric is one of the five figures by which points are compared.
type metric struct {
	name, title, meaning string
	of                   func(*report.Metrics) float64
}

var metrics = [...]metric{
	{
		"target_deviation", "Target deviation", "How far people's monthly hours are from their targets. Lower is better.",
		func(m *report.Metrics) float64 { return m.TargetDeviation },
	},
	{
		"budget_residual", "Budget residual", "How much of a budget is left unspent. Lower is better.",
		func(m *report.Metrics) float64 { return m.BudgetResidual },
	},
	{
		"budget_excess", "Budget excess", "How far a project goes over its budget. Lower is better.",
		func(m *report.Metrics) float64 { return m.BudgetExcess },
	},
	{
		"dedication_residual", "Dedication residual", "How many more hours a work package gets than it requires.",
		func(m *report.Metrics) float64 { return m.DedicationResidual },
	},
	{
		"contracted_share", "Contracted share", "How much of the work falls to contracted researchers.",
		func(m *report.Metrics) float64 { return m.ContractedShare },
	},
}

// Weight spells a weight as it is typed: 0.00001, or hard.
func Weight(w float64) string {
	if math.IsInf(w, 1) {
		return "hard"
	}
	return strconv.FormatFloat(w, 'f', -1, 64)
}

// flags returns the options of grantplan plan that give the point's plan.
func (pt *Point) flags() string {
	flags := fmt.Sprintf("--alpha %s --beta %s --gamma %s", Weight(pt.Alpha), Weight(pt.Beta), Weight(pt.Gamma))
	if pt.Scale != 1 {
		flags += " --budget-scale " + Weight(pt.Scale)
	}
	return flags
}

// Message says how the sweep went.
func (s *Sweep) Message() string {
	if short := s.Count(portfolio.Feasible); short > 0 {
		return fmt.Sprintf("%s In %d, work falls short within the Accepted shortfall of %s%%.",
			s.outcome(), short, words.Number(100*s.Portfolio.Settings.AcceptedShortfall, 4))
	}
	return s.outcome()
}

func (s *Sweep) outcome() string {
	all, none, left := len(s.Points), s.Count(portfolio.Infeasible), s.Count(portfolio.Stopped)
	tried := s.Describe()
	switch {
	case left > 0:
		return fmt.Sprintf("The sweep is incomplete: it stopped without an answer for %d of %s.", left, tried)
	case none == all:
		return fmt.Sprintf("Tried %s: none has a valid plan. Run grantplan plan to see why.", tried)
	case none > 0:
		return fmt.Sprintf("Tried %s: %d %s no valid plan.", tried, none, words.Agree(none, "has", "have"))
	}
	return fmt.Sprintf("Tried %s: each has a valid plan.", tried)
}

// CSV writes a row for each point. The figures of a point without a plan are empty.
func (s *Sweep) CSV(w io.Writer) error {
	header := []string{"budget_scale", "alpha", "beta", "gamma", "status", "objective"}
	for _, m := range metrics {
		header = append(header, m.name)
	}
	out := layout.NewCSV(w, header...)
	for i := range s.Points {
		pt := &s.Points[i]
		out.Num(pt.Scale).Num(pt.Alpha).Num(pt.Beta).Text(Weight(pt.Gamma)).Text(string(pt.Status))
		out.Num(pt.figure(pt.Objective))
		for _, m := range metrics {
			out.Num(pt.figure(m.of(&pt.Metrics)))
		}
		out.End()
	}
	return out.Flush()
}

// figure returns x if the point has a plan, and otherwise NaN, which is written as a blank.
func (pt *Point) figure(x float64) float64 {
	if pt.Valid() {
		return x
	}
	return math.NaN()
}

// A Summary is what the JSON adds to the status and message of any command.
type Summary struct {
	Points []Point `json:"points"`
}

// MarshalJSON gives gamma as a number or "hard", and leaves out the figures of a point without a plan.
func (pt *Point) MarshalJSON() ([]byte, error) {
	gamma := Weight(pt.Gamma)
	if math.IsInf(pt.Gamma, 1) {
		gamma = strconv.Quote(gamma)
	}
	out := struct {
		Scale     float64          `json:"budget_scale"`
		Alpha     float64          `json:"alpha"`
		Beta      float64          `json:"beta"`
		Gamma     json.RawMessage  `json:"gamma"`
		Status    portfolio.Status `json:"status"`
		Objective *float64         `json:"objective,omitempty"`
		Short     float64          `json:"short,omitempty"`
		Metrics   *report.Metrics  `json:"metrics,omitempty"`
	}{Scale: pt.Scale, Alpha: pt.Alpha, Beta: pt.Beta, Gamma: []byte(gamma), Status: pt.Status, Short: pt.Short}
	if pt.Valid() {
		out.Objective, out.Metrics = &pt.Objective, &pt.Metrics
	}
	return json.Marshal(out)
}

package formulate

import (
	"fmt"
	"io"
	"math"
	"strings"

	"grantplan/internal/numeric/mip"
	"grantplan/lsq"
	"grantplan/portfolio"
)

// Export writes the model as MPS with a quadratic objective, whose optimum is the Objective that Solve reports.
// Of the options, only Previous matters.
func Export(w io.Writer, p *portfolio.Portfolio, o Options) error {
	if err := p.Check(); err != nil {
		return err
	}
	m := newModel(p, o.Previous)
	program := &mip.Model{Name: "grantplan"}
	program.Constant = m.problem.constant
	for j, label := range variableLabels(p, m.layout, m.problem.firstOutlet) {
		v := m.problem.Variables[j]
		column := program.Continuous(label, v.Lower, v.Upper, -2*v.Weight*v.Target)
		if v.Weight > 0 {
			program.AddProduct(column, column, v.Weight)
			program.Constant += v.Weight * v.Target * v.Target
		}
	}
	for i, row := range m.problem.Rows {
		exportRow(program, rowLabel(p, m.problem.meanings[i]), row)
	}
	return program.WriteMPS(w)
}

// exportRow writes each soft side of a row as a variable that takes up the miss, at the cost of its square.
func exportRow(program *mip.Model, label string, row lsq.Row) {
	terms := make([]mip.Term, len(row.Terms), len(row.Terms)+2)
	for k, t := range row.Terms {
		terms[k] = mip.Term{Var: mip.Var(t.Variable), Coef: t.Coefficient}
	}
	side := func(name string, limit, weight, sign float64) float64 {
		switch {
		case weight == 0:
			return math.Inf(int(-sign))
		case weight != hard:
			miss := program.Continuous(name+label, 0, math.Inf(1), 0)
			program.AddProduct(miss, miss, weight)
			terms = append(terms, mip.Term{Var: miss, Coef: sign})
		}
		return limit
	}
	lower, upper := side("under ", row.Lower, row.Below, 1), side("over ", row.Upper, row.Above, -1)
	program.Between(label, lower, upper, terms...)
}

func variableLabels(names *portfolio.Portfolio, l *layout, firstOutlet int32) []string {
	labels := make([]string, firstOutlet+l.outlets)
	for j := range labels {
		labels[j] = "subtotal"
	}
	for k, p := range l.pools {
		project := names.Projects[p.project].Name
		for _, j := range p.allocations {
			a := l.allocations[j]
			labels[j] = fmt.Sprint("hours ", names.Researchers[a.researcher].Name, " ", project, " ", a.months)
		}
		for at, outlet := range p.outlets {
			to := names.Packages[p.packages[at]].Name
			if p.passesOn(at) {
				to = "rest"
			}
			labels[firstOutlet+outlet] = fmt.Sprint("pool ", k, " ", project, " ", to)
		}
	}
	return labels
}

func rowLabel(names *portfolio.Portfolio, means meaning) string {
	switch means.role {
	case targetRow:
		return "target"
	case linkRow:
		return "link"
	default:
		return strings.TrimPrefix(names.Describe(means.Rule), "the ")
	}
}

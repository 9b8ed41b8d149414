package formulate

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"grantplan/formulate/internal/priority"
	"grantplan/internal/numeric/mip"
	"grantplan/lsq"
	"grantplan/portfolio"
)

// Export writes the model as MPS with a quadratic objective, whose optimum is the Objective that Solve reports.
// Of the options, only Previous matters.
//
// Under the aim salaries, it is the last step: the score of the grants in hand, with a row that keeps each earlier goal
// at its optimum. That takes a solve. Where there is no plan, those rows are left out.
func Export(w io.Writer, p *portfolio.Portfolio, o Options) error {
	if err := p.Check(); err != nil {
		return err
	}
	if p.Settings.Aim == portfolio.SalariesAim {
		p = p.GrantsInHand()
	}
	in := newInputs(p, o.Previous)
	in.monthlyFrom = portfolio.Earliest
	m := modelOf(in)
	stated := labelled{Problem: m.problem.Problem, variables: variableLabels(p, m.layout, m.problem.firstOutlet)}
	for _, means := range m.problem.meanings {
		stated.rows = append(stated.rows, rowLabel(p, means))
	}
	if m.in.paysSalaries() {
		if err := stated.addSalaryGoals(m); err != nil {
			return err
		}
	}
	program := &mip.Model{Name: "grantplan"}
	program.Constant = m.problem.constant
	for j, v := range stated.Variables {
		column := program.Continuous(stated.variables[j], v.Lower, v.Upper, -2*v.Weight*v.Target)
		if v.Weight > 0 {
			program.AddProduct(column, column, v.Weight)
			program.Constant += v.Weight * v.Target * v.Target
		}
	}
	for i, row := range stated.Rows {
		if row.Below > 0 || row.Above > 0 {
			exportRow(program, stated.rows[i], row)
		}
	}
	return program.WriteMPS(w)
}

// labelled is a problem with a label for each variable and row.
type labelled struct {
	lsq.Problem
	variables, rows []string
}

// addSalaryGoals puts the problem of the goals in the place of the model's, and limits each goal to its optimum.
func (l *labelled) addSalaryGoals(m model) error {
	const room = 1e-9 // as a share, so that another solver's rounding error cannot make the limits contradict
	goals := newSalaryGoals(m)
	best, err := priority.New(&goals.Problem, goals.inOrder()...).Finish(context.Background())
	if errors.Is(err, errUnproven) {
		return nil
	} else if err != nil {
		return err
	}
	l.Problem = goals.Problem
	l.variables = append(l.variables, slices.Repeat([]string{"unpaid commitment"}, len(l.Variables)-len(l.variables))...)
	l.rows = append(l.rows, slices.Repeat([]string{"commitment"}, len(l.Rows)-len(l.rows))...)
	for _, n := range goals.needs {
		whose := fmt.Sprint(m.in.Researchers[n.researcher].Name, " ", n.month)
		l.variables[n.gap], l.rows[n.row] = "gap "+whose, "cover "+whose
	}
	limit := func(label string, goal priority.Goal) {
		if len(goal) > 0 {
			row := atMost(goal.Value(best.X)*(1+room), hard, 0)
			row.Terms = goal
			l.Rows, l.rows = append(l.Rows, row), append(l.rows, label)
		}
	}
	limit("least unpaid commitments", goals.commitments)
	for k, gap := range goals.gaps {
		limit(fmt.Sprint("least gap ", goals.months.First+portfolio.Month(k)), gap)
	}
	limit("least from reserves", goals.reserves)
	return nil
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

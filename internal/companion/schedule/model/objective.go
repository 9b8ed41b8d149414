package model

// Terms has a number for each term of the objective: an amount, a weight, or their product.
type Terms struct {
	Completion    float64 `json:"completion"`     // Σ score × end week, over projects without a deadline
	Deadline      float64 `json:"deadline"`       // Σ weeks between end and Deadline, and Σ score × weeks past FinishBy
	Gaps          float64 `json:"gaps"`           // restarts of a project after an idle week
	EarlyStaffing float64 `json:"early_staffing"` // Σ week × people
	TaskLength    float64 `json:"task_length"`    // Σ (last week − first week), over tasks
}

// Times returns the product of t and u, term by term.
func (t Terms) Times(u Terms) Terms {
	return Terms{
		t.Completion * u.Completion, t.Deadline * u.Deadline, t.Gaps * u.Gaps,
		t.EarlyStaffing * u.EarlyStaffing, t.TaskLength * u.TaskLength,
	}
}

// Sum adds up the terms.
func (t Terms) Sum() float64 {
	return t.Completion + t.Deadline + t.Gaps + t.EarlyStaffing + t.TaskLength
}

// Measure returns the amount of each term in s, before weights. A project with no work in s adds nothing.
func (p *Problem) Measure(s Schedule) (t Terms) {
	for i, tasks := range p.TasksByProject() {
		work := s.Sum(tasks)
		end := work.Span().Last
		if end == 0 {
			continue
		}
		completion, deadline := p.Projects[i].EndTerms(end)
		t.Completion += completion
		t.Deadline += deadline
		t.Gaps += float64(work.Restarts())
	}
	for _, staffing := range s {
		span := staffing.Span()
		t.TaskLength += float64(span.Last - span.First)
		for week, people := range staffing {
			t.EarlyStaffing += float64(week * people)
		}
	}
	return t
}

// Objective returns what s costs. Lower is better.
func (p *Problem) Objective(s Schedule) float64 { return p.Measure(s).Times(p.Weights).Sum() }

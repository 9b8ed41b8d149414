package model

// A Rule decides which activity a free expert does next.
type Rule int

// The rules. Only under a fixed order does an expert wait while work is ready.
const (
	Pairwise     Rule = iota // compare the activities that are ready in pairs, by forecasting both orders
	MinimumSlack             // take the one with the least time to spare, on mean durations
	FixedOrder               // keep to a sequence that was chosen in advance
)

// A Policy is everything that is decided in advance.
type Policy struct {
	Hire []int // the week in which each expert starts
	Rule Rule

	// Order lists every activity after its predecessors, if the rule is FixedOrder. Each expert does theirs in that
	// order. Being one list, it cannot make experts wait for each other in a circle.
	Order []int
}

// Contested reports whether some expert has two activities, so that there is an order to choose.
func (p *Problem) Contested() bool {
	seen := make([]bool, len(p.Experts))
	for _, a := range p.Activities {
		if a.Expert != Nobody && !a.UnderWay {
			if seen[a.Expert] {
				return true
			}
			seen[a.Expert] = true
		}
	}
	return false
}

// Sequences returns each expert's activities in a fixed order.
func (p *Problem) Sequences(order []int) [][]int {
	sequences := make([][]int, len(p.Experts))
	for _, a := range order {
		if e := p.Activities[a].Expert; e != Nobody {
			sequences[e] = append(sequences[e], a)
		}
	}
	return sequences
}

package sim

// A forecast says how one or two projects are expected to fare.
type forecast struct {
	confident bool    // every project keeps its Confidence
	penalty   float64 // expected, in all
}

func (v forecast) and(w forecast) forecast {
	return forecast{v.confident && w.confident, v.penalty + w.penalty}
}

// beats is the pairwise rule of Laslo (2009): if exactly one order keeps both projects at their Confidence, it wins;
// otherwise the lower expected penalty wins.
func (v forecast) beats(w forecast) bool {
	if v.confident != w.confident {
		return v.confident
	}
	const roundoff = 1e-9
	return v.penalty < w.penalty*(1-roundoff)
}

// choose returns the place in the queue of the activity that goes first. The queue is in order of slack, and the
// winner so far meets each next activity in turn, so a draw goes to the one with less slack.
func (f *forecaster) choose(known *knownState, queue []int) int {
	f.observe(known)
	winner := 0
	for rival := 1; rival < len(queue); rival++ {
		held := f.order(queue[winner], queue[rival])
		if held == (forecast{confident: true}) {
			continue // nothing beats that
		}
		if f.order(queue[rival], queue[winner]).beats(held) {
			winner = rival
		}
	}
	return winner
}

// order forecasts starting first now, and second when first ends.
func (f *forecaster) order(first, second int) forecast {
	v := f.delayed(second, first)
	if project := f.net.Activities[first].Project; project != f.net.Activities[second].Project {
		v = v.and(f.outlook(project).forecast)
	}
	return v
}

// Package chance lists the ways in which some pending proposals can be decided.
package chance

import (
	"encoding/binary"
	"math/rand/v2"
)

const (
	// ExactLimit is the most proposals whose outcomes are all listed.
	ExactLimit = 10
	// Samples is the number of outcomes drawn past that limit. Those drawn more than once are listed once.
	Samples = 1 << ExactLimit
)

// An Outcome is one decision on each proposal.
type Outcome struct {
	Won         []bool
	Probability float64
}

// Outcomes returns the outcomes of proposals that are won independently with the given chances. Their
// probabilities sum to 1. Past ExactLimit proposals they are a sample, the same one on every call.
func Outcomes(chances []float64) []Outcome {
	if len(chances) > ExactLimit {
		return sample(chances)
	}
	outcomes := blank(1<<len(chances), len(chances))
	for set := range outcomes {
		o := &outcomes[set]
		o.Probability = 1
		for i, c := range chances {
			o.Won[i] = set>>i&1 == 1
			if !o.Won[i] {
				c = 1 - c
			}
			o.Probability *= c
		}
	}
	return outcomes
}

// sample draws a Latin hypercube, so that each proposal is won in as near its true share of outcomes as can be.
func sample(chances []float64) []Outcome {
	outcomes := blank(Samples, len(chances))
	random := rand.New(rand.NewPCG(1, 1))
	for i, c := range chances {
		for k, stratum := range random.Perm(Samples) {
			outcomes[k].Won[i] = float64(stratum)+0.5 < c*Samples
			outcomes[k].Probability = 1.0 / Samples
		}
	}
	return distinct(outcomes)
}

// distinct merges equal outcomes into the first of them.
func distinct(outcomes []Outcome) []Outcome {
	kept, at := outcomes[:0], make(map[string]int, len(outcomes))
	var key []byte
	for _, o := range outcomes {
		key, _ = binary.Append(key[:0], binary.LittleEndian, o.Won)
		if k, ok := at[string(key)]; ok {
			kept[k].Probability += o.Probability
		} else {
			at[string(key)], kept = len(kept), append(kept, o)
		}
	}
	return kept
}

func blank(count, proposals int) []Outcome {
	outcomes, won := make([]Outcome, count), make([]bool, count*proposals)
	for k := range outcomes {
		outcomes[k].Won = won[k*proposals : (k+1)*proposals]
	}
	return outcomes
}

package anneal

import (
	"math"
	"math/rand/v2"
)

// An rng is a chain's own random number generator. It skips rand.Rand, whose indirect calls show in the inner loops.
type rng struct{ rand.PCG }

func newRNG(seed, stream uint64) *rng { return &rng{*rand.NewPCG(seed, stream)} }

// below returns a number from 0 to n-1.
func (r *rng) below(n int) int { return int(r.Uint64() >> 32 * uint64(n) >> 32) }

// unit returns a number from 0 up to 1.
func (r *rng) unit() float64 { return float64(r.Uint64()>>11) / (1 << 53) }

func (r *rng) chance(p float64) bool { return r.unit() < p }

// sign returns -1 or 1.
func (r *rng) sign() int { return 2*r.below(2) - 1 }

// threshold returns the rise in cost that annealing accepts this time. Drawing it first lets a move be given up early.
func (r *rng) threshold(temperature float64) float64 { return -temperature * math.Log(1-r.unit()) }

func (r *rng) pick(from []int) int { return from[r.below(len(from))] }

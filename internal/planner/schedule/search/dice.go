package search

import (
	"math"
	"math/rand/v2"
)

// dice are a chain's own random numbers. They skip rand.Rand, whose indirect calls show in the inner loops.
type dice struct{ rand.PCG }

func newDice(seed, stream uint64) *dice { return &dice{*rand.NewPCG(seed, stream)} }

// below returns a number from 0 to n-1.
func (d *dice) below(n int) int { return int(d.Uint64() >> 32 * uint64(n) >> 32) }

// unit returns a number from 0 up to 1.
func (d *dice) unit() float64 { return float64(d.Uint64()>>11) / (1 << 53) }

func (d *dice) chance(p float64) bool { return d.unit() < p }

// sign returns -1 or 1.
func (d *dice) sign() int { return 2*d.below(2) - 1 }

// allowance returns the rise in cost that annealing accepts this time. Drawing it first lets a move be given up early.
func (d *dice) allowance(temperature float64) float64 { return -temperature * math.Log(1-d.unit()) }

func (d *dice) pick(from []int) int { return from[d.below(len(from))] }

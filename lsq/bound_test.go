package lsq_test

import (
	"math/big"

	"grantplan/lsq"
)

// provenBound is the test's own Lagrangian bound of some multipliers. Every variable must have a weight.
// Its terms can be 20 powers of ten larger than their sum, so it works with far more digits than a float64 has.
func provenBound(p *lsq.Problem, multipliers []float64) float64 {
	bound, slopes := wide(0), make([]*big.Float, len(p.Variables))
	for j := range slopes {
		slopes[j] = wide(0)
	}
	for i, r := range p.Rows {
		if multipliers[i] == 0 {
			continue
		}
		y, limit, weight := wide(multipliers[i]), r.Lower, r.Below
		if y.Sign() < 0 {
			limit, weight = r.Upper, r.Above
		}
		bound = plus(bound, minus(times(y, wide(limit)), over(times(y, y), wide(4*weight))))
		for _, t := range r.Terms {
			slopes[t.Variable] = plus(slopes[t.Variable], times(wide(t.Coefficient), y))
		}
	}
	for j, v := range p.Variables {
		x := plus(wide(v.Target), over(slopes[j], wide(2*v.Weight)))
		if x.Cmp(wide(v.Lower)) < 0 {
			x = wide(v.Lower)
		} else if x.Cmp(wide(v.Upper)) > 0 {
			x = wide(v.Upper)
		}
		miss := minus(x, wide(v.Target))
		bound = plus(bound, minus(times(wide(v.Weight), times(miss, miss)), times(slopes[j], x)))
	}
	rounded, _ := bound.Float64()
	return rounded
}

func wide(x float64) *big.Float        { return big.NewFloat(x).SetPrec(256) }
func plus(a, b *big.Float) *big.Float  { return new(big.Float).Add(a, b) }
func minus(a, b *big.Float) *big.Float { return new(big.Float).Sub(a, b) }
func times(a, b *big.Float) *big.Float { return new(big.Float).Mul(a, b) }
func over(a, b *big.Float) *big.Float  { return new(big.Float).Quo(a, b) }

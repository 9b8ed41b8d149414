package money

import (
	"testing"
	"testing/quick"
)

func TestAmounts(t *testing.T) {
	for name, c := range map[string]struct{ got, want float64 }{
		"a plain product":              {Cost(3.47, 15), 52.05},
		"half a cent goes up":          {Cost(0.25, 46.26), 11.57},
		"a half that binary puts low":  {Cost(1, 1.005), 1.01},
		"just under half a cent":       {Times(1, 1.004999999999999), 1},
		"a refund rounds away from 0":  {Cents(-2.675), -2.68},
		"an unpaid visitor":            {Cost(80, 0), 0},
		"a typed rate is kept":         {Rate(39.934244), 39.934244},
		"a long rate is cut":           {Rate(62297.42 / 1560), 39.9342435898},
		"noise does not raise a rate":  {Rate(45.430000000000007), 45.43},
		"a twelfth of a salary":        {Cost(130, 62297.46/1560), 5191.46}, // 5,191.455
		"a booked cost of its own":     {Booked(10, 412.345, 40), 412.35},
		"a booked cost from the rate":  {Booked(0.25, 11.564999999999998, 46.26), 11.57},
		"a large amount keeps its end": {Cents(98765432101.235), 98765432101.24},
	} {
		if c.got != c.want {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
}

func TestCostAgreesWithIntegerArithmetic(t *testing.T) {
	agrees := func(quarters, mills uint16) bool {
		cents := (int64(quarters)*25*int64(mills) + 500) / 1000
		return Cost(float64(quarters)/4, float64(mills)/1000) == float64(cents)/100
	}
	if err := quick.Check(agrees, &quick.Config{MaxCount: 20000}); err != nil {
		t.Error(err)
	}
}

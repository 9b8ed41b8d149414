package words

import (
	"math"
	"testing"
)

func TestPhrases(t *testing.T) {
	names := []string{"A", "B", "C", "D"}
	for _, c := range []struct{ got, want string }{
		{Fixed(1419.4, 2), "1,419.40"},
		{Fixed(-1234567.891, 0), "-1,234,568"},
		{Fixed(999.995, 2), "1,000.00"},
		{Fixed(1.005, 2), "1.01"},
		{Fixed(2.5, 0), "3"},
		{Fixed(-0.001, 2), "0.00"},
		{Fixed(math.Inf(1), 2), "+Inf"},
		{Number(1200, 2), "1,200"},
		{Number(1200, 0), "1,200"},
		{Number(26.30, 2), "26.3"},
		{Figure(0.004123, 3), "0.00412"},
		{Figure(1234.56, 3), "1,235"},
		{Figure(0, 3), "0"},
		{Money(62259, ""), "62,259.00"},
		{Money(-5.5, "EUR"), "-5.50 EUR"},
		{Percent(0.125), "12.5%"},
		{Hours(1.001), "1 hour"},
		{Hours(0.5), "0.5 hours"},
		{Count(0, "activity"), "0 activities"},
		{Count(2, "day"), "2 days"},
		{Count(2, "breach"), "2 breaches"},
		{Count(3, "person"), "3 people"},
		{Count(12800, "work package"), "12,800 work packages"},
		{Agree(1, "is", "are") + Agree(2, "is", "are"), "isare"},
		{List(nil), ""},
		{List(names[:1]), "A"},
		{List(names[:3]), "A, B and C"},
		{Either(names[:2]), "A or B"},
		{Some(names, 3), "A, B, C and D"},
		{Some(names, 2), "A, B and 2 more"},
		{Capital("élan vital"), "Élan vital"},
		{Capital(""), ""},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}

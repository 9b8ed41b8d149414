package portfolio

// Steady is the account of a plan under SalariesAim whose shares are rounded, or that is the previous plan.
// Unpaid, Gap and Reserves are what the plan has more than the unrounded one, or 0.
type Steady struct {
	Step float64 // Settings.RoundSharesTo
	Kept bool    // the rest of the previous plan was good enough, and is kept as it is

	// PaidUntil is the last month up to which this plan pays everyone, as in Paid.Until.
	PaidUntil Month
	Unpaid    float64 // the cost of commitments that are not paid
	Gap       float64 // the cost of the hours missing from people's Cover, up to the month in which that is most
	Reserves  float64 // drawn from reserves
	// Coarse says that no plan in these steps was found that costs as little as rounding may.
	Coarse bool
	// StartingMoney is the money that was left for people when the plan was first made, or today's if that is more.
	// What the plan may cost is a part of it.
	StartingMoney float64

	// Missed are the hard rules that the nearest plan in these steps misses. The status is then Stopped.
	Missed []Breach
}

package portfolio

// A Source is where booked hours came from, with what became of each hour: Read is the sum of the four after it.
type Source struct {
	Name    string // of an export, or of the input's sheet
	Format  string // the timesheet system whose headers it has, if any
	SHA256  string // of an export, in hexadecimal
	Entries int
	Months  Span // from its first entry to its last

	Read           float64
	Booked         float64
	StillOpen      float64 // from Settings.PlanFrom on
	NotOnProject   float64
	AlreadyCounted float64 // from another source, which agrees

	Elsewhere []Elsewhere // what NotOnProject is made of, the largest first
}

// An Elsewhere is time on something that is no project, such as leave or teaching.
type Elsewhere struct {
	Name  string // empty for entries that name no project
	Hours float64
}

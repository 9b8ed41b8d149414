package table

import (
	"fmt"
	"slices"
	"strings"

	"grantplan/internal/words"
	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
)

// A Role is what a row is taken for.
type Role uint8

// The roles.
const (
	Data      Role = iota // it is read
	Names                 // it is the header, or a part of it
	Title                 // it stands above the header
	Repeated              // it is the header again
	Note                  // it is a remark or a heading
	Total                 // it adds up other rows
	Blank                 // it has nothing that counts
	Excluded              // it is data that does not count, such as a rejected entry
	Unsettled             // an error asks about it
)

// A Reason is a role with the words that explain it in an account.
type Reason struct {
	Role Role
	Why  string
}

// The reasons that all tables share.
var (
	Read          = Reason{Data, "read"}
	InHeader      = Reason{Names, "the header"}
	AboveHeader   = Reason{Title, "above the header"}
	HeaderAgain   = Reason{Repeated, "the header again"}
	NoteOrHeading = Reason{Note, "a note or a heading"}
	SumOfRows     = Reason{Total, "a total"}
	NothingToRead = Reason{Blank, "nothing entered in the columns that are read"}
	TotalOrData   = Reason{Unsettled, "either a total or data"}
	AfterError    = Reason{Unsettled, "not readable until an error is corrected"}
)

// An Account says what became of every filled row and column of a sheet or an export.
type Account struct {
	Name    string
	Unread  string // why the whole sheet is not read, or ""
	Groups  []Group
	Columns []Column
}

// A Group is the rows that share a reason.
type Group struct {
	Reason
	Count int
	Runs  []Run
}

// A Run is filled rows that follow each other, by their numbers.
type Run struct{ First, Last int32 }

// A Column is a column with something in it.
type Column struct {
	Number int
	Header string
	Unread string // why, or "" if it is read
}

func (a *Account) group(why Reason) *Group {
	for i := range a.Groups {
		if a.Groups[i].Reason == why {
			return &a.Groups[i]
		}
	}
	a.Groups = append(a.Groups, Group{Reason: why})
	return &a.Groups[len(a.Groups)-1]
}

// Add records a row. Rows come from the top down.
func (a *Account) Add(row int, why Reason) {
	g := a.group(why)
	g.Count++
	if last := len(g.Runs) - 1; last >= 0 && int(g.Runs[last].Last) == row-1 {
		g.Runs[last].Last++
	} else {
		g.Runs = append(g.Runs, Run{int32(row), int32(row)})
	}
}

// LeaveOut takes rows off those that were read, for a reason that shows only later. A row whose reason is "" stays.
func (a *Account) LeaveOut(why func(row int) string) {
	read := a.group(Read)
	runs := read.Runs
	read.Runs, read.Count = nil, 0
	for _, r := range runs {
		for row := int(r.First); row <= int(r.Last); row++ {
			if text := why(row); text != "" {
				a.Add(row, Reason{Excluded, text})
			} else {
				a.Add(row, Read)
			}
		}
	}
}

// ReasonOf returns what a row was taken for. It is false for a row that is not filled.
func (a *Account) ReasonOf(row int) (Reason, bool) {
	for _, g := range a.Groups {
		if slices.ContainsFunc(g.Runs, func(r Run) bool { return int(r.First) <= row && row <= int(r.Last) }) {
			return g.Reason, true
		}
	}
	return Reason{}, false
}

// Count returns the number of rows with a role.
func (a *Account) Count(role Role) (count int) {
	for _, g := range a.Groups {
		if g.Role == role {
			count += g.Count
		}
	}
	return count
}

// mostListed bounds the rows of one reason, and the columns, that an account names.
const mostListed = 8

// String returns the account in one line of whole sentences.
func (a *Account) String() string {
	if a.Unread != "" {
		return fmt.Sprintf("%s: not read, %s.", parse.Tidy(a.Name), a.Unread)
	}
	text := fmt.Sprintf("%s: %s read.", parse.Tidy(a.Name), words.Count(a.Count(Data), "row"))
	var left []string
	for _, g := range a.Groups {
		if g.Role != Data && g.Role != Names {
			left = append(left, fmt.Sprintf("%s (%s)", g.rows(), g.Why))
		}
	}
	if left != nil {
		text += " Left out: " + strings.Join(left, "; ") + "."
	}
	return text + a.unreadColumns()
}

func (g Group) rows() string {
	var runs []string
	for _, r := range g.Runs[:min(len(g.Runs), mostListed)] {
		switch r.Last - r.First {
		case 0:
			runs = append(runs, fmt.Sprint(r.First))
		case 1:
			runs = append(runs, fmt.Sprint(r.First), fmt.Sprint(r.Last))
		default:
			runs = append(runs, fmt.Sprintf("%d to %d", r.First, r.Last))
		}
	}
	if len(g.Runs) > mostListed {
		return fmt.Sprintf("%s, starting with %s", words.Count(g.Count, "row"), words.List(runs))
	}
	return words.Agree(g.Count, "row ", "rows ") + words.List(runs)
}

func (a *Account) unreadColumns() string {
	var reasons []string
	names := map[string][]string{}
	for _, c := range a.Columns {
		if c.Unread == "" {
			continue
		}
		if names[c.Unread] == nil {
			reasons = append(reasons, c.Unread)
		}
		name := grid.ColumnName(c.Number)
		if c.Header != "" {
			name += " " + Quote(c.Header)
		}
		names[c.Unread] = append(names[c.Unread], name)
	}
	for i, why := range reasons {
		reasons[i] = fmt.Sprintf("%s (%s)", words.Some(names[why], 2*mostListed), why)
	}
	if reasons == nil {
		return ""
	}
	return " Columns not read: " + strings.Join(reasons, "; ") + "."
}

// The reasons for which a column is not read.
const (
	NoHeader      = "no header"
	UnknownHeader = "unknown header"
	OtherIsRead   = "another column is read for the same thing"
)

// ListColumns records the filled columns, given those that are read.
func (a *Account) ListColumns(filled []bool, headings []Heading, isRead func(col int) bool) {
	byColumn := map[int]Heading{}
	for _, h := range headings {
		byColumn[h.At.Col] = h
	}
	for col, isFilled := range filled {
		h, isHeaded := byColumn[col]
		c := Column{Number: col, Header: h.Text}
		switch {
		case !isFilled:
			continue
		case isRead(col):
		case !isHeaded:
			c.Unread = NoHeader
		case h.Column >= 0:
			c.Unread = OtherIsRead
		case MentionsTotal(h.Text):
			c.Unread = SumOfRows.Why
		default:
			c.Unread = UnknownHeader
		}
		a.Columns = append(a.Columns, c)
	}
}

// MarkFilled notes the columns in which a row has cells.
func MarkFilled(filled []bool, row *grid.Row) []bool {
	for i := range row.Cells {
		col := int(row.Cells[i].Col)
		if col >= len(filled) {
			filled = append(filled, make([]bool, col+1-len(filled))...)
		}
		filled[col] = true
	}
	return filled
}

package overview

import (
	"fmt"
	"slices"
	"strings"

	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
)

// mostPictureRows is how many rows of a Picture a screen has room for.
const mostPictureRows = 200

// A Picture is a table that has a drawing in each row, all on one scale. It takes the fields and values of the table
// that the workbook has, and shows them as the workbook does.
type Picture struct {
	Title, Note string
	Sheet       string // of the workbook, on which all the rows are
	Folded      bool   // is detail, and hidden until it is asked for
	Scale       Scale
	Fields      []layout.Field // the first names the row
	Show        []string       // the titles of the other fields to show; nil shows all that are not omitted

	Rows     []PictureRow
	leftOut  int    // rows
	unmarked string // the meaning of a mark that lies beyond the scale
}

// A PictureRow is a name, its drawing and its figures.
type PictureRow struct {
	Name    string
	Shapes  []Shape
	Figures []LabelledCell
	Total   bool
}

// A LabelledCell is a cell with the title of its column.
type LabelledCell struct {
	Label string
	Cell
}

// A Form is the outline of a shape. Kinds in one drawing differ in it, so that colour is not needed to tell them apart.
type Form string

// The forms, of which the bars go from thick to thin.
const (
	Thick   Form = "thick"
	Medium  Form = "medium"
	Thin    Form = "thin"
	Diamond Form = "diamond" // marks a point
)

// A Kind is a look and its meaning, which the key gives unless it is empty.
type Kind struct {
	Meaning string
	Form    Form
	Fill    layout.Fill
}

// A Shape is a part of a drawing. From and To are in the units of the picture's scale.
type Shape struct {
	Kind
	From, To float64
	Label    string // stands on a thick bar that has room for it
}

// Between returns a bar of this kind.
func (k Kind) Between(from, to float64) Shape { return Shape{Kind: k, From: from, To: to} }

// At returns a mark of this kind.
func (k Kind) At(point float64) Shape { return k.Between(point, point) }

// Extend appends a bar to a drawing, as part of the last one if it continues that.
func Extend(shapes []Shape, next Shape) []Shape {
	if n := len(shapes); n > 0 {
		if last := &shapes[n-1]; last.To == next.From && last.Kind == next.Kind && last.Label == next.Label {
			last.To = next.To
			return shapes
		}
	}
	return append(shapes, next)
}

// Add adds a row, with a value for each field from the first, or counts it if there is no room.
// Bars without length and shapes beyond the scale are not drawn.
func (p *Picture) Add(values []layout.Value, shapes ...Shape) {
	if len(p.Rows) >= mostPictureRows {
		p.leftOut++
		return
	}
	row := p.rowOf(values)
	for _, s := range shapes {
		s.From, s.To = max(s.From, p.Scale.From), min(s.To, p.Scale.To)
		if s.From < s.To || s.From == s.To && s.Form == Diamond {
			row.Shapes = append(row.Shapes, s)
		} else if s.Form == Diamond {
			p.unmarked = s.Meaning
		}
	}
	p.Rows = append(p.Rows, row)
}

// Total adds the last row, which is shown however many there are before it.
func (p *Picture) Total(values ...layout.Value) {
	row := p.rowOf(values)
	row.Total = true
	p.Rows = append(p.Rows, row)
}

func (p *Picture) rowOf(values []layout.Value) (row PictureRow) {
	row.Name, _ = p.Fields[0].Shown(values[0])
	for i, field := range p.Fields {
		if i == 0 || field.Omit || p.Show != nil && !slices.Contains(p.Show, field.Title) {
			continue
		}
		figure := LabelledCell{Label: field.Title}
		if i < len(values) {
			figure.Text, figure.Fill = field.Shown(values[i])
		}
		row.Figures = append(row.Figures, figure)
	}
	return row
}

// Key returns the kinds that are drawn and have a meaning, in the order in which they first appear.
func (p *Picture) Key() (kinds []Kind) {
	for _, row := range p.Rows {
		for _, s := range row.Shapes {
			if s.Meaning != "" && !slices.Contains(kinds, s.Kind) {
				kinds = append(kinds, s.Kind)
			}
		}
	}
	return kinds
}

// CutShort says what is left out, or nothing if all is shown.
func (p *Picture) CutShort() string {
	var sentences []string
	if p.leftOut > 0 {
		sentences = append(sentences, fmt.Sprintf("This shows the first %d of %s. The workbook has all, on the sheet %s.",
			mostPictureRows, words.Count(mostPictureRows+p.leftOut, "row"), p.Sheet))
	}
	if p.unmarked != "" {
		sentences = append(sentences, p.unmarked+" is not marked where it lies beyond the scale.")
	}
	return strings.Join(sentences, " ")
}

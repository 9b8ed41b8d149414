package xlsx

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"strings"

	"github.com/go-playground/validator/v10"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
)

// Decode reads a workbook into the struct that declares it, and reports every problem that a single sheet shows.
// The result is never nil. A row with faulty cells is kept, with those fields zero, so that checking can go on.
//
// Each field of T with a sheet tag is a sheet: a slice of structs for a table, a struct for a list of settings.
// Those structs embed [Row], and each of their fields with a col tag is a column or a setting.
//
//	sheet:"Name,required"    a required sheet must be there and, unless ",empty" follows, have a row
//	sheet:"Name,usual"       sought like a required one, but may be absent; only then is its slice nil
//	col:"Header,required,key" a required cell must be filled; rows must differ in their key columns
//	col:"Header,usual"       not required, but a row is expected to fill in one of the usual columns
//	col:"Header,rolling"     for a portfolio.Month: it may be "this month", which reads as [ThisMonth]
//	col:"Header,basic"       one of the first to fill in; a template groups the sheet's other optional columns
//	format:"0.00"            the number format in a template, in place of that of the kind
//	alias:"A,B"              other names for the sheet or column, the better first
//	synonyms:"a=b"           other words for the choices of oneof, in lower case and without spaces
//	help:"..."               a sentence or two for the template and the manual
//	refuse:"A,B"             headers that are errors on this sheet, because ignoring them would mislead
//	matrix:"From,To: Hours"  the sheet may have the values of those columns across the top, over figures of that one
//	kind:"share"             for a float64: share, money, hours, or weight ("hard" is +Inf)
//	unit:"hours per month"   the units that a header may add; by default, those that the help mentions
//	default:"104"            stands in for a blank cell
//	list:"Teams"             the sheet whose first column defines these names
//	dates:"yes"              for a number of a week or period: a date stands for the one that holds it; with "from",
//	                         an earlier date than any is the first; with "up", also, the next to begin is taken
//	calendar:"1"             on the setting that dates the first period, that period's number; or "length"
//	day:"StartDay"           for a portfolio.Month: an int field that takes its day, as [When] has it
//	added:"A B"              later than the first release, which needs field A or B, if given; see [SparingNotes]
//	needs:"Aim"              a sheet, column or setting that is read only where that one setting is filled in
//	unless:"A B"             a template shows this column's 0, unless one of those fields is filled
//	validate:"gte=0"         rules of go-playground/validator, applied to cells that are filled
//
// A field is a string, a []string (separated by semicolons), a bool, an int, a float64, a time.Time, a time.Month,
// a portfolio.Month or a [When]; or a pointer to one, which is nil for a blank cell.
func Decode[T any](book *Book) (*T, *Diagnostics) {
	if book.notes == nil {
		return SparingNotes(book, Decode[T])
	}
	in := new(T)
	r := &reader{Diagnostics: new(Diagnostics), file: book.file, decls: schema.Of(reflect.TypeFor[T]()),
		namedTotal: map[mention]*source{}, without: book.without, notes: book.notes}
	if book.fault != nil {
		r.addFault(Ref{}, book.fault)
	}
	r.selectSheets(book.given)
	r.findSources()
	r.detectNotation()
	r.readPeriodCalendar()
	for _, s := range r.sources {
		into := reflect.ValueOf(in).Elem().Field(s.decl.Field)
		if s.decl.Settings {
			r.readSettings(s, into)
		} else {
			r.readTable(s, into)
		}
	}
	if r.file == nil {
		return in, r.Diagnostics
	}
	r.warnOfBlankSetting()
	r.file.Forget()
	if r.HasErrors() && r.isResult() {
		*r.Diagnostics = Diagnostics{broken: r.broken} // the rest would only confuse
		r.AddError(CodeResultGiven, Ref{}, "This workbook is a result that grantplan wrote, not an input.",
			"Give the workbook that it was made from.")
	}
	return in, r.Diagnostics
}

// isResult recognises the properties that a Writer gives its workbooks.
func (r *reader) isResult() bool {
	return r.file.Property("creator") == "grantplan" && r.file.Property("contentStatus") != ""
}

// Match counts the required sheets of the declaration T that a workbook has.
func Match[T any](book *Book) (count int) {
	if !book.readable() {
		return 0
	}
	for _, decl := range schema.Of(reflect.TypeFor[T]()) {
		if decl.Required && len(candidates(book.file, &decl)) > 0 {
			count++
		}
	}
	return count
}

// Set gives a setting the value of some text from outside a workbook, such as a flag, by the rules of its cell.
// The decimal mark is a point, and the day comes before the month.
func Set[S any](settings *S, name, text string) error {
	decl := &schema.Sheet{Settings: true, Columns: schema.Columns(reflect.TypeFor[S]())}
	i := matchSetting(decl, name)
	if i < 0 {
		return fmt.Errorf("there is no setting %q", name)
	}
	r := plainReader()
	s := newSource(decl)
	changed := *settings
	row := s.begin(reflect.ValueOf(&changed).Elem(), 0)
	r.readCell(s, row, i, &grid.Cell{Kind: grid.Text, Text: text})
	if c := &decl.Columns[i]; !row.filled.has(i) && (c.Default != "" || c.Field.Type.Kind() == reflect.Pointer) {
		r.fail(row, i, &flaw{CodeMissingValue, "No value is given.", ""})
	}
	r.learnRules(decl, row.value.Type())
	r.applyRules(row)
	if r.HasErrors() {
		return fmt.Errorf("%s is not valid: it must be %s", quoted(text), decl.Columns[i].Accepts())
	}
	reflect.ValueOf(settings).Elem().FieldByIndex(decl.Columns[i].Field.Index).Set(row.field(i))
	return nil
}

// A reader holds what is known about one workbook while it is decoded.
type reader struct {
	*Diagnostics
	file           *grid.File         // nil if the book is not readable
	without        string             // see Book.Without
	notes          map[Ref]Diagnostic // see SparingNotes
	decls          []schema.Sheet
	blank          blankSetting
	numbers, dates usage
	calendar       periodCalendar
	currency       currencyAt // the first currency seen
	rules          *validator.Validate
	listed         int // names in lists, so far
	sources        []*source
	namedTotal     map[mention]*source // where a row that is called Total was found to be data
	referred       map[mention]bool    // made when first needed
	parsedNumbers  map[string]parse.Number
	parsedSigns    map[string]parse.Unit
	definedNames   map[string]map[string]bool // see definedUnder
	parsedDates    map[string]parse.Date
}

// plainReader reads text that the program or its command line supplies.
func plainReader() *reader {
	return &reader{Diagnostics: new(Diagnostics),
		numbers: usage{stated: parse.DecimalPoint}, dates: usage{stated: parse.DayFirst}}
}

func (r *reader) addFault(at Ref, err error) {
	fault, ok := errors.AsType[*grid.ReadError](err)
	if !ok {
		fault = &grid.ReadError{Reason: grid.Damaged, Message: err.Error() + ".", Remedy: "Save the workbook again."}
	}
	codes := map[grid.Reason]Code{grid.WrongKind: CodeFileKind, grid.Damaged: CodeDamaged, grid.TooLarge: CodeLimit}
	r.AddError(codes[fault.Reason], at, fault.Message, fault.Remedy)
}

// A source is a declared sheet as it was found in the workbook.
type source struct {
	*origin
	vocabulary *vocabulary
	cells      *grid.Sheet // nil if the sheet is absent or cannot be read
	header     int         // the number of the header's last row
	headerAt   *grid.Row   // its row of names
	units      []parse.Unit
	records    []record
	lacking    columnSet       // needed, absent, and reported as such
	percent    columnSet       // headed (%), with figures that bear it out
	defaults   []reflect.Value // of the columns, made when first needed
	beside     map[string]bool // see textOnOtherSheets
	rowsOf     map[string]int  // by owner, counted when first needed
	yearAt     Ref             // a column of years, which puts bare month numbers in doubt
}

// A record is a row below the header.
type record struct {
	*grid.Row
	cells    []*grid.Cell // for each declared column; nil if blank
	borrowed columnSet    // taken from a merged range that starts in an earlier row
	spread   bool         // a cell is merged across several of the columns
	across   int32        // the column of its figure, if it comes from a matrix
}

func newSource(decl *schema.Sheet) *source {
	n := len(decl.Columns)
	return &source{origin: &origin{sheet: decl.Name, decl: decl, places: make([]Ref, n)},
		vocabulary: newVocabulary(decl), units: make([]parse.Unit, n), defaults: make([]reflect.Value, n)}
}

func (s *source) has(column int) bool { return s.places[column].Row > 0 }

// body returns the rows below the header.
func (s *source) body() []grid.Row { return s.cells.Between(s.header+1, math.MaxInt32-1) }

func (s *source) at(row int, cell *grid.Cell) Ref { return Ref{s.sheet, row, int(cell.Col)} }

// A draft is a row's struct while it is being filled.
type draft struct {
	*Row
	value reflect.Value
}

func (s *source) begin(value reflect.Value, number int) draft {
	for i := range value.NumField() {
		if field := value.Field(i); field.Type() == reflect.TypeFor[Row]() {
			row, _ := reflect.TypeAssert[*Row](field.Addr())
			s.offset = field.UnsafeAddr() - value.UnsafeAddr()
			*row = Row{origin: s.origin, number: int32(number), failed: s.lacking}
			return draft{Row: row, value: value}
		}
	}
	panic(fmt.Sprintf("xlsx: %v does not embed Row", value.Type()))
}

func (d draft) column(i int) *schema.Column { return &d.origin.decl.Columns[i] }

func (d draft) field(i int) reflect.Value { return d.value.Field(d.column(i).Field.Index[0]) }

// A flaw is an error that has yet to be given its cell.
type flaw struct {
	code            Code
	message, remedy string
}

// followOn is the flaw of a cell that cannot be judged because of an error elsewhere.
var followOn = new(flaw)

func (r *reader) fail(row draft, column int, f *flaw) {
	row.field(column).SetZero()
	row.failed.add(column)
	if f != followOn {
		r.AddError(f.code, row.place(column), f.message, f.remedy)
	}
}

func (r *reader) readTable(s *source, into reflect.Value) {
	records := r.dataRecords(s)
	if len(records) == 0 {
		r.reportEmpty(s)
		if s.decl.MayBeAbsent && s.cells != nil {
			into.Set(reflect.MakeSlice(into.Type(), 0, 0))
		}
		return
	}
	r.warnHiddenStruckOrMerged(s, records)
	r.warnDatesOffByADay(s, records)
	s.judgePercentages(records)
	r.learnRules(s.decl, into.Type().Elem())
	into.Set(reflect.MakeSlice(into.Type(), len(records), len(records)))
	keys, kept := map[string]int32{}, 0
	for _, rec := range records {
		row := s.begin(into.Index(kept), rec.Number)
		row.across = rec.across
		for i, cell := range rec.cells {
			r.readCell(s, row, i, cell)
		}
		r.applyRules(row)
		if r.isUnique(row, keys) {
			kept++
		}
	}
	into.SetLen(kept)
}

func (r *reader) reportEmpty(s *source) {
	if s.decl.Required && !s.decl.MayBeEmpty && !r.Incomplete(s.decl.Name) {
		r.markBroken(s.decl.Name)
		r.AddError(CodeMissingSheet, Ref{s.sheet, s.header + 1, max(1, s.places[0].Col)},
			fmt.Sprintf("The %s sheet has no rows.", s.decl.Name), strings.TrimSpace("Fill it in. "+s.decl.Help))
	}
}

// isUnique reports a row whose key columns repeat those of an earlier row.
func (r *reader) isUnique(row draft, keys map[string]int32) bool {
	columns := make([]int, 0, 4)
	var key strings.Builder
	for i := range row.origin.decl.Columns {
		if !row.column(i).Key {
			continue
		}
		if row.failed.has(i) {
			r.markBroken(row.origin.decl.Name)
			return true
		}
		columns = append(columns, i)
		key.WriteString(Fold(row.text(i)))
		key.WriteByte(0)
	}
	earlier, seen := keys[key.String()]
	if len(columns) == 0 || !seen {
		keys[key.String()] = row.number
		return true
	}
	var names []string
	for _, i := range columns {
		if row.filled.has(i) {
			names = append(names, row.column(i).Header+" "+quoted(row.text(i)))
		}
	}
	at := row.place(columns[0])
	r.AddError(CodeDuplicate, at,
		fmt.Sprintf("This row repeats %s: both have %s.", Ref{at.Sheet, int(earlier), at.Col}, strings.Join(names, " and ")),
		"Delete one of the two rows, or correct the one that was meant to differ.")
	return false
}

func (d draft) text(i int) string {
	field := reflect.Indirect(d.field(i))
	switch {
	case !field.IsValid():
		return ""
	case field.Kind() == reflect.String:
		return field.String()
	}
	return fmt.Sprint(field.Interface())
}

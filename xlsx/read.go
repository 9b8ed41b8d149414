package xlsx

import (
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/go-playground/validator/v10"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
	"grantplan/internal/workbook/table"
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
	r := newReader(book.file)
	r.decls, r.without, r.notes = schema.Of(reflect.TypeFor[T]()), book.without, book.notes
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
	r.accountForSheets()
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
	s := r.newSource(decl)
	changed := *settings
	row := s.begin(reflect.ValueOf(&changed).Elem(), 0)
	r.readCell(s, row, i, &grid.Cell{Kind: grid.Text, Text: text})
	if c := &decl.Columns[i]; !row.filled.Has(i) && (c.Default != "" || c.Field.Type.Kind() == reflect.Pointer) {
		r.fail(row, i, newFlaw(CodeMissingValue, "No value is given.", ""))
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
	file    *grid.File         // nil if the book is not readable
	without string             // see Book.Without
	notes   map[Ref]Diagnostic // see SparingNotes
	decls   []schema.Sheet
	blank   blankSetting
	sources []*source
	values  *table.Values
	names   knownNames
	rules   *validator.Validate
	listed  int // names in lists, so far
}

func newReader(file *grid.File) *reader {
	d := new(Diagnostics)
	warn := func(code table.Code, at Ref, message, remedy string) { d.AddWarning(Code(code), at, message, remedy) }
	return &reader{Diagnostics: d, file: file, values: &table.Values{File: file, Warn: warn, OnNumeral: d.noteNumeral}}
}

// plainReader reads text that the program or its command line supplies.
func plainReader() *reader {
	r := newReader(nil)
	r.values.Numbers.Stated, r.values.Dates.Stated = parse.DecimalPoint, parse.DayFirst
	return r
}

func (r *reader) addFault(at Ref, err error) {
	fault, ok := errors.AsType[*grid.ReadError](err)
	if !ok {
		fault = &grid.ReadError{Reason: grid.Damaged, Message: err.Error() + ".", Remedy: "Save the workbook again."}
	}
	codes := map[grid.Reason]Code{grid.WrongKind: CodeFileKind, grid.Damaged: CodeDamaged, grid.TooLarge: CodeLimit}
	r.AddError(codes[fault.Reason], at, fault.Message, fault.Remedy)
}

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

func newFlaw(code Code, message, remedy string) *table.Flaw {
	return &table.Flaw{Code: table.Code(code), Message: message, Remedy: remedy}
}

func (r *reader) fail(row draft, column int, f *table.Flaw) {
	row.field(column).SetZero()
	row.failed.Add(column)
	if f != table.FollowOn {
		r.AddError(Code(f.Code), row.place(column), f.Message, f.Remedy)
	}
}

func (r *reader) readTable(s *source, into reflect.Value) {
	records := s.dataRecords(r.isName(s))
	r.names.learn(s, records)
	if len(records) == 0 {
		s.reportEmpty()
		if s.decl.MayBeAbsent && s.cells != nil {
			into.Set(reflect.MakeSlice(into.Type(), 0, 0))
		}
		return
	}
	s.warnHiddenStruckOrMerged(records)
	s.warnDatesOffByADay(records)
	s.judgePercentages(records)
	r.learnRules(s.decl, into.Type().Elem())
	into.Set(reflect.MakeSlice(into.Type(), len(records), len(records)))
	keys, kept := map[string]int32{}, 0
	for _, rec := range records {
		row := s.begin(into.Index(kept), rec.Number)
		row.across = rec.Across
		for i, cell := range rec.Fields {
			r.readCell(s, row, i, cell)
		}
		r.applyRules(row)
		if r.isUnique(row, keys) {
			kept++
		}
	}
	into.SetLen(kept)
}

// isUnique reports a row whose key columns repeat those of an earlier row.
func (r *reader) isUnique(row draft, keys map[string]int32) bool {
	columns := make([]int, 0, 4)
	var key strings.Builder
	for i := range row.origin.decl.Columns {
		if !row.column(i).Key {
			continue
		}
		if row.failed.Has(i) {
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
		if row.filled.Has(i) {
			names = append(names, row.column(i).Header+" "+quoted(row.text(i)))
		}
	}
	at := row.place(columns[0])
	r.AddError(CodeDuplicate, at,
		fmt.Sprintf("This row repeats %s: both have %s.",
			Ref{Sheet: at.Sheet, Row: int(earlier), Col: at.Col}, strings.Join(names, " and ")),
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

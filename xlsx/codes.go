package xlsx

// A Code names a kind of diagnostic. Codes never change, so scripts may rely on them.
type Code string

// NeedsAttention reports whether a warning with this code says that the records behind a plan are wrong or behind.
// Other warnings say how a workbook was read, which stays the same from one night to the next.
func (c Code) NeedsAttention() bool {
	return c == CodeBrokenRule || c == CodeUnbooked || c == CodeImplausible || c == CodeDuplicate
}

// The codes. Each comment is that code's entry in docs/reference/diagnostics.md.
const (
	// CodeFileKind: the file is not an .xlsx, .xlsm or .ods workbook. The message says what it is and what to do.
	CodeFileKind Code = "file-kind"
	// CodeDamaged: the file or one of its sheets is cut short or corrupt. No part of a damaged sheet is used.
	CodeDamaged Code = "damaged"
	// CodeLimit: the workbook is past one of the limits on size, rows, months or variables.
	CodeLimit Code = "limit"
	// CodeResultGiven: the workbook is a result of grantplan, not an input.
	CodeResultGiven Code = "result-given"

	// CodeMissingSheet: a required sheet is not there, or has no rows.
	CodeMissingSheet Code = "missing-sheet"
	// CodeSheetName: a sheet's name is nearly a known one, or two sheets answer to one name.
	CodeSheetName Code = "sheet-name"
	// CodeMissingHeader: no row of a sheet looks like its header.
	CodeMissingHeader Code = "missing-header"
	// CodeMissingColumn: a required column is not there, or a sheet's figures stand under no known header.
	CodeMissingColumn Code = "missing-column"
	// CodeHeader: a header is nearly a known one, belongs on another sheet, or means the same as another header.
	CodeHeader Code = "header"
	// CodeUnit: a header or a cell is not in the column's unit, or figures are scaled or in two currencies.
	CodeUnit Code = "unit"
	// CodeUnknownSetting: a row of Settings names no setting.
	CodeUnknownSetting Code = "unknown-setting"
	// CodeHidden: a row or a sheet is hidden, or a cell is struck through. It is read all the same.
	CodeHidden Code = "hidden"
	// CodeRowRole: a row is left out as a note, a heading or a total; or it looks like a total and is read.
	CodeRowRole Code = "row-role"
	// CodeMerged: one amount is merged over several rows, and counts for each of them.
	CodeMerged Code = "merged"

	// CodeMissingValue: a cell that is needed is blank.
	CodeMissingValue Code = "missing-value"
	// CodeBadValue: a cell holds something other than what its column takes, such as words in place of a number.
	CodeBadValue Code = "bad-value"
	// CodeFormula: a cell shows an error such as #REF!, or its formula has no saved value and cannot be worked out.
	CodeFormula Code = "formula"
	// CodeAmbiguous: a cell can be read in two ways. As a warning, it says which was taken.
	CodeAmbiguous Code = "ambiguous"
	// CodeOutOfRange: a number is too small or too large for its column.
	CodeOutOfRange Code = "out-of-range"
	// CodeOrder: an end lies before its start, or a minimum above its maximum.
	CodeOrder Code = "order"

	// CodeUnknownName: a name is not defined on the sheet that lists such names.
	CodeUnknownName Code = "unknown-name"
	// CodeDuplicate: two rows define the same thing.
	CodeDuplicate Code = "duplicate"
	// CodeOverlap: two rows give different rules for the same time.
	CodeOverlap Code = "overlap"
	// CodeConflict: two cells or rows contradict each other.
	CodeConflict Code = "conflict"
	// CodeCycle: tasks or activities wait for each other in a circle.
	CodeCycle Code = "cycle"
	// CodeUnused: a row has no effect on the result.
	CodeUnused Code = "unused"
	// CodeBrokenRule: what is already booked or fixed breaks a rule. It stays, and the rest is planned around it.
	CodeBrokenRule Code = "broken-rule"
	// CodeEndedShort: work packages ended in closed months a little short of their hours. One warning sums them up.
	CodeEndedShort Code = "ended-short"
	// CodeUnbooked: work ran in a closed month for which no hours are booked, so that month's money is planned again.
	CodeUnbooked Code = "unbooked"
	// CodeImplausible: hours are booked, or made available, outside a contract or far above a person's capacity.
	CodeImplausible Code = "implausible"

	// CodeCapped: the list is capped, and there are more problems than it shows.
	CodeCapped Code = "capped"
)

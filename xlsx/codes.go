package xlsx

// A Code names a kind of diagnostic. Codes never change, so scripts may rely on them.
type Code string

// The codes. Each comment is that code's entry in docs/diagnostics.md.
const (
	// The file is not an .xlsx or .xlsm workbook. The message says what it is and how to convert it.
	CodeFileKind Code = "file-kind"
	// The file or one of its sheets is cut short or corrupt. No part of a damaged sheet is used.
	CodeDamaged Code = "damaged"
	// The workbook is past one of the limits on size, rows, months or variables.
	CodeLimit Code = "limit"
	// The workbook is a result of grantplan, not an input.
	CodeResultGiven Code = "result-given"

	// A required sheet is not there, or has no rows.
	CodeMissingSheet Code = "missing-sheet"
	// A sheet's name is nearly a known one, or two sheets answer to one name.
	CodeSheetName Code = "sheet-name"
	// No row of a sheet looks like its header.
	CodeMissingHeader Code = "missing-header"
	// A required column is not there.
	CodeMissingColumn Code = "missing-column"
	// A header is nearly a known one, belongs on another sheet, or means the same as another header.
	CodeHeader Code = "header"
	// A header or a cell names a unit that the column does not use, or figures that are scaled or in two currencies.
	CodeUnit Code = "unit"
	// A row of Settings names no setting.
	CodeUnknownSetting Code = "unknown-setting"
	// A row or a sheet is hidden, or a cell is struck through. It is read all the same.
	CodeHidden Code = "hidden"
	// A row was taken for a note, a heading or a total, and was not read; or it looked like a total and was read.
	CodeRowRole Code = "row-role"
	// One amount is merged over several rows, and counts for each of them.
	CodeMerged Code = "merged"

	// A cell that is needed is blank.
	CodeMissingValue Code = "missing-value"
	// A cell holds something other than what its column takes, such as words in place of a number.
	CodeBadValue Code = "bad-value"
	// A cell shows an error such as #REF!, or its formula was saved without a value and cannot be worked out.
	CodeFormula Code = "formula"
	// A cell can be read in two ways, and nothing in the workbook says which is meant.
	CodeAmbiguous Code = "ambiguous"
	// A number is too small or too large for its column.
	CodeOutOfRange Code = "out-of-range"
	// An end lies before its start, or a minimum above its maximum.
	CodeOrder Code = "order"

	// A name is not defined on the sheet that lists such names.
	CodeUnknownName Code = "unknown-name"
	// Two rows define the same thing.
	CodeDuplicate Code = "duplicate"
	// Two rows give different rules for the same time.
	CodeOverlap Code = "overlap"
	// Two cells or rows contradict each other.
	CodeConflict Code = "conflict"
	// Activities wait for each other in a circle.
	CodeCycle Code = "cycle"
	// A row has no effect on the result.
	CodeUnused Code = "unused"
	// What is already booked or fixed breaks a rule. It stays as it is, and the rest is planned around it.
	CodeBrokenRule Code = "broken-rule"

	// The list is capped, and there are more problems than it shows.
	CodeCapped Code = "capped"
)

package layout

import (
	"cmp"
	"math"
	"strconv"
	"time"

	"grantplan/internal/words"
)

// Shown returns the text and the colour of a value as a spreadsheet shows it in this field, so that other media can
// match the workbook. A SumOf is blank, since only its table knows the result.
func (f Field) Shown(v Value) (string, Fill) {
	switch v.kind {
	case valueText:
		return v.text, v.style.fill
	case valueNumber, valueFormula:
		return cmp.Or(v.style.format, f.Format).text(v.number), v.style.fill
	default:
		return "", v.style.fill
	}
}

func (f Format) text(x float64) string {
	const generalDecimals = 9
	day := time.Unix(int64(math.Floor(x)-unixEpoch)*secondsADay, 0).UTC()
	switch {
	case f == FormatDate:
		return day.Format(time.DateOnly)
	case f == FormatMonth:
		return day.Format("2006-01")
	case f == FormatID:
		return strconv.FormatFloat(math.Round(x), 'f', 0, 64)
	case f.kind() == formatShare:
		return words.Fixed(100*x, f.decimals()) + "%"
	case f.kind() == formatDashed && x == 0:
		return "–"
	case f.kind() == formatDashed, f.kind() == formatFixed:
		return words.Fixed(x, f.decimals())
	case f == FormatRate && words.Number(x, 2) == words.Number(x, generalDecimals):
		return words.Fixed(x, 2)
	}
	return words.Number(x, generalDecimals)
}

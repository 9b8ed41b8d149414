package timesheet

import (
	"fmt"
	"slices"
	"strings"

	"grantplan/internal/words"
	"grantplan/internal/workbook/parse"
	"grantplan/xlsx"
)

// A standing is what a status says about whether an entry counts. The worst of several decides.
type standing int

const (
	accepted standing = iota
	unclear
	rejected // or cancelled, or deleted
)

// The words of statuses, without accents, in English, German, French, Spanish, Italian and Dutch.
var (
	acceptedWords = strings.Fields(`approved submitted accepted confirmed released posted booked locked invoiced billed
		genehmigt freigegeben eingereicht gebucht approuve valide soumis aprobado aprobada enviado enviada approvato
		inviato goedgekeurd ingediend`)
	rejectedWords = strings.Fields(`rejected declined denied refused disapproved cancelled canceled deleted void voided
		withdrawn abgelehnt storniert geloscht rejete rejetee refuse refusee annule annulee supprime supprimee rechazado
		rechazada anulado anulada cancelado cancelada eliminado eliminada rifiutato respinto annullato eliminato afgekeurd
		afgewezen geannuleerd verwijderd`)
	doubtWords = strings.Fields(`not non no un nicht niet pas partly partially be pending requested`)

	// sapStatuses are the codes of SAP's processing status. The others, such as 10 for in process, stay unclear.
	sapStatuses = map[string]string{"20": "Released", "30": "Approved", "40": "Rejected", "60": "Cancelled"}
)

func standingOf(status string) standing {
	has := func(list []string) bool {
		return slices.ContainsFunc(parse.Words(status), func(word string) bool { return slices.Contains(list, word) })
	}
	switch isAccepted := has(acceptedWords); {
	case has(doubtWords), isAccepted == has(rejectedWords):
		return unclear
	case isAccepted:
		return accepted
	}
	return rejected
}

// A verdict is what a row's status columns say together.
type verdict struct {
	spelling // of the one that decides
	standing standing
}

func (e *entries) verdictOf(r row) (v verdict) {
	for _, column := range e.columns[status] {
		text, title := parse.Tidy(r.field(column)), e.titles[column]
		if name, isCode := sapStatuses[text]; isCode && e.format == "SAP" {
			text = name
		}
		if yes, isAnswer := parse.YesNo(text); isAnswer && yes { // under a header such as Deleted
			text = title
		} else if isAnswer && standingOf(title) == rejected || parse.IsPlaceholder(text) {
			continue
		}
		if s := standingOf(text); text != "" && s > v.standing {
			v = verdict{spelling{text: text, line: int32(r.line), column: int32(column)}, s}
		}
	}
	return v
}

func (e *entries) isRejected(x *entry) bool { return e.verdicts.values[x.verdict].standing == rejected }

// warnOfUnclearStatuses takes the hours of the entries with each verdict.
func (e *entries) warnOfUnclearStatuses(hours []float64) {
	var items []string
	var first spelling
	for i, v := range e.verdicts.values {
		if v.standing != unclear {
			continue
		}
		if len(items) == 0 {
			first = v.spelling
		}
		items = append(items, fmt.Sprintf("%s (%s)", Quote(v.text), words.Hours(hours[i])))
	}
	if len(items) > 0 {
		e.problems.AddWarning(xlsx.CodeAmbiguous, e.place(first),
			"Entries count although their status is not known to mean approved or submitted: "+words.Some(items, 6)+".",
			fmt.Sprintf("If they should not count, export without them. If the column is not about approval, add %s to "+
				"the setting Export columns.", settingFor(ignored.String(), e.titles[first.column])))
	}
}

package timesheet

import (
	"cmp"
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

// The words of statuses, without accents, in English, German, French, Spanish, Italian, Portuguese and Dutch.
var (
	acceptedWords = strings.Fields(`approved submitted accepted confirmed released posted booked locked invoiced billed
		genehmigt freigegeben eingereicht gebucht approuve valide soumis aprobado aprobada enviado enviada approvato
		inviato goedgekeurd ingediend approuvee validee soumise aprovado aprovada submetido bestatigt`)
	rejectedWords = strings.Fields(`rejected declined denied refused disapproved cancelled canceled deleted void voided
		withdrawn abgelehnt storniert geloscht rejete rejetee refuse refusee annule annulee supprime supprimee rechazado
		rechazada anulado anulada cancelado cancelada eliminado eliminada rifiutato respinto annullato eliminato afgekeurd
		afgewezen geannuleerd verwijderd rejeitado rejeitada recusado`)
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
		if name, isCode := sapStatuses[text]; isCode && (e.format == "SAP" || bareKey(title) == "processingstatus") {
			text = name
		}
		if yes, isAnswer := parse.YesNo(text); isAnswer && yes { // under a header such as Deleted
			text = title
		} else if isAnswer && standingOf(title) == rejected {
			continue
		}
		if s := standingOf(text); text != "" && s > v.standing {
			v = verdict{spelling{text: text, line: int32(r.line), column: int32(column)}, s}
		}
	}
	return v
}

func (e *entries) isRejected(x *entry) bool { return e.verdicts.values[x.verdict].standing == rejected }

// SetStatus takes in what a status says of a sum. A blank says nothing.
func (s *Sum) SetStatus(status string) {
	switch standing := standingOf(status); {
	case standing == rejected:
		s.Rejected = status
	case standing == unclear && status != "":
		s.unclear = status
	}
}

// WarnOfUnclearStatuses lists the hours under each status that is neither approved nor rejected.
func WarnOfUnclearStatuses(sums []Sum, remedy string, d *xlsx.Diagnostics) {
	var statuses []string
	var first xlsx.Ref
	hours := map[string]float64{}
	for i := range sums {
		s := &sums[i]
		if _, isListed := hours[s.unclear]; !isListed && s.unclear != "" {
			statuses, first = append(statuses, s.unclear), cmp.Or(first, s.At)
		}
		hours[s.unclear] += s.Hours
	}
	for i, status := range statuses {
		statuses[i] = fmt.Sprintf("%s (%s)", Quote(status), words.Hours(hours[status]))
	}
	if statuses != nil {
		d.AddWarning(xlsx.CodeAmbiguous, first, "Entries count although their status is not known to mean approved or "+
			"submitted: "+words.Some(statuses, 6)+".", remedy)
	}
}

// rejections are the words for a rejected entry as a system would spell them in a cell.
var rejections = func() map[string]bool {
	all := map[string]bool{}
	accented := strings.Fields("gelöscht rejeté rejetée refusé refusée annulé annulée")
	for _, word := range append(accented, rejectedWords...) {
		all[word], all[strings.ToUpper(word)], all[strings.ToUpper(word[:1])+word[1:]] = true, true, true
	}
	return all
}()

// noteUnreadRejection tells of a status under a header that is not known to be one.
func (e *entries) noteUnreadRejection(r row) {
	for _, column := range e.unreadColumns {
		if text := r.field(column); rejections[text] {
			title := e.titles[column]
			e.note(finding{xlsx.SeverityWarning, xlsx.CodeAmbiguous,
				fmt.Sprintf("This entry counts, although it has %s under %s.", Quote(text), Quote(title)),
				fmt.Sprintf("If that column is the status, add %s to the setting Export columns. If not, add %s.",
					settingFor(status.String(), title), settingFor(ignored.String(), title))}, r.line, column)
		}
	}
}

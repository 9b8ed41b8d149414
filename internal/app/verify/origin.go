package verify

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"grantplan/internal/store/planfile"
	"grantplan/internal/store/snapshot"
	"grantplan/internal/words"
	"grantplan/internal/workbook/parse"
	"grantplan/portfolio"
	"grantplan/validate"
)

// A Flag is an option that a plan may have been made with.
type Flag struct {
	Name    string // without dashes
	Setting string // its label on the plan's sheet About
	Given   bool   // on this command line, which then has the last word
}

// BudgetScale is the one Flag.Setting that an input's Settings sheet cannot have.
const BudgetScale = "Budget scale"

// An origin is how a plan was made, set beside the input at hand.
type origin struct {
	sameFile  bool                 // and the same booked hours
	portfolio *portfolio.Portfolio // to judge the plan by
	adopted   []string             // flags taken over from the plan
	objective *float64             // as recorded, if it was for that portfolio
	notes     []Finding
}

// findOrigin finds out how a plan was made. If that was from this very file, settings that differ came from flags, and
// the plan is judged with them. Otherwise they may since have been changed on purpose, so the input's stand.
func findOrigin(p *portfolio.Portfolio, flags []Flag, file *planfile.File, sha256 string) origin {
	o := origin{sameFile: file.InputSHA256 == sha256, portfolio: p}
	asMade, overruled := p, false
	var others []string
	for _, flag := range flags {
		text, _ := file.Fact(flag.Setting)
		switch changed, differs := withSetting(asMade, flag.Setting, text); {
		case differs && flag.Given:
			overruled = true
		case differs:
			asMade, others = changed, append(others, "--"+flag.Name+" "+text)
		}
	}

	if !file.Valid() {
		o.note(NotWrittenValid, "The workbook was written as NOT A VALID PLAN. Its hours are judged as they stand now.")
	}
	if o.sameFile {
		o.portfolio, o.adopted, others = asMade, others, nil
		o.sameFile = hasSameBookings(p, file)
	}
	if o.sameFile {
		text, _ := file.Fact("Objective")
		if x, err := strconv.ParseFloat(text, 64); err == nil && x >= 0 && !math.IsInf(x, 1) && !overruled {
			o.objective = &x
		}
		return o
	}
	o.noteChanges(file, flags)
	if len(others) > 0 {
		o.note(OtherSettings, "The plan is judged by the input's settings, but was made with others. To use those, add "+
			strings.Join(others, " "))
	}
	return o
}

// hasSameBookings reports whether the exports and the closed months are as the plan records them, if it does.
func hasSameBookings(p *portfolio.Portfolio, file *planfile.File) bool {
	before, err := snapshot.Decode(file.Record)
	return err != nil || !slices.ContainsFunc(snapshot.Diff(before, snapshot.Of(p)), func(d snapshot.Difference) bool {
		return d.Sheet == "Actuals" || d.Figure == "Plan from"
	})
}

// noteWhatIfs says if the plan is judged under other suppositions than it was made with. They are never taken over, so
// that a what-if cannot pass for a plan of the workbook as it is.
func (o *origin) noteWhatIfs(file *planfile.File, given []string) {
	if made, _ := file.Fact("What if"); made != parse.Tidy(words.List(given)) {
		o.objective = nil
		if made != "" {
			o.note(OtherSettings, "The plan is a what-if, which assumes that "+made+
				". To judge it as one, add the same what-if flags, such as --won or --extend.")
		}
	}
}

func (o *origin) note(kind Kind, message string) {
	o.notes = append(o.notes, Finding{Kind: kind, Message: message})
}

// withSetting returns p with a recorded setting, and whether that is a change. Text that is no value changes nothing.
func withSetting(p *portfolio.Portfolio, setting, text string) (changed *portfolio.Portfolio, differs bool) {
	if setting == BudgetScale {
		scale, err := strconv.ParseFloat(text, 64)
		if err != nil || !(scale > 0 && scale <= 100) {
			return p, false
		}
		changed = p.ScaleBudgets(scale / p.Settings.BudgetScale)
	} else {
		changed = new(*p)
		if text == "" || validate.Set(&changed.Settings, setting, text) != nil {
			return p, false
		}
		if changed.Settings.Aim != portfolio.SalariesAim {
			changed.Settings.RoundSharesTo = 0
		}
	}
	// A spreadsheet program that saves the plan keeps only 15 digits.
	same := func(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-12*min(a, b) }
	return changed, !slices.EqualFunc(figuresOf(p.Settings), figuresOf(changed.Settings), same)
}

func figuresOf(s portfolio.Settings) []float64 {
	return []float64{
		s.TargetWeight, s.UnderspendWeight, s.OverspendWeight, s.ShortfallWeight, s.OverloadWeight, s.StabilityWeight,
		s.RoundTo, s.RoundSharesTo, s.BudgetScale, s.AcceptedShortfall,
	}
}

// noteChanges says how the input differs from the one that the plan records. Saving a file again is no difference.
func (o *origin) noteChanges(file *planfile.File, flags []Flag) {
	const most = 3
	before, err := snapshot.Decode(file.Record)
	if err != nil {
		if file.InputSHA256 != "" {
			o.note(InputChanged, "The plan was made from another file, or from this one before it was last saved.")
		}
		return
	}
	var changes []string
	for _, d := range snapshot.Diff(before, snapshot.Of(o.portfolio)) {
		place := strings.TrimSuffix(d.Sheet+", "+d.Subject(), ", ")
		hasFlag := slices.ContainsFunc(flags, func(f Flag) bool { return f.Setting == d.Figure })
		switch {
		case d.Action != snapshot.Changed:
			changes = append(changes, fmt.Sprintf("%s (%s)", place, d.Action))
		case d.Sheet != "Settings" || d.Figure == "Plan from" || !hasFlag: // flags have a note of their own
			changes = append(changes,
				fmt.Sprintf("%s (%s was %s, is %s)", place, d.Figure, cmp.Or(d.Before, "blank"), cmp.Or(d.After, "blank")))
		}
	}
	if len(changes) > most {
		changes = append(changes[:most], "and "+words.Count(len(changes)-most, "more change"))
	}
	if len(changes) > 0 {
		o.note(InputChanged, "The input has changed since the plan was made: "+strings.Join(changes, "; ")+".")
	}
}

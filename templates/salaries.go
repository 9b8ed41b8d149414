package templates

import (
	"io"
	"reflect"
	"slices"

	"grantplan/internal/workbook/schema"
	"grantplan/portfolio"
)

// Salaries writes the input workbook for the aim salaries, with only the sheets and columns that it needs: blank, or
// filled in for a made-up laboratory.
func Salaries(w io.Writer, example bool) error {
	guide := Guide{
		Title: "grantplan: pay everyone for as long as the money lasts",
		Steps: []string{
			"On Researchers, list your people with their Annual salary. Type is contracted for those whom grants must pay.",
			"On Projects, list your grants, each with its Balance, Start and End.",
			"On Targets, say how payroll divides each salary today. Add a row without a Share for each grant that " +
				"someone could move to.",
			"On Settings, fill in Balances as of and On-costs. The other sheets can stay empty.",
			"Save the workbook and drop it on the grantplan program, or run: grantplan plan NAME.xlsx",
			"Open NAME.plan.xlsx, which appears beside it. Its sheet To do lists the payroll changes.",
		},
		Notes: []string{
			"Type a month as 2027-03 or as a date. For a proposal, give a Budget and a Probability in place of a Balance.",
			"The plan first pays commitments, such as a professor's 10%. It then pays contracted people in full for as " +
				"many months as any plan can, and spends reserves last.",
		},
	}
	input := &Input{Settings: Settings{
		Aim: portfolio.SalariesAim, RoundSharesTo: 0.01, LaterPayIs: "before raises", SalariesAre: "full-time",
	}}
	if example {
		input = fenLab()
		guide.Title = "grantplan example: the Fenwick Wetland Lab (made up)"
		guide.Notes = append(guide.Notes, "The lab, its people, its grants and all figures are invented. It is April "+
			"2027, and the balances are those at the end of March. As payroll stands, KELP runs out well before it ends, "+
			"while MOSS would end with money left. Moving a few people mends that, and the proposal STAR would pay for "+
			"the last months.")
	} else {
		guide.OpensOn = "Researchers"
	}
	return writeSheets(w, guide, salariesSheets(), reflect.ValueOf(input).Elem())
}

// An excerpt is some columns of a sheet of Input.
type excerpt struct {
	sheet       string
	usual, rare []string          // headers, in order
	help        map[string]string // by header, or by the sheet's name: what differs under the aim salaries
}

var salariesExcerpts = []excerpt{
	{
		sheet: "Researchers", usual: []string{"Researcher", "Type", "Annual salary", "FTE", "From", "To"},
		rare: []string{"Employee ID", "On-costs", "Cover", "Tuition", "Salary months"},
		help: map[string]string{
			"Researchers": "One row for each person or post, and another for each later contract.",
			"Type":        "Grants must pay contracted people in full. Permanent staff are charged their Share on Targets.",
			"Cover":       "The part of this person's time that grants must pay for. Blank for 100% if they are contracted.",
		},
	},
	{
		sheet: "Projects", usual: []string{"Project", "Balance", "Start", "End"},
		rare: []string{"Reserve", "Budget", "Probability", "Indirect rate", "Funder", "Grant number", "Account code"},
		help: map[string]string{
			"Start": "Its first month, or its first day.", "End": "Its last month, or its last day.",
			"Budget": "For a proposal, or a grant without a Balance: all of its money for people and Other costs.",
		},
	},
	{
		sheet: "Targets", usual: []string{"Researcher", "Project", "Share"}, rare: []string{"From", "To", "Maximum share"},
		help: map[string]string{
			"Targets": "How payroll divides each salary today, and the grants that each person could move to.",
			"Share": "The part of the person's time that this grant pays for today. For permanent staff it is a " +
				"commitment. Blank if the person could move here.",
			"From": "The first month in which the person may be charged here. Blank for from the beginning.",
			"To":   "The last such month. Blank for to the end. Rows for one person and project must not overlap.",
		},
	},
	{sheet: "Availability", usual: []string{"Researcher", "From", "To", "FTE", "Annual salary"}},
	{
		sheet: "Other costs", usual: []string{"Project", "Item", "Amount", "Per month"},
		rare: []string{"From", "To", "Indirect"},
	},
	{sheet: "Instalments", usual: []string{"Project", "Month", "Amount"}},
	{
		sheet: "Funders", usual: []string{"Funder"},
		help: map[string]string{"Funders": "The funders that Projects and Salary caps name. Needed only for a salary cap."},
	},
	{sheet: "Salary caps", usual: []string{"Funder", "From", "Cap"}},
	{
		sheet: "Settings",
		usual: []string{
			"Aim", "Balances as of", "Round shares to", "Currency", "On-costs", "Salaries are", "Yearly raise",
			"Raise month", "Pay as of", "Later pay is", "Budgets include indirect",
		},
		help: map[string]string{
			"Balances as of":  "The month at whose end the balances on Projects held. The plan begins in the month after it.",
			"Round shares to": "Make every share a whole number of such steps, such as 1% or 5%, with few payroll changes.",
		},
	},
}

// salariesSheets cuts the declaration of Input down to salariesExcerpts.
func salariesSheets() (sheets []schema.Sheet) {
	all := schema.Of(reflect.TypeFor[Input]())
	for _, e := range salariesExcerpts {
		whole := all[slices.IndexFunc(all, func(s schema.Sheet) bool { return s.Name == e.sheet })]
		sheet := whole
		sheet.Columns = nil
		if help, differs := e.help[e.sheet]; differs {
			sheet.Help = help
		}
		if e.sheet == "Targets" { // without it, nobody may be charged anywhere
			sheet.MayBeAbsent = false
		}
		for _, header := range slices.Concat(e.usual, e.rare) {
			c := whole.Columns[slices.IndexFunc(whole.Columns, func(c schema.Column) bool { return c.Header == header })]
			c.Basic = slices.Contains(e.usual, header)
			c.Usual = c.Usual && header != "Share" // which may be blank here
			if help, differs := e.help[header]; differs {
				c.Help = help
			}
			sheet.Columns = append(sheet.Columns, c)
		}
		sheets = append(sheets, sheet)
	}
	return sheets
}

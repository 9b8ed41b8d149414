package validate_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"grantplan/internal/dev/booktest"
	"grantplan/xlsx"
)

// An everyday is a sheet to add to the lab, its exports with "&&" between them, and what they come to.
type everyday struct{ name, sheet, exports, want string }

// checkEveryday compares the hours and the cost that are booked, and the kinds of diagnostic. An export that starts
// with "==" is a workbook, and "@" stands for Ana's person, project and task, with the export's delimiter.
func checkEveryday(t *testing.T, cases []everyday) {
	t.Helper()
	for _, c := range cases {
		var exports []string
		for text := range strings.SplitSeq(c.exports, "&&") {
			delimiter := ","
			if i := strings.IndexAny(text, ",;\t|"); i >= 0 {
				delimiter = text[i : i+1]
			}
			text = strings.ReplaceAll(text, "\n@", "\n"+strings.Join([]string{"Ana Gil", "SUNRISE", "WP1"}, delimiter))
			if strings.HasPrefix(text, "==") {
				exports = append(exports, string(booktest.Book(text)))
			} else if text != "" {
				exports = append(exports, text+"\n")
			}
		}
		p, d := closeLab(c.sheet, exports...)
		var parts []string
		if p != nil {
			var hours, cost float64
			for _, a := range p.Actuals {
				hours, cost = hours+a.Hours, cost+a.Cost
			}
			parts = append(parts, fmt.Sprintf("%.6g for %.6g", hours, cost))
		}
		for _, item := range d.List() {
			if item.Code != xlsx.CodeUnbooked {
				parts = append(parts, fmt.Sprintf("%s %s", item.Severity, item.Code))
			}
		}
		if got := strings.Join(slices.Compact(parts), "; "); got != c.want {
			t.Errorf("%s: got %q, want %q\n%s", c.name, got, c.want, d.Text(0))
		}
	}
}

const (
	eightHours = "8 for 400"
	anaOn      = "User,Project,Task,Date,"
	anaOnSheet = "== Report\nUser | Project | Task | Date | "
)

func TestWholeExportsOfKnownSystems(t *testing.T) {
	checkEveryday(t, []everyday{
		{"Clockify", "", "Project,Client,Description,Task,User,Group,Email,Tags,Billable,Start Date,Start Time,End Date," +
			"End Time,Duration (h),Duration (decimal),Billable Rate (USD),Billable Amount (USD),Date of creation\n" +
			"SUNRISE,EU,Checking the sum,WP1,Ana Gil,,ana@example.org,,Yes,01/14/2027,09:00:00 AM,01/14/2027,01:00:00 PM," +
			"04:00:00,4.00,0.00,0.00,01/20/2027\n" +
			"SUNRISE,EU,Total station survey,WP1,Ana Gil,,ana@example.org,,Yes,01/15/2027,09:00:00 AM,01/15/2027," +
			"01:00:00 PM,04:00:00,4.00,0.00,0.00,01/20/2027", eightHours},
		{"a description that speaks of a total", "", anaOn + "Hours,Description\n@,2027-01-04,2,Samples\n" +
			"@,2027-01-05,2,Samples\n@,2027-01-06,4,Total nitrogen analysis", eightHours},
		{"Toggl with Stop", "", "Description,Duration,Member,Email,Project,Task,Tags,Start date,Stop date,Start time," +
			"Stop time\n-,8:00:00,Ana Gil,ana@example.org,SUNRISE,WP1,-,2027-01-04,2027-01-04,09:00:00,17:00:00", eightHours},
		{"Harvest", "", "Date,Client,Project,Project Code,Task,Notes,Hours,Hours Rounded,Billable?,Invoiced?,Approved?," +
			"First Name,Last Name,Employee Id,Roles,Employee?,Billable Rate,Billable Amount,Cost Rate,Cost Amount,Currency\n" +
			"2027-01-04,EU,SUNRISE,P-41,WP1,,8,8.25,Yes,No,Yes,Ana,Gil,,,Yes,0,0,0,0,Euro - EUR", eightHours},
		{"Kimai", "", "Date,From,To,Duration,Currency,Price,Internal price,Hourly price,Fixed price,Name,User,E-mail," +
			"Staff number,Customer,Project,Activity,Description,Billable,Tags,Type,category,Project number\n" +
			"2027-01-04,09:00,17:00,8:00,EUR,0,0,0,,Ana Gil,agil,ana@example.org,,EU,SUNRISE,WP1,,1,,timesheet,work,P-41",
			eightHours},
		{"Personio", "", "First name,Last name,Employee ID,Date,Start time,End time,Break,Project,Hours tracked,Status\n" +
			"Ana,Gil,1001,04.01.2027,08:00,16:30,00:30,P-41.02,08:00,Confirmed", eightHours + "; warning broken-rule"},
		{"SAP's CATS", "", "Pers.No.;Name;Date;Rec. WBS element;Hours;Status\n1001;Gil, Ana;04.02.2027;P-41.02;8,000;30\n" +
			"1001;Gil, Ana;05.02.2027;P-41.02;8,000;60", "error missing-column"},
		{"SAP's CATS with its header named", fromApril + "Export columns | Project = Rec. WBS element",
			"Pers.No.;Name;Date;Rec. WBS element;Hours;Processing status\n1001;Gil, Ana;04.02.2027;P-41.02;8,000;30\n" +
				"1001;Gil, Ana;05.02.2027;P-41.02;8,000;60", eightHours + "; warning unused"},
		{"SAP's list with bars", "", "|WBS Element|Date      |Name of Employee or Applicant|Number (unit)|\n" +
			"|-----------------------------------|\n|P-41.02    |04.02.2027|Gil, Ana|   8,000 |\n|*          ||| 8,000 |\n" +
			"-------------------", eightHours},
		{"Excel's line for the delimiter", "", "sep=;\nUser;Project;Task;Date;Hours\nAna Gil;SUNRISE;WP1;04.01.2027;8",
			eightHours},
		{"Tempo", fromApril + "Export columns | Researcher = Full name", "Issue Key,Hours,Work date,Username,Full name," +
			"Period,Activity Name,Project Key,Project Name,Billed Hours\nS-1,8,2027-01-04 09:00,ag,Ana Gil,0127,x,S,SUNRISE,6",
			eightHours + "; warning missing-value"},
		{"a Name beside a User is the project's or the person's", "", "Name,Project,Task,Date,Hours,Email\n" +
			"@,2027-01-04,8,ana@example.org", eightHours},
		{"headers in small letters with underscores", "", "user_name,project_name,task_name,spent_date,hours\n" +
			"@,2027-01-04,8", "error missing-column"},
		{"a task under Task name", "", "User name,Project name,Task name,Date,Hours\n@,2027-02-04,8", eightHours},
	})
}

func TestTotalsOfExportsInOtherWords(t *testing.T) {
	const two = anaOn + "Hours\n@,2027-01-04,3\n@,2027-01-05,5\n"
	const warned = eightHours + "; warning row-role"
	var cases []everyday
	for _, word := range []string{
		"Totalt", "Summa", "Yhteensä", "Razem", "Celkem", "Összesen", "Итого", "Σύνολο", "合計", "Sous-total",
		"Total général", "Sub-Total", "Monatssumme", "Tagessumme", "Totale complessivo", "Toplam",
		"Weekly total", "Total January", "Summe Januar",
	} {
		cases = append(cases,
			everyday{word + " alone", "", two + word + ",,,,8", eightHours},
			everyday{word + " in place of the day", "", two + "Ana Gil,SUNRISE,," + word + ",8", warned},
			everyday{word + " as a task", "", two + "Ana Gil,SUNRISE," + word + ",2027-01-05,8", warned})
	}
	for _, word := range []string{"I alt", "Overall", "Ergebnis", "Jumlah"} { // which are not known, or may be names
		cases = append(cases,
			everyday{word + " alone", "", two + word + ",,,,8", eightHours},
			everyday{word + " in place of the day", "", two + "Ana Gil,SUNRISE,," + word + ",8", warned},
			everyday{word + " as a task", "", two + "Ana Gil,SUNRISE," + word + ",2027-01-05,8",
				"16 for 800; warning row-role; warning missing-value"})
	}
	checkEveryday(t, append(cases, []everyday{
		{"a total above its rows", "", anaOn + "Hours\nAna Gil,SUNRISE,Total,2027-01-04,8\n@,2027-01-04,3\n@,2027-01-05,5",
			"error ambiguous"},
		{"a subtotal or an entry with no day", "", two + "Ana Gil,SUNRISE,,,8", "error missing-value"},
		{"an entry that happens to add up", "", two + "@,2027-01-06,8", "16 for 800"},
		{"a total of all, rejected entries too", "", anaOn + "Hours,Status\n@,2027-01-04,8,Approved\n" +
			"@,2027-01-05,2,Rejected\nTotal,,,,10,", eightHours + "; warning unused"},
		{"a total above 744 hours", "", anaOn + "Duration\n@,2027-01-04,8:00:00\nTotal,,,,1008:00:00",
			eightHours + "; warning row-role"},
	}...))
}

func TestStatusesUnitsAndDatesOfExports(t *testing.T) {
	status := func(header, counts, left string) string {
		return anaOn + "Hours," + header + "\n@,2027-01-04,8," + counts + "\n@,2027-01-05,2," + left
	}
	const leftOut, doubted = eightHours + "; warning unused", "10 for 500; warning ambiguous"
	checkEveryday(t, []everyday{
		{"State", "", status("State", "Approved", "Rejected"), leftOut},
		{"Estado", "", status("Estado", "Aprobado", "Rechazado"), leftOut},
		{"Statut", "", status("Statut", "Validée", "Refusée"), leftOut},
		{"Genehmigungsstatus", "", status("Genehmigungsstatus", "Genehmigt", "Abgelehnt"), leftOut},
		{"Workflow status", "", status("Workflow status", "APPROVED", "REJECTED"), leftOut},
		{"rejected under any header", "", status("Freigabe", "Genehmigt", "Abgelehnt"), doubted},
		{"Harvest without approvals", "", status("Approved?", "No", "No"), "10 for 500"},
		{"the status of a project", "", status("Project status", "Active", "Active"), "10 for 500"},
		{"a comment", "", status("Notes", "", "Meeting cancelled"), "10 for 500"},
		{"pending", "", status("Status", "Approved", "Pending approval"), doubted},
		{"rejected in Portuguese", "", status("Status", "Aprovado", "Rejeitado"), leftOut},
		{"a cancellation", "", status("Status", "Approved", "Cancellation requested"), doubted},

		{"minutes in brackets", "", anaOn + "Duration [min]\n@,2027-01-04,480", eightHours},
		{"minutes after a space", "", anaOn + "Duration min\n@,2027-01-04,480", eightHours},
		{"seconds after an underscore", "", anaOn + "duration_seconds\n@,2027-01-04,28800", eightHours},
		{"milliseconds", "", anaOn + "Duration (ms)\n@,2027-01-04,28800000", eightHours},
		{"Hours and Minutes apart", "", anaOn + "Hours,Minutes\n@,2027-01-04,7,30\n@,2027-01-05,0,30", "error header"},
		{"hours with a point for the colon", "", anaOn + "Duration (hh.mm)\n@,2027-01-04,7.30", "error missing-column"},
		{"a column of units", "", anaOn + "Duration,Unit\n@,2027-01-04,1,Days", "error unit"},
		{"hours in a column of units", "", anaOn + "Duration,UoM\n@,2027-01-04,8,HRS", eightHours},
		{"a unit of the institute", "", anaOn + "Hours,Unit\n@,2027-01-04,8,Marine lab", eightHours},
		{"hours of the project", "", anaOn + "Hours,Project hours,Days\n@,2027-01-04,8,900,1", eightHours},
		{"days in a cell", "", anaOn + "Hours\n@,2027-01-04,1d", "error bad-value"},
		{"a correction in brackets", "", anaOn + "Hours\n@,2027-01-04,10\n@,2027-01-04,(2.00)", eightHours},
		{"a correction with its sign last", "", anaOn + "Hours\n@,2027-01-04,10:00\n@,2027-01-04,2:00-", eightHours},
		{"a dash for no hours", "", anaOn + "Hours\n@,2027-01-04,8\n@,2027-01-05,-", eightHours + "; warning missing-value"},
		{"a break beside a duration", "", anaOn + "From,To,Break,Hours\n@,2027-01-04,8:00,16:30,0:30,8", eightHours},
		{"a break under another name", "", anaOn + "From,To,Break time\n@,2027-01-04,8:00,16:30,0:30", eightHours},
		{"a lunch", "", anaOn + "Start time,End time,Lunch\n@,2027-01-04,8:00,16:30,0:30", eightHours},
		{"times in a workbook", "", anaOnSheet + "From | To\n@|46391 {date}|0.375 {time}|0.708333333333 {time}", eightHours},
		{"dates with times in a workbook", "", "== Report\nUser | Project | Task | Start | End\n" +
			"@|46391.375 {date}|46391.708333333333 {date}", eightHours},
		{"seconds in a workbook", "", "== Report\nUser | Project | Task | Start | End\n" +
			"@|46391.375 {date}|46391.375208333333 {date}", "0.005 for 0.25"},
		{"the same start twice in a workbook", "", anaOnSheet + "Hours\n@|46391.375 {date}|4\n@|46391.375 {date}|4",
			eightHours + "; warning duplicate"},
		{"a date and its time apart", "", "== Report\nUser | Project | Task | Start date | Start time | End date | " +
			"End time\n@|46391 {date}|0.75 {time}|46392 {date}|0.083333333333 {time}", eightHours},
		{"a running timer", "", anaOn + "From,To,Duration\n@,2027-01-04,9:00,17:00,8:00\n@,2027-01-05,9:00,,0:00",
			eightHours},
		{"an end at midnight", "", anaOn + "From,To\n@,2027-01-04,16:00,00:00", eightHours},
		{"times with a point", "", anaOn + "From,To\n@,2027-01-04,9.00,17.00", "error missing-value"},
		{"a break in minutes", "", anaOn + "From,To,Break minutes\n@,2027-01-04,8:00,16:30,30", eightHours},
		{"an unpaid break", "", anaOn + "From,To,Unpaid break\n@,2027-01-04,8:00,16:30,0:30",
			"8.5 for 425; warning header"},
		{"hours under an unknown header beside the times", "", anaOn + "From,To,Netto\n@,2027-01-04,8:00,16:30,8:00",
			"8.5 for 425; warning header"},
		{"a duration in a workbook", "", anaOnSheet + "Duration\n@|46391 {date}|0.333333333333 {time}", eightHours},
		{"a day that lost its format", "", anaOnSheet + "Hours\n@|46391|8", eightHours},
		{"days in a workbook", "", anaOnSheet + "Hours\n@|46391 {date}|1 {days}", "error bad-value"},
		{"a formula with no value", "", anaOnSheet + "Hours\n@|46391 {date}|=4+4", "error bad-value"},
		{"a row that is filtered out", "", anaOnSheet + "Hours\n@|46391 {date}|4\n@|46392 {date}|4\n @hide 3",
			eightHours + "; warning hidden"},
		{"a row that is struck through", "", anaOnSheet + "Hours\n@|46391 {date}|4\n@|46392 {date}|4 {strike}",
			eightHours + "; warning hidden"},
		{"a weekday before the date", "", anaOn + "Hours\n@,\"Mo, 04.01.2027\",4\n@,Tue 5 Jan 2027,4", eightHours},
		{"the order of a date in its header", "", "User,Project,Task,Date (dd/mm/yyyy),Hours\n@,04/01/2027,8", eightHours},
		{"a Day and a Month", "", "User,Project,Task,Month,Day,Hours\n@,2027-01,4,8", "error bad-value"},

		{"costs in thousands", "", anaOn + "Hours,Cost (k€)\n@,2027-01-04,8,0.36", "8 for 360; warning unit"},
		{"costs in two currencies", "", anaOn + "Hours,Cost (SEK)\n@,2027-01-04,8,4400&&" +
			anaOn + "Hours,Cost (EUR)\n@,2027-02-04,8,400", "error unit; warning unit"},
		{"a dash for no cost", "", anaOn + "Hours,Cost\n@,2027-01-04,4,-\n@,2027-01-05,4,100", "8 for 300"},
		{"an ID that Excel gave decimals", "", "Employee ID,Project,Task,Date,Hours\n1001.0,SUNRISE,WP1,2027-01-04,8",
			"error unknown-name"},
		{"an ID that is the person's", "", "ID,Name,Project,Task,Date,Hours\n7,Ana Gil,SUNRISE,WP1,2027-01-04,4\n" +
			"7,Ana Gil,SUNRISE,WP1,2027-01-05,4", eightHours},
	})
}

func TestMatricesAndTheActualsSheet(t *testing.T) {
	const (
		across = "User,Project,Task,"
		sheet  = "== Actuals\nResearcher | Project | Work package | "
		ana    = "\nAna Gil | SUNRISE | WP1 | "
	)
	checkEveryday(t, []everyday{
		{"a week across", "", across + "Mon 4 Jan 2027,Tue 5 Jan 2027,Total\n@,4:00,4:00,8:00", eightHours},
		{"weeks across", "", across + "2027-01-04,2027-01-11\n@,38,2", "40 for 2000"},
		{"weeks across a month's end", "", across + "2027-03-22,2027-03-29\n@,20,20", "40 for 2000; warning ambiguous"},
		{"months with a dot", "", across + "01.2027,02.2027,Summe\n@,3,5,8", eightHours},
		{"months under their year", "", across + "2027,\n,,,Jan,Feb\n@,3,5", eightHours},
		{"months in percent", "", across + "2027-01,2027-02\n@,50%,50%", "error bad-value"},
		{"months under a title in days", "", "Effort in days\n" + across + "2027-01,2027-02\n@,3,5",
			eightHours + "; warning unit"},
		{"days with dots across", "", across + "04.01.2027,05.01.2027,06.01.2027\n@,4,,4", eightHours},
		{"days or months across", "", across + "04/01/2027,05/01/2027\n@,4,4", "error ambiguous"},
		{"days across by the setting", fromApril + "Date order | day-first", across + "04/01/2027,05/01/2027\n@,4,4",
			eightHours},
		{"months across by the setting", fromApril + "Date order | day-first", across + "01/01/2027,01/02/2027\n@,30,30",
			"60 for 3000"},
		{"days with dots across the sheet", sheet + "02.01.2027 | 03.01.2027" + ana + "4 | 4", "", "error duplicate"},
		{"a title with the hours", "", "Hours per day and project\n" + across + "2027-01-04,2027-01-05\n@,4,4", eightHours},
		{"a title with the week's days", "", "Timesheet, 5 days\n" + across + "2027-01-04,2027-01-05\n@,4,4", eightHours},
		{"a daily report", "", "Daily report\n" + across + "2027-01-04,2027-01-05\n@,4,4", eightHours},
		{"the header again", "", across + "2027-01\n@,4\n" + across + "2027-01\nBen Roe,SUNRISE,WP1,4", "8 for 320"},
		{"a rate beside the months", "", across + "Hourly cost,2027-01,2027-02\n@,40,3,5", "8 for 320"},
		{"the same month twice", "", across + "2027-01,2027-01\n@,4,4", "error header"},
		{"a matrix and its entries", "", across + "2027-01\n@,8&&" + entries + "@,2027-01-04,8", eightHours},
		{"the same export twice", "", entries + "@,2027-01-04,8&&" + entries + "@,2027-01-04,8", eightHours},
		{"a summary sheet beside the entries", "", anaOnSheet + "Hours\n@|46391 {date}|8\n== Summary\n" +
			"User | Project | Task | Month | Hours\n@|2027-01|8", eightHours},

		{"a status under Month", sheet + "Month | Hours | Status" + ana + "2027-01 | 8 | Approved" + ana +
			"2027-02 | 2 | Rejected", "", eightHours + "; warning unused"},
		{"a status under Month and Date", sheet + "Month | Date | Hours | Status" + ana + "M1 | | 8" + ana +
			"| 2027-02-03 | 2 | Cancelled", "", eightHours + "; warning unused"},
		{"an unclear status", sheet + "Month | Hours | Status" + ana + "2027-01 | 8 | Draft", "",
			eightHours + "; warning ambiguous"},
		{"a status beside months", sheet + "Status | 2027-01" + ana + "Approved | 8\nBen Roe | SUNRISE | WP1 | Rejected | 3",
			"", eightHours + "; warning unused"},
		{"hours and minutes on the sheet", sheet + "Date | Hours" + ana + "2027-01-04 | 7:30" + ana +
			"2027-01-05 | 0h 30m", "", eightHours},
		{"a subtotal on the sheet", sheet + "Month | Hours" + ana + "2027-01 | 3" + ana +
			"2027-02 | 5\nAna Gil | SUNRISE | | Razem | 8", "", eightHours + "; warning row-role"},
	})
}

func TestTotalsOfWorkbooksInOtherWords(t *testing.T) {
	for _, word := range []string{
		"Totalt", "Yhteensä", "Razem", "Celkem", "Итого", "合計", "Total général", "Gesamtbudget",
	} {
		p, d := read(wp1 + "SUN | WP2 | M1 | M12 | 100\nSUN | " + word + " | M1 | M12 | 700")
		if p != nil && (len(p.Packages) != 2 || len(d.List()) == 0) {
			t.Errorf("%s gives %d work packages:\n%s", word, len(p.Packages), d.Text(0))
		}
	}
}

func TestAWorkPackageCalledTotalAcrossTheTop(t *testing.T) {
	p, d := read(work+"SUN | WP1 | M1 | M12\nSUN | Total synthesis | M1 | M12",
		"== Targets\nProject | Researcher | WP1 | Total synthesis | Total PMs\nSUN | Ana | 1 | 2 | 3")
	if p == nil || len(p.Packages) != 2 || p.Packages[0].Hours == 0 || p.Packages[1].Hours != 2*p.Packages[0].Hours {
		t.Errorf("the second should need twice the hours of the first:\n%s", d.Text(0))
	}
}

func TestRowsThatAreLeftOutLater(t *testing.T) {
	_, d := closeLab("== Actuals\nResearcher | Project | Work package | Month | Date | Hours | Status\n"+
		"Ana Gil | SUNRISE | WP1 | 2027-01 | | 8\nAna Gil | SUNRISE | WP1 | | 2027-04-05 | 8\n"+
		"Ana Gil | Leave | | | 2027-04-05 | 8\nAna Gil | SUNRISE | WP1 | 2027-02 | | 8 | Rejected",
		"User,Project,Task,2027-01,2027-04\nAna Gil,SUNRISE,WP1,8,\nBen Roe,SUNRISE,WP1,8,8\nBen Roe,Leave,,8,\n"+
			"Ben Roe,MOON,WP1,,8\n")
	for _, want := range []string{
		"Actuals: 1 row read. Left out: rows 3 and 4 (in a month that is still open); " +
			"row 5 (rejected, cancelled or deleted).",
		"a.csv: 1 row read. Left out: row 2 (counted from another source, or adding up to 0); row 4 (not on a project); " +
			"row 5 (in a month that is still open).",
	} {
		if !slices.Contains(d.Accounts(), want) {
			t.Errorf("%s\nis not among\n%s\n%s", want, strings.Join(d.Accounts(), "\n"), d.Text(0))
		}
	}
}

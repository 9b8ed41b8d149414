package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"

	"grantplan/internal/dev/booktest"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"grantplan": main}) }

// TestScripts runs testdata/script, which holds one session with the real program for each topic.
// Besides testscript's own commands, a script has:
//
//	exits CODE PROGRAM ARG...        run a program that must end with this exit code
//	book OUT.xlsx TEXT               build a workbook from a text file (see writeBook)
//	ods OUT.ods CONTENT.xml          build an OpenDocument workbook from its content
//	utf16 OUT.txt TEXT               save a text file as Excel's Unicode Text
//	edit BOOK.xlsx SHEET!CELL VALUE  change one cell
//	dump BOOK.xlsx [SHEET]           print the names of the sheets, or one sheet's rows with " | " between cells
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			testdata, err := filepath.Abs("testdata")
			env.Setenv("TESTDATA", testdata)
			return errors.Join(err, writeBook(filepath.Join(env.WorkDir, "lab.xlsx"), lab))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": scriptCommand(2, exits),
			"book":  scriptCommand(2, book),
			"ods":   scriptCommand(2, ods),
			"utf16": scriptCommand(2, utf16),
			"edit":  scriptCommand(3, edit),
			"dump":  scriptCommand(1, dump),
		},
	})
}

// lab is the workbook that every script finds as lab.xlsx. Its best plan meets every target and spends the budget.
// Projects!B2 is the budget: below 24000 no plan exists. Targets!C2 is Ada's share.
const lab = `
[Researchers]
Researcher | Hourly cost | Hours per month
Ada        | 40          | 100
Ben        | 40          | 100

[Projects]
Project | Budget
ORBIT   | 36000

[Work packages]
Project | Work package | Start   | End     | Hours
ORBIT   | WP1          | 2027-01 | 2027-12 | 600

[Targets]
Project | Researcher | Share
ORBIT   | Ada        | 0.5
ORBIT   | Ben        | 0.25
`

type scriptFunc = func(ts *testscript.TestScript, args []string)

func scriptCommand(leastArgs int, run scriptFunc) func(*testscript.TestScript, bool, []string) {
	return func(ts *testscript.TestScript, negated bool, args []string) {
		if negated || len(args) < leastArgs {
			ts.Fatalf("needs at least %d arguments, and cannot be negated", leastArgs)
		}
		run(ts, args)
	}
}

func exits(ts *testscript.TestScript, args []string) {
	code, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

func book(ts *testscript.TestScript, args []string) {
	ts.Check(writeBook(ts.MkAbs(args[0]), ts.ReadFile(args[1])))
}

func utf16(ts *testscript.TestScript, args []string) {
	text := strings.ReplaceAll(ts.ReadFile(args[1]), "\n", "\r\n")
	data, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes([]byte(text))
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), data, 0o600))
}

func ods(ts *testscript.TestScript, args []string) {
	parts := booktest.Parts{
		"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": ts.ReadFile(args[1]),
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), parts.Zip(), 0o600))
}

// writeBook writes the workbook that text describes: a line "[Name]" starts a sheet, and other lines are its rows,
// with "|" between cells. What looks like a number is stored as one.
func writeBook(path, text string) error {
	f := excelize.NewFile()
	defer f.Close()
	var sheet string
	var row int
	var err error
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		switch {
		case line == "":
		case strings.HasPrefix(line, "["):
			sheet, row = strings.Trim(line, "[]"), 0
			_, failed := f.NewSheet(sheet)
			err = errors.Join(err, failed)
		default:
			var cells []any
			for cell := range strings.SplitSeq(line, "|") {
				cells = append(cells, cellValue(strings.TrimSpace(cell)))
			}
			row++
			err = errors.Join(err, f.SetSheetRow(sheet, fmt.Sprint("A", row), &cells))
		}
	}
	return errors.Join(err, f.DeleteSheet("Sheet1"), f.SaveAs(path))
}

func cellValue(text string) any {
	if number, err := strconv.ParseFloat(text, 64); err == nil {
		return number
	}
	if text == "" {
		return nil
	}
	return text
}

func edit(ts *testscript.TestScript, args []string) {
	f, err := excelize.OpenFile(ts.MkAbs(args[0]))
	ts.Check(err)
	defer f.Close()
	sheet, cell, _ := strings.Cut(args[1], "!")
	ts.Check(f.SetCellValue(sheet, cell, cellValue(args[2])))
	ts.Check(f.Save())
}

func dump(ts *testscript.TestScript, args []string) {
	f, err := excelize.OpenFile(ts.MkAbs(args[0]))
	ts.Check(err)
	defer f.Close()
	if len(args) == 1 {
		fmt.Fprintln(ts.Stdout(), strings.Join(f.GetSheetList(), "\n"))
		return
	}
	rows, err := f.GetRows(args[1], excelize.Options{RawCellValue: true})
	ts.Check(err)
	for _, row := range rows {
		fmt.Fprintln(ts.Stdout(), strings.Join(row, " | "))
	}
}

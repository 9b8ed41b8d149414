package main

import (
	"bytes"
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// TestGuideExamples does what the README and each page of the guide tell their reader to do, and checks what they
// quote. An indented line that starts with "grantplan" or "go run ." is run. A quotation, or a block fenced as text,
// must be in what the last command said. Comments, which a reader does not see, say the rest:
//
//	<!-- type FILE SHEET -->             type the next table into a template's sheet, or save it as a CSV
//	<!-- read FILE SHEET -->             the next table or quotation is on that sheet
//	<!-- edit FILE SHEET CELL VALUE -->  change one cell
//	<!-- exit CODE -->                   the next command ends with this exit code
//	<!-- after PAGE -->                  follow that page first, up to its heading "Next"
func TestGuideExamples(t *testing.T) {
	pages, err := filepath.Glob("docs/guide/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatalf("found no guide: %v", err)
	}
	for _, page := range append(pages, "README.md") {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			reader := guideReader{T: t, folder: t.TempDir()}
			reader.follow(readPage(t, page))
			if reader.checked == 0 {
				t.Error("the page has no example that can be checked")
			}
		})
	}
}

func readPage(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// A guideReader follows a page in a folder of its own.
type guideReader struct {
	*testing.T
	folder  string
	said    string // by the last command
	checked int    // how many of the page's quotations and rows were looked for
}

// An instruction is what a comment says about the paragraph below it.
type instruction struct {
	verb, file, sheet string
	exitCode          int
}

var (
	commentLine = regexp.MustCompile(`(?m)^<!-- (.*) -->\n`)
	commandLine = regexp.MustCompile(`(?m)^    (?:grantplan|go run \.) ([^#\n]*)`)
	argument    = regexp.MustCompile(`"[^"]*"|\S+`)
	thousands   = regexp.MustCompile(`(\d),(\d{3})`)
)

func (r *guideReader) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func (r *guideReader) follow(page string) {
	for paragraph := range strings.SplitSeq(page, "\n\n") {
		var next instruction
		for _, comment := range commentLine.FindAllStringSubmatch(paragraph, -1) {
			next = r.obey(strings.Fields(comment[1]))
		}
		paragraph = commentLine.ReplaceAllString(paragraph, "")
		switch {
		case next.verb == "type" && next.sheet == "":
			r.saveCSV(next.file, tableRows(paragraph))
		case next.verb == "type":
			r.change(next.file, func(book *excelize.File) { r.typeTable(book, next.sheet, tableRows(paragraph)) })
		case next.verb == "read" && strings.HasPrefix(paragraph, "|"):
			r.findRows(tableRows(paragraph), r.shownRows(next.file, next.sheet))
		case next.verb == "read":
			r.findQuotations(paragraph, strings.Join(slices.Concat(r.shownRows(next.file, next.sheet)...), " "))
		case strings.HasPrefix(paragraph, ">"), strings.HasPrefix(paragraph, "```text"):
			r.findQuotations(paragraph, r.said)
		default:
			for _, command := range commandLine.FindAllStringSubmatch(paragraph, -1) {
				r.run(command[1], next.exitCode)
			}
		}
	}
}

// obey carries out a comment, or returns it if it is about the paragraph below.
func (r *guideReader) obey(words []string) instruction {
	switch words[0] {
	case "type", "read":
		return instruction{verb: words[0], file: words[1], sheet: strings.Join(words[2:], " ")}
	case "exit":
		code, err := strconv.Atoi(words[1])
		r.must(err)
		return instruction{exitCode: code}
	case "edit":
		r.change(words[1], func(book *excelize.File) { r.must(book.SetCellValue(words[2], words[3], cellValue(words[4]))) })
	case "after":
		earlier, _, _ := strings.Cut(readPage(r.T, filepath.Join("docs/guide", words[1])), "\n## Next\n")
		(&guideReader{T: r.T, folder: r.folder}).follow(earlier)
	default:
		r.Fatalf("unknown comment %q", words)
	}
	return instruction{}
}

func (r *guideReader) run(line string, exitCode int) {
	command := exec.Command("grantplan")
	for _, word := range argument.FindAllString(line, -1) {
		command.Args = append(command.Args, strings.Trim(word, `"`))
	}
	command.Dir = r.folder
	output, err := command.CombinedOutput()
	r.said = string(output)
	if command.ProcessState.ExitCode() != exitCode || strings.Contains(r.said, "warning:") {
		r.Fatalf("grantplan %s: want exit code %d and no warning, got %v:\n%s", line, exitCode, err, output)
	}
}

// tableRows returns the header and the rows of a Markdown table.
func tableRows(table string) (rows [][]string) {
	for line := range strings.Lines(table) {
		cells := strings.Split(line, "|")
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		rows = append(rows, cells[1:len(cells)-1])
	}
	return slices.Delete(rows, 1, 2)
}

func (r *guideReader) saveCSV(file string, rows [][]string) {
	var text bytes.Buffer
	r.must(csv.NewWriter(&text).WriteAll(rows))
	r.must(os.WriteFile(filepath.Join(r.folder, file), text.Bytes(), 0o600))
}

func (r *guideReader) change(file string, edit func(*excelize.File)) {
	book, err := excelize.OpenFile(filepath.Join(r.folder, file))
	r.must(err)
	defer book.Close()
	edit(book)
	r.must(book.Save())
}

// typeTable types each cell under its header, from the second row down. A setting goes beside its name.
func (r *guideReader) typeTable(book *excelize.File, sheet string, table [][]string) {
	existing, err := book.GetRows(sheet)
	r.must(err)
	for i, cells := range table[1:] {
		row := i + 1
		if sheet == "Settings" {
			row = slices.IndexFunc(existing, func(have []string) bool { return slices.Contains(have, cells[0]) })
		}
		for j, text := range cells {
			cell, err := excelize.CoordinatesToCellName(slices.Index(existing[0], table[0][j])+1, row+1)
			if err != nil {
				r.Fatalf("the template's %s has no place for the %s of %s", sheet, table[0][j], cells[0])
			}
			r.must(book.SetCellValue(sheet, cell, cellValue(thousands.ReplaceAllString(text, "$1$2"))))
		}
	}
}

// shownRows returns a sheet's cells as Excel shows them.
func (r *guideReader) shownRows(file, sheet string) [][]string {
	book, err := excelize.OpenFile(filepath.Join(r.folder, file))
	r.must(err)
	defer book.Close()
	rows, err := book.GetRows(sheet)
	r.must(err)
	return rows
}

// findRows looks for each of a table's rows on a sheet, which may have more columns and more rows.
func (r *guideReader) findRows(table, sheet [][]string) {
	top := slices.IndexFunc(sheet, func(row []string) bool {
		return !slices.ContainsFunc(table[0], func(header string) bool { return !slices.Contains(row, header) })
	})
	if top < 0 {
		r.Fatalf("no table has the headers %q in %q", table[0], sheet)
	}
	var shown [][]string
	for _, row := range sheet[top+1:] {
		cells := make([]string, len(table[0]))
		for i, header := range table[0] {
			if column := slices.Index(sheet[top], header); column < len(row) {
				cells[i] = strings.TrimSpace(row[column])
			}
		}
		shown = append(shown, cells)
	}
	for _, want := range table[1:] {
		r.checked++
		if !slices.ContainsFunc(shown, func(row []string) bool { return slices.Equal(row, want) }) {
			r.Errorf("the page shows the row %q, but the sheet has %q", want, shown)
		}
	}
}

// findQuotations looks for each paragraph of a quotation in a text, wherever its lines break.
func (r *guideReader) findQuotations(block, text string) {
	withoutMarks := strings.NewReplacer("```text", "", "```", "", "> ", "")
	oneLine := func(s string) string { return strings.Join(strings.Fields(s), " ") }
	for quotation := range strings.SplitSeq(block, "\n>\n") {
		r.checked++
		if want := oneLine(withoutMarks.Replace(quotation)); !strings.Contains(oneLine(text), want) {
			r.Errorf("the page quotes %q, but the program says:\n%s", want, text)
		}
	}
}

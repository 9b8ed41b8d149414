// Package booktest makes workbooks for tests from a sketch in plain text:
//
//	== Projects
//	Project | Budget         | Start
//	AURORA  | =1000*2 -> 2000 | 46388 {date}
//	@merge A2:A3
//	@hide 3
//
// A cell is a number if it looks like one, and text if it does not or starts with an apostrophe. TRUE, FALSE, errors
// such as #REF! and formulas are what they seem; a formula has a cached value only after an arrow. A cell may end in
// a format: {date}, {d-mmm}, {%}, {time}, {money} (in EUR), {SEK}, {k€}, {days}, {0.00}, {bold} or {strike}.
// \n is a line break. "@hide sheet" hides the sheet.
package booktest

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Parts are the files in a workbook, which a test may change before packing them.
type Parts map[string]string

// Book returns the workbook of some sketches. A later sheet replaces an earlier one of the same name, or removes it
// if its only line is "@drop".
func Book(sketches ...string) []byte { return Sketch(sketches...).Zip() }

// Sketch is like Book, but does not pack the parts. The sheets are xl/worksheets/sheet1.xml and so on.
func Sketch(sketches ...string) Parts {
	const relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	link := func(id, kind, target string) string {
		return fmt.Sprintf(`<Relationship Id=%q Type="%s/%s" Target=%q/>`, id, relationships, kind, target)
	}
	linkList := func(links string) string {
		return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">` +
			links + `</Relationships>`
	}
	parts := Parts{"_rels/.rels": linkList(link("rId1", "officeDocument", "xl/workbook.xml")), "xl/styles.xml": styles}
	var tabs, links strings.Builder
	types := contentType("workbook", "sheet.main") + contentType("styles", "styles")
	for i, s := range splitSheets(strings.Join(sketches, "\n")) {
		name, state := fmt.Sprintf("worksheets/sheet%d", i+1), "visible"
		if slices.Contains(s.lines, "@hide sheet") {
			state = "hidden"
		}
		parts["xl/"+name+".xml"] = sheetXML(s.lines)
		fmt.Fprintf(&tabs, `<sheet name="%s" sheetId="%d" state=%q r:id="rId%d"/>`,
			html.EscapeString(s.name), i+1, state, i+1)
		links.WriteString(link(fmt.Sprint("rId", i+1), "worksheet", name+".xml"))
		types += contentType(name, "worksheet")
	}
	parts["xl/workbook.xml"] = `<workbook xmlns="` + namespace + `" xmlns:r="` + relationships + `"><workbookPr/>` +
		`<bookViews><workbookView/></bookViews><sheets>` + tabs.String() + `</sheets><calcPr/></workbook>`
	parts["xl/_rels/workbook.xml.rels"] = linkList(links.String() + link("rId900", "styles", "styles.xml") +
		link("rId901", "sharedStrings", "sharedStrings.xml"))
	parts["[Content_Types].xml"] = `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">` +
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
		types + `</Types>`
	return parts
}

func contentType(part, kind string) string {
	return fmt.Sprintf(`<Override PartName="/xl/%s.xml" ContentType="%s.%s+xml"/>`,
		part, "application/vnd.openxmlformats-officedocument.spreadsheetml", kind)
}

// Replace changes some text in every part.
func (p Parts) Replace(oldNew ...string) Parts {
	for name, content := range p {
		p[name] = strings.NewReplacer(oldNew...).Replace(content)
	}
	return p
}

// Zip packs the parts.
func (p Parts) Zip() []byte {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(p)) {
		w, _ := archive.CreateHeader(&zip.FileHeader{Name: name}) // writing to memory cannot fail
		_, _ = io.WriteString(w, p[name])
	}
	_ = archive.Close()
	return out.Bytes()
}

type sheet struct {
	name  string
	lines []string
}

func splitSheets(sketch string) (sheets []sheet) {
	at := 0
	for line := range strings.Lines(sketch) {
		line = strings.Trim(line, " \t\n")
		if name, ok := strings.CutPrefix(line, "== "); ok {
			at = slices.IndexFunc(sheets, func(s sheet) bool { return s.name == name })
			if at < 0 {
				at, sheets = len(sheets), append(sheets, sheet{})
			}
			sheets[at] = sheet{name: name}
		} else if len(sheets) > 0 {
			sheets[at].lines = append(sheets[at].lines, line)
		}
	}
	return slices.DeleteFunc(sheets, func(s sheet) bool { return slices.Contains(s.lines, "@drop") })
}

const (
	namespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
	styles    = `<styleSheet xmlns="` + namespace +
		`"><numFmts><numFmt numFmtId="164" formatCode="#,##0\ &quot;EUR&quot;"/>` +
		`<numFmt numFmtId="165" formatCode="0 [$SEK]"/><numFmt numFmtId="166" formatCode="0 &quot;k€&quot;"/>` +
		`<numFmt numFmtId="167" formatCode="0 &quot;days&quot;"/>` +
		`</numFmts><fonts><font/><font><b/></font><font><strike/></font></fonts><fills><fill/><fill/></fills>` +
		`<borders><border/></borders><cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="9"/><xf numFmtId="46"/>` +
		`<xf numFmtId="164"/><xf fontId="1"/><xf fontId="2"/><xf numFmtId="16"/><xf numFmtId="165"/>` +
		`<xf numFmtId="166"/><xf numFmtId="167"/><xf numFmtId="2"/></cellXfs></styleSheet>`
)

var formats = []string{"{plain}", "{date}", "{%}", "{time}", "{money}", "{bold}", "{strike}", "{d-mmm}",
	"{SEK}", "{k€}", "{days}", "{0.00}"}

func sheetXML(lines []string) string {
	var rows, merges strings.Builder
	hidden := map[string]bool{}
	for _, line := range lines {
		if area, ok := strings.CutPrefix(line, "@merge "); ok {
			fmt.Fprintf(&merges, `<mergeCell ref=%q/>`, area)
		} else if row, ok := strings.CutPrefix(line, "@hide "); ok {
			hidden[row] = true
		}
	}
	for i, line := range lines {
		if strings.HasPrefix(line, "@") {
			continue
		}
		fmt.Fprintf(&rows, `<row r="%d" hidden="%t">`, i+1, hidden[fmt.Sprint(i+1)])
		for j, cell := range strings.Split(line, "|") {
			rows.WriteString(cellXML(fmt.Sprintf("%c%d", 'A'+j, i+1), strings.Trim(cell, " ")))
		}
		rows.WriteString("</row>")
	}
	body := "<sheetData>" + rows.String() + "</sheetData>"
	if merges.Len() > 0 {
		body += "<mergeCells>" + merges.String() + "</mergeCells>"
	}
	return `<worksheet xmlns="` + namespace + `">` + body + "</worksheet>"
}

func cellXML(name, cell string) string {
	style := max(0, slices.IndexFunc(formats, func(f string) bool { return strings.HasSuffix(cell, f) }))
	cell = strings.TrimRight(strings.TrimSuffix(cell, formats[style]), " ")
	element := func(kind, inner string) string {
		return fmt.Sprintf(`<c r=%q s="%d" t=%q>%s</c>`, name, style, kind, inner)
	}
	switch _, notNumber := strconv.ParseFloat(cell, 64); {
	case cell == "":
		return ""
	case notNumber == nil:
		return element("n", "<v>"+cell+"</v>")
	case cell == "TRUE", cell == "FALSE":
		return element("b", "<v>"+map[string]string{"TRUE": "1", "FALSE": "0"}[cell]+"</v>")
	case cell[0] == '#':
		return element("e", "<v>"+cell+"</v>")
	case cell[0] == '=':
		formula, value, _ := strings.Cut(cell[1:], " -> ")
		return element("n", "<f>"+html.EscapeString(formula)+"</f><v>"+value+"</v>")
	}
	text := strings.ReplaceAll(strings.TrimPrefix(cell, "'"), `\n`, "\n")
	return element("inlineStr", "<is><t>"+html.EscapeString(text)+"</t></is>")
}

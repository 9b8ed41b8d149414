package grid

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/klauspost/compress/flate"
)

// An OpenDocument spreadsheet is transcoded into an .xlsx workbook in memory, and then read like any other. So the two
// formats cannot differ in what a cell means or in their limits, and either can be copied with its problems marked.

const (
	spreadsheetML = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
	officeLinks   = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	packageML     = "http://schemas.openxmlformats.org/package/2006/"

	// maxSheets is LibreOffice's limit.
	maxSheets = 10_000
)

func (f *File) isOpenDocument() bool {
	return f.parts["xl/workbook.xml"] == nil && (f.parts["mimetype"] != nil || f.parts["content.xml"] != nil)
}

// A transcoder writes the .xlsx workbook of an OpenDocument file, in one pass.
type transcoder struct {
	file          *File
	archive       *zip.Writer
	out           *bufio.Writer // into the part that is being written
	written       int64
	styles        *odsStyles
	isSpreadsheet bool
	sheets        []SheetInfo
	names         strings.Builder // definedName elements
}

// transcode replaces the parts of an OpenDocument file by those of the same workbook as .xlsx.
func (f *File) transcode() error {
	if f.isEncrypted() {
		return wrongKind("The workbook is encrypted: it is protected by a password.",
			`In LibreOffice, choose File, Save As, clear "Save with password", and save a copy.`)
	}
	var packed bytes.Buffer
	t := &transcoder{file: f, archive: zip.NewWriter(&packed), out: bufio.NewWriter(io.Discard), styles: newODSStyles()}
	compressor, _ := flate.NewWriter(nil, flate.BestSpeed) // fails only on an invalid level
	t.archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		compressor.Reset(w)
		return compressor, nil
	})
	if f.parts["styles.xml"] != nil {
		if err := f.walk("styles.xml", t.readSection); err != nil {
			return err
		}
	}
	if err := f.walk("content.xml", t.readSection); err != nil {
		return err
	}
	if !t.isSpreadsheet {
		return wrongKind("This is an OpenDocument text, presentation or drawing, not a workbook.", giveAnXLSX)
	}
	t.writeIndex()
	if err := cmp.Or(t.out.Flush(), t.archive.Close()); err != nil {
		return err
	}
	return f.unzip(packed.Bytes())
}

func (f *File) isEncrypted() (encrypted bool) {
	// The manifest is needed for nothing else, so it may be missing.
	_ = f.walk("META-INF/manifest.xml", func(w *walker) {
		for depth := w.depth(); w.child(depth); {
			encrypted = encrypted || w.is("encryption-data")
		}
	})
	return encrypted
}

func (t *transcoder) readSection(w *walker) {
	switch string(w.name) {
	case "styles", "automatic-styles":
		t.styles.read(w)
	case "body":
		for depth := w.depth(); w.child(depth); {
			if w.is("spreadsheet") {
				t.readSpreadsheet(w)
			}
		}
	}
}

func (t *transcoder) readSpreadsheet(w *walker) {
	t.isSpreadsheet = true
	for depth := w.depth(); w.child(depth); {
		switch name := w.attr("name"); {
		case w.is("named-expressions"):
			t.readNames(w)
		case !w.is("table"), strings.HasPrefix(name, "'file:"): // the cached cells of another file
		case len(t.sheets) == maxSheets:
			w.err = tooMany("sheets", maxSheets)
		default:
			info := SheetInfo{name, t.styles.named["table"+w.attr("style-name")].hidden,
				fmt.Sprintf("worksheets/sheet%d.xml", len(t.sheets)+1)}
			t.sheets = append(t.sheets, info)
			t.begin("xl/" + info.part)
			(&sheetTranscoder{transcoder: t}).transcode(w)
		}
	}
}

func (t *transcoder) readNames(w *walker) {
	for depth, n := w.depth(), 0; w.child(depth) && n < maxParts; n++ {
		if area, ok := excelReference(w.attr("cell-range-address")); ok && w.is("named-range") {
			fmt.Fprintf(&t.names, `<definedName name="%s">%s</definedName>`, escape(w.attr("name")), escape(area))
		}
	}
}

// begin ends the part that is being written, and starts the next.
func (t *transcoder) begin(name string) {
	// Nothing here can fail: the archive is in memory.
	_ = t.out.Flush()
	part, _ := t.archive.Create(name)
	t.out.Reset(part)
	t.out.WriteString(`<?xml version="1.0" encoding="UTF-8"?>`)
}

// reserve counts bytes against the limit before they are made, since a few bytes can ask for billions of cells.
func (t *transcoder) reserve(size int64) error {
	t.written += size
	if exceeds(t.written, t.file.limits.UnpackedBytes) {
		return tooLarge(fmt.Sprintf("With its repeated rows and cells written out, the file is over the limit of %d MB.",
			mb(t.file.limits.UnpackedBytes)))
	}
	return nil
}

// writeIndex writes the parts that hold the sheets together.
func (t *transcoder) writeIndex() {
	var tabs, links, types strings.Builder
	list := func(id, kind, contentType, part string) {
		fmt.Fprintf(&links, `<Relationship Id=%q Type="%s/%s" Target=%q/>`, id, officeLinks, kind, part)
		fmt.Fprintf(&types, `<Override PartName="/xl/%s" ContentType=%q/>`, part, contentType)
	}
	const typeOf = "application/vnd.openxmlformats-officedocument.spreadsheetml."
	for i, sheet := range t.sheets {
		state := "visible"
		if sheet.Hidden {
			state = "hidden"
		}
		fmt.Fprintf(&tabs, `<sheet name="%s" sheetId="%d" state=%q r:id="rId%[2]d"/>`, escapeText(sheet.Name), i+1, state)
		list(fmt.Sprint("rId", i+1), "worksheet", typeOf+"worksheet+xml", sheet.part)
	}
	list(fmt.Sprint("rId", len(t.sheets)+1), "styles", typeOf+"styles+xml", "styles.xml")

	t.begin("xl/styles.xml")
	t.styles.write(t.out)
	t.begin("xl/workbook.xml")
	fmt.Fprintf(t.out, `<workbook xmlns=%q xmlns:r=%q><bookViews><workbookView/></bookViews><sheets>%s</sheets>%s`+
		`</workbook>`, spreadsheetML, officeLinks, &tabs, element("definedNames", t.names.String()))
	t.begin("xl/_rels/workbook.xml.rels")
	fmt.Fprintf(t.out, `<Relationships xmlns="%srelationships">%s</Relationships>`, packageML, &links)
	t.begin("_rels/.rels")
	fmt.Fprintf(t.out, `<Relationships xmlns="%srelationships"><Relationship Id="rId1" Type="%s/officeDocument" `+
		`Target="xl/workbook.xml"/></Relationships>`, packageML, officeLinks)
	t.begin("[Content_Types].xml")
	fmt.Fprintf(t.out, `<Types xmlns="%scontent-types"><Default Extension="xml" ContentType="application/xml"/>`+
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>`+
		`<Override PartName="/xl/workbook.xml" ContentType=%q/>%s</Types>`, packageML, plainWorkbook, &types)
}

// element wraps some XML in an element, unless there is none.
func element(name, content string) string {
	if content == "" {
		return ""
	}
	return "<" + name + ">" + content + "</" + name + ">"
}

var markup = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;")

func escape(text string) string { return markup.Replace(text) }

// escapeText also guards what unescape would take for a character's code.
func escapeText(text string) string {
	return escape(strings.ReplaceAll(text, "_x", "_x005F_x"))
}

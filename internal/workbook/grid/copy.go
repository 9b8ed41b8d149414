package grid

import (
	"archive/zip"
	"bytes"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Extent returns how many cells a library would hold that fills in the gaps between cells and rows, as excelize
// does. It reads every sheet, and so also finds damage.
func (f *File) Extent() (cells int, err error) {
	for _, info := range f.sheets {
		s := scanner{file: f, visit: func(Row) error { return nil }}
		if err := s.scan(info.Name); err != nil {
			return 0, err
		}
		bottom, right := 0, 0
		for _, m := range s.merges {
			bottom, right = max(bottom, m.Bottom), max(right, m.Right)
		}
		cells += s.extent + s.row.Number + bottom*right/8 // a merged cell costs only a pointer
		// For each row without a number, excelize searches all the others.
		cells += s.guessed * (s.guessed / 500)
	}
	return cells, nil
}

var (
	strictNamespace = regexp.MustCompile(`http://purl\.oclc\.org/ooxml/(\w+)/`)
	macroEntry      = regexp.MustCompile(`<(?:Relationship|Override|Default) [^>]*(?i:vbaProject|vbaData)[^>]*/>`)
	selectedTab     = regexp.MustCompile(`(sheetView\b[^<>]*?)\stabSelected=["']\w*["']`)
	plainNames      = strings.NewReplacer(
		` conformance="strict"`, "",
		"/extendedProperties", "/extended-properties",
		"/customProperties", "/custom-properties",
		"application/vnd.ms-excel.sheet.macroEnabled.main+xml", plainWorkbook,
		"application/vnd.ms-excel.template.macroEnabled.main+xml", plainWorkbook,
		"application/vnd.openxmlformats-officedocument.spreadsheetml.template.main+xml", plainWorkbook)
)

const plainWorkbook = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"

// Plain returns the workbook as an ordinary .xlsx file: Transitional, and without macros. Excel refuses a file
// whose contents do not match its extension. No sheet is selected, since Excel types into all that are.
// If trimmed, its sheets end with their last filled row.
func (f *File) Plain(trimmed bool) ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, key := range slices.Sorted(maps.Keys(f.parts)) {
		if strings.Contains(key, "vbaproject") || strings.HasSuffix(key, "/") {
			continue
		}
		content, err := readPart(f.parts[key])
		if err != nil {
			return nil, asFault(theFile, err)
		}
		if strings.HasSuffix(key, ".xml") || strings.HasSuffix(key, ".rels") {
			content = plainXML(content, key)
		}
		if strings.Contains(key, "sheets/") {
			content = selectedTab.ReplaceAll(content, []byte("$1"))
		}
		if trimmed {
			content = withoutBlankEnd(content)
		}
		w, err := archive.CreateHeader(&zip.FileHeader{Name: f.parts[key].Name, Method: zip.Store})
		if err == nil {
			_, err = w.Write(content)
		}
		if err != nil {
			return nil, asFault(theFile, err)
		}
	}
	if err := archive.Close(); err != nil {
		return nil, asFault(theFile, err)
	}
	return out.Bytes(), nil
}

// withoutBlankEnd drops the rows of a sheet that are only formatted. LibreOffice writes one as row 1,048,576.
func withoutBlankEnd(content []byte) []byte {
	end := bytes.LastIndex(content, []byte("</sheetData>"))
	filled := content[:max(0, end)]
	lastCell := max(0, bytes.LastIndex(filled, []byte("</c>")))
	rowEnd := bytes.Index(filled[lastCell:], []byte("</row>"))
	if rowEnd < 0 {
		return content
	}
	return slices.Concat(content[:lastCell+rowEnd+len("</row>")], content[end:])
}

func readPart(part *zip.File) ([]byte, error) {
	r, err := part.Open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return io.ReadAll(r)
}

func plainXML(content []byte, key string) []byte {
	isIndex := key == "[content_types].xml" || strings.HasSuffix(key, ".rels")
	if !isIndex && !bytes.Contains(content, []byte("purl.oclc.org")) {
		return content
	}
	content = strictNamespace.ReplaceAll(content, []byte("http://schemas.openxmlformats.org/$1/2006/"))
	return []byte(plainNames.Replace(string(macroEntry.ReplaceAll(content, nil))))
}

// NotesAreNumbered reports whether the notes of each sheet that has some are in commentsN.xml and vmlDrawingN.vml,
// counting from 1. excelize assumes so, and otherwise puts a new note on the wrong sheet or damages the file.
func (f *File) NotesAreNumbered() bool {
	var noted [][]link
	for _, info := range f.sheets {
		links, _ := f.links(info.part) // most sheets have none
		links = slices.DeleteFunc(links, func(l link) bool { return l.kind != "comments" && l.kind != "vmlDrawing" })
		if len(links) > 0 {
			noted = append(noted, links)
		}
	}
	return !slices.ContainsFunc(noted, func(links []link) bool {
		n := atoi(strings.TrimSuffix(strings.TrimPrefix(partOfKind(links, "comments"), "xl/comments"), ".xml"))
		return len(links) != 2 || n < 1 || n > len(noted) ||
			partOfKind(links, "vmlDrawing") != "xl/drawings/vmlDrawing"+strconv.Itoa(n)+".vml"
	})
}

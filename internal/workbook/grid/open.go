package grid

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"path"
	"strings"
	"time"

	"github.com/klauspost/compress/flate"
)

// MostFileBytes is the size of the largest input workbook, however it arrives.
const MostFileBytes = 50 << 20

// maxParts bounds the archive's directory, which is held in memory.
const maxParts = 50_000

// A File is an open workbook. It is not safe for concurrent use.
type File struct {
	parts    map[string]*zip.File // by name in lower case
	unpacked int64
	limits   Limits
	used     Limits

	sheets       []SheetInfo
	names        map[string]string // defined names of the whole workbook, in upper case
	date1904     bool
	recalculates bool // the writer asks for formulas to be worked out on opening, so a cached 0 is a placeholder
	stringsPart  string
	stylesPart   string

	prepared bool
	fault    error // of reading the two below
	shared   []richText
	styles   []style
	formats  []numberFormat

	kept       map[string]*Sheet
	calculator *calculator
}

// Open reads the list of sheets of a workbook. Their cells are read on demand.
func Open(data []byte, limits Limits) (*File, error) {
	if err := limits.CheckSize(int64(len(data))); err != nil {
		return nil, err
	}
	if fault := foreignFile(data); fault != nil {
		return nil, fault
	}
	f := &File{limits: limits, names: map[string]string{}, kept: map[string]*Sheet{}}
	if err := f.unzip(data); err != nil {
		return nil, err
	}
	if f.isOpenDocument() {
		if err := f.transcode(); err != nil {
			return nil, asFault(theFile, err)
		}
	}
	if fault := f.foreignArchive(); fault != nil {
		return nil, fault
	}
	if err := f.readWorkbook(); err != nil {
		return nil, asFault(theFile, err)
	}
	return f, nil
}

// CheckSize refuses a file by its size alone, so that it need not be read.
func (l Limits) CheckSize(size int64) error {
	if exceeds(size, l.FileBytes) {
		return tooLarge(fmt.Sprintf("The file's size of %d MB is over the limit of %d MB.", mb(size), mb(l.FileBytes)))
	}
	return nil
}

func exceeds[N int | int64](n, limit N) bool { return limit > 0 && n > limit }

func mb(size int64) int64 { return (size + 1<<20 - 1) >> 20 }

func asFault(what string, err error) error {
	if fault, ok := errors.AsType[*ReadError](err); ok {
		return fault
	}
	return damaged(what, err)
}

func (f *File) unzip(data []byte) error {
	if bytes.Count(data, []byte("PK\x01\x02")) > maxParts {
		return tooMany("parts", maxParts)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return damaged(theFile, errCutShort)
	}
	archive.RegisterDecompressor(zip.Deflate, flate.NewReader)
	f.parts, f.unpacked = make(map[string]*zip.File, len(archive.File)), 0
	for _, part := range archive.File {
		f.parts[partKey(part.Name)] = part
		// archive/zip refuses to unpack more than a part declares, so the declared sizes can be trusted.
		f.unpacked += int64(min(part.UncompressedSize64, 1<<44))
	}
	if exceeds(f.unpacked, f.limits.UnpackedBytes) {
		return tooLarge(fmt.Sprintf("The file's unpacked size of %d MB is over the limit of %d MB.",
			mb(f.unpacked), mb(f.limits.UnpackedBytes)))
	}
	return nil
}

func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

// walk calls visit at each element directly inside the root of a part.
func (f *File) walk(name string, visit func(*walker)) error {
	part := f.parts[partKey(name)]
	if part == nil {
		return errors.New("a part of it is missing")
	}
	r, err := part.Open()
	if err != nil {
		return err
	}
	defer r.Close()
	w := newWalker(r, part.UncompressedSize64)
	if w.child(0) {
		for w.child(1) {
			visit(w)
		}
	}
	err = w.finish()
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return errCutShort
	}
	return err
}

// A link leads from one part to another.
type link struct{ id, kind, part string }

func (f *File) links(from string) (links []link, err error) {
	folder, name := path.Split(from)
	err = f.walk(folder+"_rels/"+name+".rels", func(w *walker) {
		target := strings.ReplaceAll(w.attr("Target"), `\`, "/")
		if !path.IsAbs(target) {
			target = path.Join(folder, target)
		}
		if len(links) < maxParts {
			links = append(links, link{w.attr("Id"), path.Base(w.attr("Type")), target})
		}
	})
	return links, err
}

func partOfKind(links []link, kind string) string {
	for _, l := range links {
		if l.kind == kind {
			return l.part
		}
	}
	return ""
}

func (f *File) readWorkbook() error {
	root, err := f.links("")
	if err != nil {
		return err
	}
	workbook := partOfKind(root, "officeDocument")
	links, err := f.links(workbook)
	if err != nil {
		return err
	}
	f.stringsPart, f.stylesPart = partOfKind(links, "sharedStrings"), partOfKind(links, "styles")
	return f.walk(workbook, func(w *walker) {
		switch string(w.name) {
		case "workbookPr":
			f.date1904 = isTrue(w.attr("date1904"))
		case "calcPr":
			f.recalculates = isTrue(w.attr("fullCalcOnLoad"))
		case "sheets":
			f.readSheetList(w, links)
		case "definedNames":
			f.readNames(w)
		}
	})
}

func (f *File) readSheetList(w *walker, links []link) {
	byID := make(map[string]link, len(links))
	for _, l := range links {
		byID[l.id] = l
	}
	for depth := w.depth(); w.child(depth) && len(f.sheets) < maxParts; {
		if l := byID[w.attr("id")]; l.kind != "chartsheet" {
			state := w.attr("state")
			f.sheets = append(f.sheets, SheetInfo{unescape(w.attr("name")), state != "" && state != "visible", l.part})
		}
	}
}

// readNames keeps the defined names. One that has a meaning of its own on some sheet is kept with none.
func (f *File) readNames(w *walker) {
	for depth := w.depth(); w.child(depth) && len(f.names) < maxParts; {
		name := strings.ToUpper(w.attr("name"))
		if _, taken := f.names[name]; taken || w.attr("localSheetId") != "" {
			f.names[name] = ""
		} else {
			f.names[name] = string(w.text())
		}
	}
}

// Sheets lists the worksheets in the order of their tabs.
func (f *File) Sheets() []SheetInfo { return f.sheets }

// Property returns a core property of the document, such as its creator, or "".
func (f *File) Property(name string) (value string) {
	// The part is optional, and cells can be read without it.
	_ = f.walk("docProps/core.xml", func(w *walker) {
		if w.is(name) {
			value = string(w.text())
		}
	})
	return value
}

// Unpacked returns the size of the file's contents in bytes.
func (f *File) Unpacked() int64 { return f.unpacked }

const secondsPerDay = 24 * 60 * 60

// TimeOfDay returns the time that a serial number has beside its Date.
func TimeOfDay(serial float64) time.Duration {
	return time.Duration(math.Mod(math.Round(serial*secondsPerDay), secondsPerDay)) * time.Second
}

// Date returns the day that a serial number stands for in this workbook's date system.
func (f *File) Date(serial float64) time.Time {
	// Arithmetic can leave a date a hair before its midnight.
	return f.epoch().AddDate(0, 0, int(math.Floor(serial+0.5/secondsPerDay)))
}

// serial reads a date in the ISO form, with its time if it has one. A time zone is not applied.
func (f *File) serial(text string) (float64, bool) {
	for _, layout := range []string{"2006-01-02T15:04:05", time.DateOnly} {
		if t, err := time.Parse(layout, text[:min(len(text), len(layout))]); err == nil {
			return float64(t.Unix()-f.epoch().Unix()) / secondsPerDay, true
		}
	}
	return 0, false
}

func (f *File) epoch() time.Time {
	if f.date1904 {
		return time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	return time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
}

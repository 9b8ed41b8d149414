package grid

import (
	"bytes"
	"strings"
)

const (
	saveAs     = `Open it in Excel or LibreOffice, choose Save As, and pick "Excel Workbook (.xlsx)".`
	giveAnXLSX = "Give a workbook saved as .xlsx; `grantplan template` writes one to fill in."
)

func wrongKind(message, remedy string) *ReadError { return &ReadError{WrongKind, message, remedy} }

// foreignFile says what a file is by its first bytes, unless it is a zip archive. Its name may say otherwise.
func foreignFile(data []byte) *ReadError {
	switch {
	case bytes.HasPrefix(data, []byte("PK")):
		return nil
	case len(data) == 0:
		return wrongKind("The file is empty.", "Wait until it has been copied or downloaded, or save it again.")
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return compoundFile(data)
	case bytes.HasPrefix(data, []byte("%PDF")):
		return wrongKind("This is a PDF document, not a workbook.", giveAnXLSX)
	}
	head := bytes.TrimSpace(bytes.TrimPrefix(data[:min(len(data), 512)], []byte("\xef\xbb\xbf")))
	switch {
	case bytes.HasPrefix(head, []byte("<")):
		return wrongKind("This is a web page (HTML) or an XML file, not an .xlsx workbook.", saveAs)
	case isText(head):
		return wrongKind("This is a CSV or other text file, not an .xlsx workbook, whatever its name says.",
			"Paste its rows into the workbook that `grantplan template` writes, and save that as .xlsx.")
	}
	return wrongKind("This is not an .xlsx workbook, or its beginning is damaged.", giveAnXLSX)
}

func isText(head []byte) bool {
	if bytes.HasPrefix(head, []byte("\xff\xfe")) || bytes.HasPrefix(head, []byte("\xfe\xff")) {
		return true
	}
	return !bytes.ContainsFunc(head, func(r rune) bool { return r < '\t' })
}

// compoundFile tells apart the files that share the container of Office 97, by the names of their streams.
func compoundFile(data []byte) *ReadError {
	has := func(stream string) bool {
		return bytes.Contains(data, []byte(strings.Join(strings.Split(stream, ""), "\x00"))) // as UTF-16
	}
	switch {
	case has("EncryptedPackage"), has("EncryptionInfo"):
		return wrongKind("The workbook is encrypted: it is protected by a password or a sensitivity label.",
			"In Excel, choose File, Info, Protect Workbook, remove the password, and save a copy.")
	case has("WordDocument") && !has("Workbook"):
		return wrongKind("This is a Word document, not a workbook.", giveAnXLSX)
	}
	return wrongKind("This is a workbook in the old Excel 97-2003 format (.xls).", saveAs)
}

// foreignArchive says what a zip archive is, unless it may be a workbook.
func (f *File) foreignArchive() *ReadError {
	has := func(part string) bool { return f.parts[part] != nil }
	switch {
	case has("xl/workbook.xml"):
		return nil
	case has("xl/workbook.bin"):
		return wrongKind("This is a binary Excel workbook (.xlsb).", saveAs)
	case has("index/document.iwa"), has("index.zip"):
		return wrongKind("This is an Apple Numbers file (.numbers).",
			"In Numbers, choose File, Export To, Excel, and give the .xlsx file that it writes.")
	case has("word/document.xml"), has("ppt/presentation.xml"):
		return wrongKind("This is a Word or PowerPoint document, not a workbook.", giveAnXLSX)
	case !has("_rels/.rels"):
		return wrongKind("This is a zip archive, not a workbook.", "Unpack it, and give the .xlsx file inside.")
	}
	return nil
}

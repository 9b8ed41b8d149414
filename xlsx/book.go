package xlsx

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"io"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/shared"
)

// The limits on a workbook. They let one that is too large be refused quickly and in little memory.
const (
	maxUnpackedBytes = 200 << 20
	maxTextBytes     = 48 << 20
	maxFilledRows    = 300_000
	maxListedNames   = 3_000_000
	maxFilledCells   = 2_000_000
)

var bookLimits = grid.Limits{FileBytes: grid.MostFileBytes, UnpackedBytes: maxUnpackedBytes,
	TextBytes: maxTextBytes, Rows: maxFilledRows, Cells: maxFilledCells}

// A Book is a file that was given as a workbook. If it is none, Decode says what it is instead.
// A Book is not safe for concurrent use.
type Book struct {
	data  []byte
	file  *grid.File
	fault error // why there is no file

	without string             // a sheet that Decode passes over
	given   string             // a setting that counts as filled in
	notes   map[Ref]Diagnostic // other places that it passes over; nil outside SparingNotes
}

// Open reads a file into memory. It fails only if the file cannot be read.
func Open(path string) (*Book, error) {
	f, err := shared.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	if fault := bookLimits.CheckSize(info.Size()); fault != nil {
		return &Book{fault: fault}, nil
	}
	data := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	if _, err := data.ReadFrom(io.LimitReader(f, grid.MostFileBytes+1)); err != nil {
		return nil, err
	}
	return Load(data.Bytes()), nil
}

// Load takes the contents of a file, which must not change afterwards.
func Load(data []byte) *Book {
	file, fault := grid.Open(data, bookLimits)
	return &Book{data: data, file: file, fault: fault}
}

// Bytes returns the contents of the file, or nil if it is no workbook that can be read. They must not be changed.
func (b *Book) Bytes() []byte {
	if !b.readable() {
		return nil
	}
	return b.data
}

// Without returns the same book with one sheet that Decode passes over, for a caller that reads it in its own way.
func (b *Book) Without(sheet string) *Book {
	other := *b
	other.without = sheet
	return &other
}

// Given returns the same book, in which Decode reads all that needs a setting even if its cell is blank. It is for a
// caller that has the value from elsewhere.
func (b *Book) Given(setting string) *Book {
	other := *b
	other.given = setting
	return &other
}

// readable reports whether b is a workbook whose sheets can be listed.
func (b *Book) readable() bool { return b != nil && b.file != nil }

// Digest returns the SHA-256 of the file in hexadecimal. A file that Open found too large counts as empty.
func (b *Book) Digest() string {
	sum := sha256.Sum256(b.data)
	return hex.EncodeToString(sum[:])
}

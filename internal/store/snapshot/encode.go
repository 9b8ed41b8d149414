package snapshot

import (
	"bytes"
	"encoding/base64"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
)

// Sheet is the hidden sheet of a plan workbook whose first column holds the encoded snapshot.
const Sheet = "Input record"

const (
	// marker begins each cell of this format. It also keeps a spreadsheet from taking one for a formula.
	marker = "v1:"
	// cellLength stays well below the 32,767 characters that Excel allows in a cell.
	cellLength = 30000
	// mostBytes bounds what a damaged or hostile record can unpack to. A thousand projects take about 2 MB.
	mostBytes = 128 << 20

	keyFields = 6
)

// Encode returns s as the text of a few cells: CSV rows of a key and its figures, gzipped, in base64.
func (s Snapshot) Encode() (cells []string) {
	var packed bytes.Buffer
	zip := gzip.NewWriter(&packed)
	rows := csv.NewWriter(zip)
	var row []string
	for _, item := range s {
		row = append(row[:0], item.Sheet, item.Scenario, item.Project, item.Package, item.Researcher, item.Label)
		for _, f := range item.Figures {
			row = append(row, f.Name, f.Value)
		}
		_ = rows.Write(row) // writing to memory cannot fail
	}
	rows.Flush()
	_ = zip.Close()

	for part := range slices.Chunk(base64.StdEncoding.AppendEncode(nil, packed.Bytes()), cellLength) {
		cells = append(cells, marker+string(part))
	}
	return cells
}

// Decode returns the snapshot that Encode turned into cells. Cells without the format's marker are ignored.
func Decode(cells []string) (Snapshot, error) {
	var text strings.Builder
	for _, cell := range cells {
		if part, ok := strings.CutPrefix(cell, marker); ok {
			text.WriteString(part)
		}
	}
	zip, err := gzip.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(text.String())))
	if err != nil {
		return nil, fmt.Errorf("no readable record of the input: %w", err)
	}
	limited := &io.LimitedReader{R: zip, N: mostBytes}
	rows := csv.NewReader(limited)
	rows.FieldsPerRecord = -1
	var s Snapshot
	for {
		row, err := rows.Read()
		switch {
		case limited.N == 0:
			return nil, errors.New("the record of the input is too large")
		case errors.Is(err, io.EOF):
			return s, nil
		case err != nil:
			return nil, fmt.Errorf("the record of the input is damaged: %w", err)
		case len(row) < keyFields || len(row)%2 != 0:
			return nil, errors.New("the record of the input has an incomplete row")
		}
		item := Item{Key: Key{row[0], row[1], row[2], row[3], row[4], row[5]}}
		for pair := range slices.Chunk(row[keyFields:], 2) {
			item.Figures = append(item.Figures, Figure{pair[0], pair[1]})
		}
		s = append(s, item)
	}
}

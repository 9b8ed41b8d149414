// Package packs turns a plan's packs into files: with names that are safe everywhere, and with a seal by which a later
// run knows the ones that it may replace or remove.
package packs

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"io"
	"strings"
	"unicode"

	"grantplan/internal/app/atomicfile"
	"grantplan/report"
)

// A File is a pack under its file name.
type File struct {
	Name string
	pack report.Pack
}

// Of returns the files of a report's packs. A name depends on its subject alone, unless two would clash, so that a
// file which is mailed to someone each month never becomes another person's.
func Of(r *report.Report) []File { return named(r.Packs()) }

func named(packs []report.Pack) (files []File) {
	uses := map[string]int{}
	for _, pack := range packs {
		name := fileName(pack, false)
		files = append(files, File{name, pack})
		uses[fold(name)]++
	}
	for i, f := range files {
		if uses[fold(f.Name)] > 1 {
			files[i].Name = fileName(f.pack, true)
		}
	}
	return files
}

// fold covers NTFS too, which compares names in upper case.
func fold(name string) string { return atomicfile.Fold(strings.ToUpper(name)) }

// fileName starts with the kind, which also keeps clear of names that Windows reserves, such as CON. A subject that
// had to be changed gets a tag of its own.
func fileName(pack report.Pack, tagged bool) string {
	const longest = 100 // bytes; Excel allows 218 characters for the whole path
	var safe strings.Builder
	for _, r := range pack.Subject {
		if safe.Len() >= longest {
			break
		}
		if !unicode.IsPrint(r) || strings.ContainsRune(`<>:"/\|?*[]`, r) {
			r = '_'
		}
		safe.WriteRune(r)
	}
	if tagged || safe.String() != pack.Subject {
		tag := sha256.Sum256([]byte(pack.Subject))
		fmt.Fprintf(&safe, " (%x)", tag[:4])
	}
	return fmt.Sprintf("%s - %s.xlsx", pack.Kind, safe.String())
}

// Bytes returns the sealed workbook.
func (f File) Bytes() ([]byte, error) {
	var book bytes.Buffer
	if err := f.pack.Workbook(&book); err != nil {
		return nil, err
	}
	return seal(f.Name, book.Bytes()[:book.Len()-commentLengthSize]), nil
}

// The seal is the comment of the workbook's zip archive, which ends the file: its length, a mark, and a hash of the
// file's name and all that comes before. Saving in a spreadsheet drops it, and any other edit or a new name breaks it.
const (
	commentLengthSize = 2
	sealMark          = "grantplan pack "
	commentSize       = len(sealMark) + 2*sha256.Size
)

func seal(name string, body []byte) []byte {
	hash := sha256.Sum256(append([]byte(atomicfile.Fold(name)+"\n"), body...))
	return fmt.Appendf(binary.LittleEndian.AppendUint16(bytes.Clone(body), uint16(commentSize)), "%s%x", sealMark, hash)
}

// sealed reports whether a file is a pack as it was written.
func sealed(name string, content []byte) bool {
	body := len(content) - commentLengthSize - commentSize
	return body > 0 && bytes.Equal(content, seal(name, content[:body]))
}

// Zip writes the files as one archive.
func Zip(w io.Writer, files []File) error {
	const firstDay = 1<<5 | 1 // 1 January 1980, the earliest date that a zip file holds
	archive := zip.NewWriter(w)
	for _, f := range files {
		content, err := f.Bytes()
		if err != nil {
			return err
		}
		entry, err := archive.CreateHeader(&zip.FileHeader{
			Name: f.Name, ModifiedDate: firstDay, //nolint:staticcheck // Modified would add a time zone
		})
		if err != nil {
			return err
		}
		if _, err := entry.Write(content); err != nil {
			return err
		}
	}
	return archive.Close()
}

// Package shared reads files that other programs may have open, without getting in their way.
//
// On Windows, os.Open does not let others rename or delete the file. So it cannot open a workbook that Excel holds in
// OneDrive, and while it reads one, Excel cannot save.
package shared

import (
	"archive/zip"
	"errors"
	"io"
)

// ErrInUse means that a file cannot be read or replaced because someone has it open.
var ErrInUse = errors.New("it is open in another program; close it and try again")

// ReadFile is os.ReadFile by way of Open.
func ReadFile(path string) ([]byte, error) {
	file, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(file)
}

// ReadZip opens a zip archive for the length of a call to read.
func ReadZip(path string, read func(*zip.Reader) error) error {
	file, err := Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	archive, err := zip.NewReader(file, info.Size())
	if err != nil {
		return err
	}
	return read(archive)
}

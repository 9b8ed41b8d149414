package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"testing"
)

var program = member{"grantplan", 0o755, []byte("machine code")}

func TestTarKeepsTheProgramExecutable(t *testing.T) {
	archive, err := tarArchive("root", []member{program})
	if err != nil {
		t.Fatal(err)
	}
	unpacked, err := gzip.NewReader(bytes.NewReader(archive))
	if err != nil {
		t.Fatal(err)
	}
	r := tar.NewReader(unpacked)
	header, err := r.Next()
	if err != nil {
		t.Fatal(err)
	}
	content, _ := io.ReadAll(r)
	if header.Name != "root/grantplan" || header.Mode != 0o755 || !bytes.Equal(content, program.content) {
		t.Errorf("got %s, mode %o, holding %q", header.Name, header.Mode, content)
	}
}

func TestZipUnpacksIntoOneFolder(t *testing.T) {
	archive, err := zipArchive("root", []member{program})
	if err != nil {
		t.Fatal(err)
	}
	r, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		t.Fatal(err)
	}
	if content, err := fs.ReadFile(r, "root/grantplan"); !bytes.Equal(content, program.content) {
		t.Errorf("got %q, %v", content, err)
	}
}

func TestVersionMustSuitFileNamesAndLinkerFlags(t *testing.T) {
	for version, valid := range map[string]bool{
		"v1.2.0": true, "v1.2.0-3-g624d560-dirty": true, "1.2 beta": false, "../v1": false, "-v": false,
	} {
		if _, err := nameRelease(version); (err == nil) != valid {
			t.Errorf("nameRelease(%q): %v", version, err)
		}
	}
}

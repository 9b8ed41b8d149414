package packs

import (
	"archive/zip"
	"bytes"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/quick"

	"grantplan/report"
)

func project(subject, content string) File {
	pack := report.Pack{Kind: report.ProjectPack, Subject: subject, Workbook: func(w io.Writer) error {
		archive := zip.NewWriter(w)
		if _, err := archive.Create(content); err != nil {
			return err
		}
		return archive.Close()
	}}
	return File{fileName(pack, false), pack}
}

func TestNames(t *testing.T) {
	for subject, want := range map[string]string{
		"Núria Solà": "Project - Núria Solà.xlsx",
		"CON":        "Project - CON.xlsx",
		"..":         "Project - ...xlsx",
		"A/B":        "Project - A_B (",
		"A:B":        "Project - A_B (",
	} {
		if got := project(subject, "").Name; !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %s, want %s", subject, got, want)
		}
	}
	safeAndDistinct := func(start, a, b string) bool {
		one, other := project(start+a+"/", "").Name, project(start+b+":", "").Name
		return fold(one) != fold(other) && len(one) < 140 && !strings.ContainsAny(one, "<>:\"/\\|?*\n\x00")
	}
	if err := quick.Check(safeAndDistinct, nil); err != nil {
		t.Error(err)
	}
}

func TestNamesThatWindowsWouldConfuseAreTagged(t *testing.T) {
	files := named([]report.Pack{project("Kiz", "").pack, project("Kız", "").pack, project("Other", "").pack})
	if fold(files[0].Name) == fold(files[1].Name) || files[2].Name != "Project - Other.xlsx" {
		t.Errorf("got %s, %s and %s", files[0].Name, files[1].Name, files[2].Name)
	}
}

func TestASealedPackIsStillAnArchive(t *testing.T) {
	f := project("KELP", "sheet")
	content, err := f.Bytes()
	if err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil || archive.File[0].Name != "sheet" || !strings.HasPrefix(archive.Comment, sealMark) {
		t.Fatalf("%v, %+v", err, archive)
	}
	if !sealed(f.Name, content) || sealed("Project - MOSS.xlsx", content) || sealed(f.Name, content[1:]) {
		t.Error("the seal must hold for that name and content, and no other")
	}
}

func deliver(t *testing.T, folder string, files ...File) string {
	t.Helper()
	d, err := stage(t.Context(), folder, files)
	if err != nil {
		t.Fatal(err)
	}
	defer d.Discard()
	done, warnings, err := d.Commit()
	if err != nil {
		t.Fatal(err)
	}
	return strings.Join(append(warnings, done), "\n")
}

func TestOnlyUneditedPacksAreReplacedOrRemoved(t *testing.T) {
	folder := t.TempDir()
	path := func(name string) string { return filepath.Join(folder, "Project - "+name+".xlsx") }
	deliver(t, folder, project("stays", "1"), project("goes", "1"), project("marked", "1"), project("filled", "1"))
	archived, _ := os.ReadFile(path("goes"))
	for name, content := range map[string][]byte{"marked": []byte("mine"), "filled": []byte("hours"), "March": archived} {
		if err := os.WriteFile(path(name), content, 0o666); err != nil {
			t.Fatal(err)
		}
	}

	said := deliver(t, folder, project("stays", "2"), project("filled", "2"))
	got, _ := filepath.Glob(filepath.Join(folder, "*"))
	want := []string{path("March"), path("filled (edited)"), path("filled"), path("marked"), path("stays")}
	if !slices.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
	if kept, _ := os.ReadFile(path("filled (edited)")); string(kept) != "hours" {
		t.Errorf("the edited pack holds %q", kept)
	}
	for _, phrase := range []string{"Wrote 2 packs", "filled.xlsx was edited", "marked.xlsx is no part of this plan"} {
		if !strings.Contains(said, phrase) {
			t.Errorf("%q is not in:\n%s", phrase, said)
		}
	}
}

func TestAPackNeverLandsOnTheInput(t *testing.T) {
	folder, f := t.TempDir(), project("KELP", "")
	if _, err := stage(t.Context(), folder, []File{project("MOSS", ""), f}, filepath.Join(folder, f.Name)); err == nil {
		t.Error("no error")
	}
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("%s is left", left[0].Name())
	}
}

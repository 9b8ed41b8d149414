package main

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	codeInPage    = regexp.MustCompile("(?s)```.*?```|`[^`\n]*`")
	fencedCode    = regexp.MustCompile("(?s)```.*?```")
	linkTarget    = regexp.MustCompile(`\]\(([^)\s]+)[^)]*\)`)
	headingLine   = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
)

// manualFiles returns the README and every page and picture under docs.
func manualFiles(t *testing.T) []string {
	t.Helper()
	files := []string{"README.md"}
	err := fs.WalkDir(os.DirFS("."), "docs", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			files = append(files, name)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// A link leads to a file, named from the top of the repository, and perhaps to a heading in it.
type link struct{ file, anchor string }

// relativeLinks returns a page's links and pictures, without those on the web.
func relativeLinks(t *testing.T, page string) (links []link) {
	t.Helper()
	if path.Ext(page) != ".md" {
		return nil
	}
	for _, match := range linkTarget.FindAllStringSubmatch(codeInPage.ReplaceAllString(readPage(t, page), ""), -1) {
		switch file, anchor, _ := strings.Cut(match[1], "#"); {
		case file == "":
			links = append(links, link{page, anchor})
		case !strings.Contains(file, ":"):
			links = append(links, link{path.Join(path.Dir(page), file), anchor})
		}
	}
	return links
}

// headingAnchors returns the anchors that GitHub gives to a page's headings.
func headingAnchors(page string) (anchors []string) {
	for _, heading := range headingLine.FindAllStringSubmatch(fencedCode.ReplaceAllString(page, ""), -1) {
		words := notInAnAnchor.ReplaceAllString(strings.ToLower(heading[1]), "")
		anchors = append(anchors, strings.ReplaceAll(words, " ", "-"))
	}
	return anchors
}

func TestManualLinksLeadSomewhere(t *testing.T) {
	for _, page := range manualFiles(t) {
		for _, to := range relativeLinks(t, page) {
			if _, err := os.Stat(to.file); err != nil {
				t.Errorf("%s links to %s, which does not exist", page, to.file)
			} else if to.anchor != "" && !slices.Contains(headingAnchors(readPage(t, to.file)), to.anchor) {
				t.Errorf("%s links to %s, which has no heading #%s", page, to.file, to.anchor)
			}
		}
	}
}

func TestManualCanBeReachedFromTheReadme(t *testing.T) {
	files, reached := manualFiles(t), []string{"README.md"}
	for i := 0; i < len(reached); i++ {
		for _, to := range relativeLinks(t, reached[i]) {
			if slices.Contains(files, to.file) && !slices.Contains(reached, to.file) {
				reached = append(reached, to.file)
			}
		}
	}
	for _, file := range files {
		if !slices.Contains(reached, file) {
			t.Errorf("no links lead from the README to %s", file)
		}
	}
}

// Words are counted as by wc -w, so the bars of a table count too.
func TestManualStaysShort(t *testing.T) {
	for _, part := range []struct {
		name, folder string
		limit        int
	}{{"the guide", "docs/guide/", 7_000}, {"the manual", "", 30_000}} {
		words := 0
		for _, file := range manualFiles(t) {
			if strings.HasPrefix(file, part.folder) && path.Ext(file) == ".md" {
				words += len(strings.Fields(readPage(t, file)))
			}
		}
		if words > part.limit {
			t.Errorf("%s has %d words, and may have %d: cut what is repeated", part.name, words, part.limit)
		}
	}
}

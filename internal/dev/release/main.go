// Release builds grantplan's archives for Linux, macOS and Windows, the page that runs from one file, and a file of
// their checksums.
//
// Run it from the root of the repository:
//
//	go run ./internal/dev/release -version v1.2.0
//
// The same commit, version and Go toolchain give the same bytes.
package main

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"grantplan/internal/app/atomicfile"
)

const allTargets = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64," + pageTarget

func main() {
	version := flag.String("version", "", "name of the release (default: from git describe)")
	folder := flag.String("o", "dist", "folder for the archives")
	targets := flag.String("targets", allTargets, "systems to build for")
	flag.Parse()

	if err := release(*version, *folder, strings.Split(*targets, ",")); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release(version, folder string, targets []string) error {
	version, err := nameRelease(version)
	if err != nil {
		return err
	}
	manual, err := readManual()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}

	var checksums []byte
	for _, target := range targets {
		name, archive, err := pack(version, target, manual)
		if err != nil {
			return err
		}
		if err := atomicfile.WriteBytes(filepath.Join(folder, name), archive); err != nil {
			return err
		}
		checksums = fmt.Appendf(checksums, "%x  %s\n", sha256.Sum256(archive), name)
		fmt.Println(filepath.Join(folder, name))
	}
	return atomicfile.WriteBytes(filepath.Join(folder, "SHA256SUMS"), checksums)
}

// nameRelease returns the version, which goes into file names and linker flags.
func nameRelease(version string) (string, error) {
	if version == "" {
		described, err := output(nil, "git", "describe", "--tags", "--always", "--dirty")
		if err != nil {
			return "", fmt.Errorf("give -version, since %w", err)
		}
		version = strings.TrimSpace(described)
	}
	if !regexp.MustCompile(`^\w[\w.+-]*$`).MatchString(version) {
		return "", fmt.Errorf("%q is no version; use one such as v1.2.0", version)
	}
	return version, nil
}

// pack builds the program for a target such as linux/amd64, and returns its archive, or for js/wasm its page.
func pack(version, target string, manual []member) (name string, archive []byte, err error) {
	system, processor, ok := strings.Cut(target, "/")
	if !ok {
		return "", nil, fmt.Errorf("%q is no target; use one such as linux/amd64", target)
	}
	env := []string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + processor}
	source := "."
	if target == pageTarget {
		source = pageWorker
	}
	program, err := build(env, source, version)
	if err != nil {
		return "", nil, err
	}
	notices, err := collectNotices(env, source)
	if err != nil {
		return "", nil, err
	}
	if target == pageTarget {
		archive, err = pageFile(version, program, notices)
		return "grantplan_" + version + ".html", archive, err
	}

	root := strings.Join([]string{"grantplan", version, system, processor}, "_")
	members := slices.Concat([]member{{"grantplan", 0o755, program}, {"NOTICES.txt", 0o644, notices}}, manual)
	if system == "windows" {
		members[0].name += ".exe"
		archive, err = zipArchive(root, members)
		return root + ".zip", archive, err
	}
	archive, err = tarArchive(root, members)
	return root + ".tar.gz", archive, err
}

func build(env []string, source, version string) ([]byte, error) {
	scratch, err := os.MkdirTemp("", "grantplan-release-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	program := filepath.Join(scratch, "grantplan")
	linker := "-s -w -X grantplan/internal/app/cli.version=" + version
	if _, err := output(env, "go", "build", "-trimpath", "-ldflags", linker, "-o", program, source); err != nil {
		return nil, err
	}
	return os.ReadFile(program)
}

// readManual returns README.md and all of docs/.
func readManual() (manual []member, err error) {
	for _, root := range []string{"README.md", "docs"} {
		err := fs.WalkDir(os.DirFS("."), root, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			content, err := os.ReadFile(path)
			manual = append(manual, member{path, 0o644, content})
			return err
		})
		if err != nil {
			return nil, fmt.Errorf("%w; run this from the root of the repository", err)
		}
	}
	return manual, nil
}

var licenceName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice)`)

// collectNotices joins the licences of Go and of the modules in the program, most of which ask to travel with it.
func collectNotices(env []string, source string) ([]byte, error) {
	const format = `{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}|{{.Dir}}{{end}}{{end}}`
	listed, err := output(env, "go", "list", "-deps", "-f", format, source)
	if err != nil {
		return nil, err
	}
	modules := strings.Split(strings.TrimSpace(listed), "\n")
	slices.Sort(modules)

	licence, err := readFromGo("LICENSE")
	if errors.Is(err, fs.ErrNotExist) { // some Linux distributions keep it elsewhere
		licence = []byte("See https://go.dev/LICENSE.\n")
	} else if err != nil {
		return nil, err
	}
	notices := fmt.Appendf(nil, "grantplan is built with Go and the following modules.\n\n==== Go ====\n\n%s", licence)
	for _, module := range slices.Compact(modules) {
		name, dir, _ := strings.Cut(module, "|")
		entries, err := os.ReadDir(dir)
		if err != nil {
			return nil, err
		}
		notices = fmt.Appendf(notices, "\n==== %s ====\n", name)
		for _, entry := range entries {
			if entry.IsDir() || !licenceName.MatchString(entry.Name()) {
				continue
			}
			text, err := os.ReadFile(filepath.Join(dir, entry.Name()))
			if err != nil {
				return nil, err
			}
			notices = fmt.Appendf(notices, "\n%s", text)
		}
	}
	return notices, nil
}

// output runs a program with more environment, and returns what it prints.
func output(env []string, program string, args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), env...), &stderr
	printed, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w\n%s", program, args[0], err, stderr.Bytes())
	}
	return string(printed), nil
}

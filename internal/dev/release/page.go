package main

import (
	"os"
	"path/filepath"
	"strings"

	"grantplan/internal/app/cli"
	"grantplan/internal/app/onefile"
)

// The page that runs from one file is built for this target, from this package.
const (
	pageTarget = "js/wasm"
	pageWorker = "./internal/app/onefile/worker"
)

// pageFile joins the page to the compiled worker, and to the script with which this Go starts such a program.
func pageFile(version string, program, notices []byte) ([]byte, error) {
	runtime, err := readFromGo("lib/wasm/wasm_exec.js")
	if err != nil {
		return nil, err
	}
	return onefile.Build(onefile.Parts{
		Page: cli.Page(), Program: program, Runtime: string(runtime), Version: version, Notices: string(notices),
	})
}

// readFromGo reads a file of the Go toolchain that builds the release.
func readFromGo(name string) ([]byte, error) {
	root, err := output(nil, "go", "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	return os.ReadFile(filepath.Join(strings.TrimSpace(root), name))
}

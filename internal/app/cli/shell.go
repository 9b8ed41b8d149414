package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"grantplan/internal/app/atomicfile"
	"grantplan/internal/app/job"
)

// This file does what the shells of Windows leave to the program.

// fixWindowsQuotes undoes the rule of Windows that \" is a quotation mark, by which "C:\My Inbox\" loses its end and
// swallows the arguments after it. No name there can hold that mark. Line is the command line as it was typed.
func fixWindowsQuotes(args []string, line string) []string {
	hasInnerQuote := func(arg string) bool { return strings.Contains(strings.TrimSuffix(arg, `"`), `"`) }
	if typed := splitLiterally(line); len(typed) > 0 && slices.ContainsFunc(args, hasInnerQuote) {
		return typed[1:]
	}
	args = slices.Clone(args)
	for i, arg := range args {
		if folder, ok := strings.CutSuffix(arg, `"`); ok {
			args[i] = folder + `\`
		}
	}
	return args
}

// splitLiterally splits a command line at the spaces outside quotation marks, with no escapes.
func splitLiterally(line string) []string {
	quoted := false
	words := []string{""}
	for _, r := range line {
		switch last := &words[len(words)-1]; {
		case r == '"':
			quoted = !quoted
		case quoted || r != ' ' && r != '\t':
			*last += string(r)
		default:
			words = append(words, "")
		}
	}
	return slices.DeleteFunc(words, func(word string) bool { return word == "" })
}

// expand replaces each name that has * or ? in its last part by the files that it matches, whatever their case.
// Lock files never match, nor do results unless the pattern asks for them, as *.plan.xlsx does.
func expand(names []string) (paths []string, err error) {
	for _, name := range names {
		dir, pattern := filepath.Split(name)
		if _, err := os.Lstat(name); err == nil || !strings.ContainsAny(pattern, "*?") {
			paths = append(paths, name)
			continue
		}
		entries, err := os.ReadDir(filepath.Clean(dir))
		if err != nil {
			return nil, job.ReadError(filepath.Clean(dir), err)
		}
		before := len(paths)
		for _, entry := range entries {
			if matches(pattern, entry.Name()) && !job.IsTemporary(entry.Name()) &&
				(job.IsResultName(pattern) || !job.IsResultName(entry.Name())) {
				paths = append(paths, dir+entry.Name())
			}
		}
		if len(paths) == before {
			return nil, fmt.Errorf("no file matches %s", name)
		}
	}
	return paths, nil
}

func matches(pattern, name string) bool {
	pattern = strings.ReplaceAll(atomicfile.Fold(pattern), "[", "[[]") // as in "budget [draft]*.xlsx"
	ok, _ := filepath.Match(pattern, atomicfile.Fold(name))            // a malformed pattern matches nothing
	return ok
}

package cli

import (
	"crypto/sha256"
	"fmt"
	"os"
	"runtime/debug"
	"strings"
)

// version is set by the release tool, through the linker.
var version string

const unknownVersion = "devel"

// Version returns the release, or else the version that the Go tool derived from the repository.
func Version() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return unknownVersion
}

// build identifies this build of the program. Where the version cannot, it adds the hash of the executable.
func build() string {
	v := Version()
	if v != unknownVersion && !strings.HasSuffix(v, "dirty") {
		return v
	}
	path, err := os.Executable()
	if err != nil {
		return v
	}
	program, err := os.ReadFile(path)
	if err != nil {
		return v
	}
	return fmt.Sprintf("%s %x", v, sha256.Sum256(program))
}

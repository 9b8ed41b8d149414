package atomicfile

import (
	"io/fs"
	"testing"
)

func TestOnlyDevicesPipesAndSocketsAreStreams(t *testing.T) {
	for mode, want := range map[fs.FileMode]struct{ file, stream bool }{
		0o644:                             {file: true},
		fs.ModeIrregular:                  {file: true}, // a placeholder of OneDrive
		fs.ModeDir:                        {},
		fs.ModeDir | fs.ModeIrregular:     {},
		fs.ModeDevice:                     {stream: true},
		fs.ModeDevice | fs.ModeCharDevice: {stream: true},
		fs.ModeNamedPipe:                  {stream: true},
		fs.ModeSocket:                     {stream: true},
	} {
		if isFile(mode) != want.file || isStream(mode) != want.stream {
			t.Errorf("%v: a file: %v, a stream: %v", mode, isFile(mode), isStream(mode))
		}
	}
}

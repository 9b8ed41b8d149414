//go:build unix

package atomicfile

import (
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

func TestPipeIsWrittenNotReplaced(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, unix.Mkfifo("pipe", 0o600))
	must(t, Check("pipe"))
	received := make(chan []byte)
	go func() {
		data, _ := os.ReadFile("pipe")
		received <- data
	}()
	must(t, WriteBytes("pipe", []byte("rows")))
	if got := <-received; string(got) != "rows" || !IsStream("pipe") {
		t.Errorf("the reader got %q; still a pipe: %v", got, IsStream("pipe"))
	}
}

//go:build unix

package main

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// An office is a folder with an inbox "in" and an outbox "out", in which real grantplan processes are run.
type office struct {
	*testing.T
	dir string
}

func newOffice(t *testing.T) office {
	t.Parallel()
	o := office{t, t.TempDir()}
	o.must(os.Mkdir(o.path("in"), 0o777))
	return o
}

func (o office) must(err error) {
	o.Helper()
	if err != nil {
		o.Fatal(err)
	}
}

func (o office) path(name string) string { return filepath.Join(o.dir, name) }

func (o office) exists(name string) bool {
	_, err := os.Stat(o.path(name))
	return err == nil
}

func (o office) read(name string) []byte {
	o.Helper()
	data, err := os.ReadFile(o.path(name))
	o.must(err)
	return data
}

func (o office) write(name string, data []byte) {
	o.Helper()
	o.must(os.WriteFile(o.path(name), data, 0o666))
}

// putLab writes the lab workbook with the given share for Ada.
func (o office) putLab(name, share string) {
	o.Helper()
	o.must(writeBook(o.path(name), strings.Replace(lab, "0.5", share, 1)))
}

// A process is a running program, whose log can be read while it runs.
type process struct {
	*exec.Cmd
	mu  sync.Mutex
	log bytes.Buffer
}

func (p *process) Write(data []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.log.Write(data)
}

func (p *process) said() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.log.String()
}

func (o office) start(cmd *exec.Cmd) *process {
	o.Helper()
	p := &process{Cmd: cmd}
	p.Dir, p.Stderr = o.dir, p
	o.must(p.Start())
	o.Cleanup(p.kill)
	return p
}

func (p *process) kill() {
	_ = p.Process.Kill()
	_ = p.Wait()
}

// finish waits for p, which must end with the given exit code, and returns its log.
func (o office) finish(p *process, code int) string {
	o.Helper()
	_ = p.Wait()
	if got := p.ProcessState.ExitCode(); got != code {
		o.Fatalf("%v: exit code %d, want %d\n%s", p.Args, got, code, p.said())
	}
	return p.said()
}

func (o office) run(code int, cmd *exec.Cmd) string {
	o.Helper()
	return o.finish(o.start(cmd), code)
}

func grantplan(line string) *exec.Cmd { return exec.Command("grantplan", strings.Fields(line)...) }

// await waits until something has happened. The limit is only there to end a test that would hang.
func (o office) await(what string, happened func() bool) {
	o.Helper()
	for limit := time.Now().Add(2 * time.Minute); !happened(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(limit) {
			o.Fatal("still waiting for " + what)
		}
	}
}

func (o office) awaitFile(name string) {
	o.Helper()
	o.await(name, func() bool { return o.exists(name) })
}

func (o office) awaitLog(p *process, text string) {
	o.Helper()
	o.await(text, func() bool { return strings.Contains(p.said(), text) })
}

func (o office) wantContent(name string, want []byte) {
	o.Helper()
	if !bytes.Equal(o.read(name), want) {
		o.Fatalf("%s is not what it should be", name)
	}
}

func (o office) wantSaid(log, text string) {
	o.Helper()
	if !strings.Contains(log, text) {
		o.Errorf("the log lacks %q:\n%s", text, log)
	}
}

// files returns the names of all files under a folder.
func (o office) files(folder string) (names []string) {
	o.Helper()
	o.must(fs.WalkDir(os.DirFS(o.path(folder)), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			names = append(names, name)
		}
		return err
	}))
	return names
}

// unprivileged returns a command that permissions apply to: root's would run as nobody.
func (o office) unprivileged(line string) *exec.Cmd {
	cmd := grantplan(line)
	if os.Getuid() != 0 {
		return cmd
	}
	program, err := os.ReadFile(cmd.Path)
	o.must(err)
	cmd.Path = o.path("grantplan")
	syscall.ForkLock.RLock() // a process forked meanwhile would hold the file open, and keep it from being run
	err = os.WriteFile(cmd.Path, program, 0o755)
	syscall.ForkLock.RUnlock()
	o.must(errors.Join(err, os.Chmod(filepath.Dir(o.dir), 0o755), os.Chmod(o.dir, 0o755)))
	cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 65534, Gid: 65534}}
	return cmd
}

func (o office) protect(folder string) (restore func()) {
	o.must(os.Chmod(o.path(folder), 0o555))
	restore = func() { o.must(os.Chmod(o.path(folder), 0o777)) }
	o.Cleanup(restore)
	return restore
}

//go:build unix

package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/gofrs/flock"
	"golang.org/x/sys/unix"

	"grantplan/internal/dev/booktest"
	"grantplan/internal/dev/long"
)

const (
	nightly = "batch in -o out --stability 1"
	labPlan = "out/lab.plan.xlsx"
)

// secondNight plans the lab and then changes it. It returns the plan that is there, and the one that is due.
func (o office) secondNight() (old, due []byte) {
	o.Helper()
	o.putLab("in/lab.xlsx", "0.5")
	o.run(0, grantplan(nightly))
	o.putLab("in/lab.xlsx", "0.6")
	o.must(os.CopyFS(o.path("undisturbed"), os.DirFS(o.path("out"))))
	o.run(0, grantplan("batch in -o undisturbed --stability 1"))
	return o.read(labPlan), o.read("undisturbed/lab.plan.xlsx")
}

// wantRecovery runs a batch, which must leave the outbox just as an undisturbed run did.
func (o office) wantRecovery(old, due []byte) {
	o.Helper()
	o.run(0, grantplan(nightly))
	o.wantContent(labPlan, due)
	if got, want := fmt.Sprint(o.files("out")), fmt.Sprint(o.files("undisturbed")); got != want {
		o.Fatalf("the outbox holds %s, want %s", got, want)
	}
	o.wantContent("out/history/"+o.files("out/history")[0], old)
}

func TestKillAtAnyMoment(t *testing.T) {
	long.Only(t)
	o := newOffice(t)
	old, due := o.secondNight()
	o.must(os.CopyFS(o.path("saved"), os.DirFS(o.path("out"))))

	// The notice appears as work on the workbook begins. Kills follow it later and later, until one comes too late.
	for delay, late := time.Duration(0), false; !late; delay += delay/4 + 500*time.Microsecond {
		o.must(os.RemoveAll(o.path("out")))
		o.must(os.CopyFS(o.path("out"), os.DirFS(o.path("saved"))))
		p := o.start(grantplan(nightly))
		o.await("work to begin", func() bool { return o.exists("out/lab.plan.OUT-OF-DATE.txt") || p.said() != "" })
		time.Sleep(delay)
		p.kill()
		late = p.ProcessState.Exited()

		if !bytes.Equal(o.read(labPlan), due) {
			o.wantContent(labPlan, old)
			if !o.exists("out/lab.plan.OUT-OF-DATE.txt") {
				t.Fatalf("killed after %v, the old plan passes for current", delay)
			}
		}
		o.wantRecovery(old, due)
	}
}

func TestRunsAtOnce(t *testing.T) {
	o := newOffice(t)
	old, due := o.secondNight()
	var runs []*process
	for range 4 {
		runs = append(runs, o.start(grantplan(nightly)))
	}
	var log string
	for _, p := range runs {
		log += o.finish(p, 0)
	}
	if n := strings.Count(log, "skipped=false"); n != 1 {
		t.Errorf("%d runs planned the workbook, want 1:\n%s", n, log)
	}
	o.wantRecovery(old, due)
}

func TestLockedOutbox(t *testing.T) {
	o := newOffice(t)
	old, due := o.secondNight()
	lock := flock.New(o.path("out/.grantplan/lock"))
	o.must(lock.Lock())
	o.wantSaid(o.run(1, grantplan(nightly+" --wait 10ms")), "another run is still working")

	p := o.start(grantplan(nightly))
	o.awaitLog(p, "Waiting for another run")
	o.must(p.Process.Signal(syscall.SIGTERM))
	o.finish(p, 5)
	o.wantContent(labPlan, old)

	o.must(lock.Close())
	o.wantRecovery(old, due)
}

func TestPlanOpenInExcel(t *testing.T) {
	o := newOffice(t)
	old, due := o.secondNight()
	o.write("out/~$lab.plan.xlsx", nil)
	o.wantSaid(o.run(1, grantplan(nightly)), "open in another program")
	o.wantContent(labPlan, old)
	o.wantSaid(string(o.read("out/lab.plan.OUT-OF-DATE.txt")), "open in another program")

	o.must(os.Remove(o.path("out/~$lab.plan.xlsx")))
	o.wantRecovery(old, due)
}

// A limit on the size of files makes writes fail part way, as a full disk does, and needs no privileges.
func TestFullDisk(t *testing.T) {
	o := newOffice(t)
	old, due := o.secondNight()
	cramped := func(size int, line string) *exec.Cmd {
		return exec.Command("sh", "-c", fmt.Sprintf("ulimit -f %d; exec grantplan %s", size/1024, line))
	}
	o.run(1, cramped(0, nightly))
	o.wantContent(labPlan, old)
	o.wantSaid(o.run(1, cramped(4096, "plan in/lab.xlsx -o "+labPlan)), "cannot write "+labPlan)
	o.wantContent(labPlan, old)

	// With the previous plan pinned by a run that got further, it is the new plan itself that does not fit.
	o.write("out/~$lab.plan.xlsx", nil)
	o.run(1, grantplan(nightly))
	o.must(os.Remove(o.path("out/~$lab.plan.xlsx")))
	o.wantSaid(o.run(1, cramped(4096, nightly)), labPlan+": file too large")
	o.wantContent(labPlan, old)
	o.wantRecovery(old, due)
}

func TestUnwritableOutbox(t *testing.T) {
	o := newOffice(t)
	old, due := o.secondNight()
	restore := o.protect("out")
	o.wantSaid(o.run(1, o.unprivileged(nightly)), "permission denied")
	o.wantContent(labPlan, old)
	restore()
	o.wantRecovery(old, due)
}

func TestReadOnlyInbox(t *testing.T) {
	o := newOffice(t)
	o.putLab("in/lab.xlsx", "0.5")
	o.putLab("in/bad.xlsx", "lots")
	o.must(errors.Join(os.Mkdir(o.path("out"), 0o777), os.Chmod(o.path("out"), 0o777)))
	o.protect("in")
	o.wantSaid(o.run(3, o.unprivileged("plan in/bad.xlsx")), "Targets!C2")
	o.run(3, o.unprivileged("batch in -o out"))
	if !o.exists(labPlan) || !o.exists("out/bad.problems.xlsx") {
		t.Errorf("the outbox holds %s", o.files("out"))
	}
}

func TestWatch(t *testing.T) {
	o := newOffice(t)
	o.putLab("whole.xlsx", "0.5")
	whole := o.read("whole.xlsx")
	p := o.start(grantplan("watch in --settle 20ms --poll 1h")) // so only notifications can wake it
	o.awaitLog(p, "Watching")

	o.write("in/~$lab.xlsx", []byte("lock"))
	o.write("in/lab.xlsx", whole)
	o.awaitLog(p, "input=lab.xlsx status=optimal")
	first := o.read("in/lab.plan.xlsx")

	// A plan that is open is replaced as soon as it is closed.
	o.write("in/~$lab.plan.xlsx", nil)
	o.putLab("changed.xlsx", "0.6")
	o.must(os.Rename(o.path("changed.xlsx"), o.path("in/lab.xlsx")))
	o.awaitLog(p, "open in another program")
	o.wantContent("in/lab.plan.xlsx", first)
	o.must(os.Remove(o.path("in/~$lab.plan.xlsx")))
	o.await("the new plan", func() bool { return strings.Count(p.said(), "status=optimal") == 2 })

	o.must(p.Process.Signal(syscall.SIGTERM))
	log := o.finish(p, 0)
	if strings.Contains(log, "input=lab.plan") || strings.Contains(log, "input=~") {
		t.Errorf("it took a result or a lock file for input:\n%s", log)
	}
	o.wantContent("in/history/"+o.files("in/history")[0], first)
}

func TestWatchWaitsOutASlowCopy(t *testing.T) {
	o := newOffice(t)
	o.putLab("in/a.xlsx", "0.5")
	whole := o.read("in/a.xlsx")
	o.write("in/slow.xlsx", whole[:len(whole)/2])
	p := o.start(grantplan("watch in -o out --settle 1s"))
	o.awaitFile("out/a.plan.xlsx") // by now the half has been still for as long as the whole
	o.write("in/slow.xlsx", whole)
	o.awaitFile("out/slow.plan.xlsx")
	o.must(p.Process.Signal(os.Interrupt))
	if log := o.finish(p, 0); strings.Contains(log, "invalid") {
		t.Errorf("it read half a file:\n%s", log)
	}
}

func TestWatchWaitsForAHalfCopiedExport(t *testing.T) {
	const start, rest = "User,Project,Date,Hours\nAda,ORBIT,2027-01-04,4", "0\nBen,ORBIT,2027-01-04,20\n"
	o := newOffice(t)
	o.putLab("in/a.xlsx", "0.5")
	o.putLab("in/lab.xlsx", "0.5")
	o.write("in/lab.actuals.csv", []byte(start))
	p := o.start(grantplan("watch in -o out --settle 1s --plan-from 2027-02"))
	o.awaitFile("out/grantplan-summary.txt") // by now the half has been still for as long as a.xlsx
	if o.exists(labPlan) {
		t.Error("it planned with half an export")
	}
	o.write("in/lab.actuals.csv", []byte(start+rest))
	o.awaitLog(p, "input=lab.xlsx")
	o.must(p.Process.Signal(syscall.SIGTERM))
	o.finish(p, 0)
	o.wantSaid(string(o.read("out/grantplan-summary.txt")), "60 hours read")
}

func TestWatchPlansAgainForEachKindOfExport(t *testing.T) {
	o := newOffice(t)
	o.putLab("in/lab.xlsx", "0.5")
	p := o.start(grantplan("watch in -o out --settle 20ms --plan-from 2027-02"))
	o.awaitFile(labPlan)
	var rows string
	for _, row := range []string{"User,Project,Date,Hours", "Ben,ORBIT,2027-01-29,7:30"} {
		cells := strings.ReplaceAll(row, ",", "</p></table-cell><table-cell><p>")
		rows += "<table-row><table-cell><p>" + cells + "</p></table-cell></table-row>"
	}
	ods := booktest.Parts{"mimetype": "application/vnd.oasis.opendocument.spreadsheet",
		"content.xml": `<document-content><body><spreadsheet><table name="Report">` + rows +
			`</table></spreadsheet></body></document-content>`}
	for _, export := range []struct{ name, content, want string }{
		{"lab.actuals.txt", "User\tProject\tDate\tHours\r\nAda\tORBIT\t2027-01-29\t4,5\r\n", "4.5 hours read"},
		{"lab.actuals.ods", string(ods.Zip()), "7.5 hours read"},
	} {
		o.write("in/"+export.name, []byte(export.content))
		o.await(export.want, func() bool {
			summary, _ := os.ReadFile(o.path("out/grantplan-summary.txt")) // which may not be there yet
			return strings.Contains(string(summary), export.want)
		})
	}
	o.must(p.Process.Signal(syscall.SIGTERM))
	o.finish(p, 0)
}

// Changing the target of a link is not announced in the link's folder, just as a change on a network share is not.
func TestWatchPolls(t *testing.T) {
	o := newOffice(t)
	o.putLab("remote.xlsx", "0.5")
	o.must(os.Symlink("../remote.xlsx", o.path("in/lab.xlsx")))
	p := o.start(grantplan("watch in -o out --settle 20ms --poll 20ms"))
	o.awaitLog(p, "status=optimal")
	o.putLab("remote.xlsx", "lots")
	o.awaitFile("out/lab.problems.xlsx")

	// A share that goes away and comes back is outlasted.
	o.must(os.Rename(o.path("in"), o.path("away")))
	o.awaitLog(p, "Still watching")
	o.putLab("away/new.xlsx", "0.5")
	o.must(os.Rename(o.path("away"), o.path("in")))
	o.awaitFile("out/new.plan.xlsx")
}

// The input is a pipe that nobody writes to, so the run is sure to be under way when the signal comes.
func TestInterrupt(t *testing.T) {
	o := newOffice(t)
	o.write("out.xlsx", []byte("earlier"))
	o.must(unix.Mkfifo(o.path("stuck.xlsx"), 0o600))
	p := o.start(grantplan("plan stuck.xlsx -o out.xlsx --json out.json"))
	pipe, err := os.OpenFile(o.path("stuck.xlsx"), os.O_WRONLY, 0)
	o.must(err)
	defer pipe.Close()

	o.must(p.Process.Signal(os.Interrupt))
	o.finish(p, 5)
	o.wantContent("out.xlsx", []byte("earlier"))
	o.wantSaid(string(o.read("out.json")), `"status": "stopped"`)
}

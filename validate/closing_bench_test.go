package validate_test

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"grantplan/internal/dev/booktest"
	"grantplan/validate"
	"grantplan/xlsx"
)

// BenchmarkExport books five years of a Clockify export from the disk: 2,500 entries for each person, who is on three
// projects. Its MB-from-OS is all the memory that the process has ever asked for, so run one size at a time for that.
func BenchmarkExport(b *testing.B) {
	for _, count := range []int{250_000, 1_000_000, 4_000_000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			path := filepath.Join(b.TempDir(), "clockify.csv")
			book := writeExport(b, path, count)
			o := validate.Options{Exports: []validate.Export{
				{Name: path, Open: func() (io.ReadCloser, error) { return os.Open(path) }},
			}}
			for b.Loop() {
				if p, d := o.Portfolio(xlsx.Load(book)); p == nil || p.Sources[0].Entries != count {
					b.Fatal(d.Text(5))
				}
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.Sys>>20), "MB-from-OS")
		})
	}
}

// writeExport returns the workbook that goes with the export.
func writeExport(b *testing.B, path string, count int) []byte {
	const entriesEach, months = 2500, 60
	people := count / entriesEach
	var staff, grants, packages strings.Builder
	for i := range people {
		fmt.Fprintf(&staff, "Researcher Núm. %d | 40 | 140\n", i)
		fmt.Fprintf(&grants, "GRANT-%d | 9000000 | 2027-01\n", i)
		fmt.Fprintf(&packages, "GRANT-%d | WP1 | M1 | M72 | 900 | | Researcher Núm. %[1]d\n", i)
		fmt.Fprintf(&packages, "GRANT-%d | WP2 | M1 | M72 | 900 | | Researcher Núm. %[1]d\n", i)
	}
	file, err := os.Create(path)
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	w, random := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 1))
	fmt.Fprintln(w, "Project,Client,Description,Task,User,Group,Email,Tags,Billable,Start Date,Start Time,End Date,"+
		"End Time,Duration (h),Duration (decimal),Billable Rate (EUR),Billable Amount (EUR)")
	for i := range count {
		who, m, seconds := i%people, i*months/count, 600+random.IntN(4*3600)
		day := fmt.Sprintf("%02d/%02d/%d", m%12+1, 1+random.IntN(28), 2027+m/12)
		fmt.Fprintf(w, `"GRANT-%d","Institute","field notes, page %d","WP%d","Researcher Núm. %d","","r%[4]d@example.org",`+
			`"","Yes","%s","09:00:00 AM","%[5]s","01:00:00 PM","%02d:%02d:%02d","%.2f","0.00","0.00"`+"\n",
			(who+random.IntN(3))%people, i, 1+random.IntN(2), who, day, seconds/3600, seconds/60%60, seconds%60,
			float64(seconds)/3600)
	}
	if err := w.Flush(); err != nil {
		b.Fatal(err)
	}
	return booktest.Book(researchers+staff.String(), projects+grants.String(), work+packages.String(),
		settings+"Plan from | 2032-01")
}

package report_test

import (
	"io"
	"testing"

	"github.com/xuri/excelize/v2"

	"grantplan/internal/dev/generate"
	"grantplan/portfolio"
	"grantplan/report"
)

// paperPlan is a portfolio in the paper's style, with each work package spread over its team and months. The figures
// all differ, which makes them the slowest to print and compress.
func paperPlan(projects int) (in report.Input, figures int) {
	p := generate.Paper(projects, 1)
	var plan portfolio.Plan
	for id, w := range p.Packages {
		for _, who := range w.Team {
			line := portfolio.Line{Package: portfolio.PackageID(id), Researcher: who, First: w.Months.First}
			for range w.Months.Len() {
				figures++
				line.Hours = append(line.Hours, w.Hours/float64(len(w.Team)*w.Months.Len())*(1+float64(figures%997)/9973))
			}
			plan.Lines = append(plan.Lines, line)
		}
	}
	return report.Input{Portfolio: p, Result: &portfolio.Result{Status: portfolio.Optimal, Plan: plan}}, figures
}

// A meter counts the bytes written to it.
type meter int

func (m *meter) Write(p []byte) (int, error) {
	*m += meter(len(p))
	return len(p), nil
}

func eachSize(b *testing.B, write func(w io.Writer, in report.Input) error) {
	for _, size := range []struct {
		name     string
		projects int
	}{{"6", 6}, {"100", 100}, {"1000", 1000}} {
		b.Run(size.name, func(b *testing.B) {
			in, figures := paperPlan(size.projects)
			var written meter
			for b.Loop() {
				written = 0
				if err := write(&written, in); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(figures), "figures")
			b.ReportMetric(float64(written)/1e6, "MB")
		})
	}
}

func BenchmarkWorkbook(b *testing.B) {
	eachSize(b, func(w io.Writer, in report.Input) error { return report.New(in).Workbook(w) })
}

func BenchmarkCSV(b *testing.B) {
	eachSize(b, func(w io.Writer, in report.Input) error { return report.New(in).CSV(w) })
}

// BenchmarkBareCells is the yardstick for BenchmarkWorkbook: the plan's hours alone, twelve to a row, with no names,
// styles or other sheets, streamed through excelize as it comes.
func BenchmarkBareCells(b *testing.B) {
	eachSize(b, func(w io.Writer, in report.Input) error {
		f := excelize.NewFile()
		defer f.Close()
		stream, err := f.NewStreamWriter("Sheet1")
		if err != nil {
			return err
		}
		row, number := make([]any, 0, 12), 0
		for _, line := range in.Result.Plan.Lines {
			for _, hours := range line.Hours {
				row = append(row, hours)
				if len(row) == cap(row) {
					number++
					cell, _ := excelize.CoordinatesToCellName(1, number)
					if err := stream.SetRow(cell, row); err != nil {
						return err
					}
					row = row[:0]
				}
			}
		}
		if err := stream.Flush(); err != nil {
			return err
		}
		return f.Write(w)
	})
}

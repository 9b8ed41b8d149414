package formulate_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"grantplan/formulate"
	"grantplan/report"
	"grantplan/templates"
	"grantplan/validate"
	"grantplan/xlsx"
)

// From an input workbook to a result workbook, by the steps that "grantplan plan" takes.
func ExamplePlan() {
	var input bytes.Buffer // the made-up institute; xlsx.Open reads a file instead
	if err := templates.Plan(&input, true); err != nil {
		log.Fatal(err)
	}
	book := xlsx.Load(input.Bytes())

	p, diagnostics := validate.Portfolio(book)
	if diagnostics.HasErrors() {
		log.Fatal(diagnostics.List())
	}
	result, err := formulate.Plan(context.Background(), p, formulate.Options{Explain: true})
	if err != nil {
		log.Fatal(err)
	}

	var output bytes.Buffer // or a file
	stamp := xlsx.Stamp{Input: "example.xlsx", SHA256: book.Digest()}
	if err := report.New(report.Input{Portfolio: p, Result: result, Stamp: stamp}).Workbook(&output); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s, in steps of %v hours\n", result.Status, result.Rounding.Step)
	// Output: feasible, in steps of 0.5 hours
}

// Package xlsx turns a workbook as people really keep it into typed rows that know their cells, with a diagnostic for
// everything that cannot be read for sure: see [Open] and [Decode]. [WriteProblems] shows those diagnostics in a copy
// of the workbook. The package knows nothing of optimisation.
//
// It also lends its name to the kit that results are written with: see [Writer] and [CSV].
package xlsx

// Package phrase puts a ledger's hours, money and months into words, the same way in every sentence of a report.
package phrase

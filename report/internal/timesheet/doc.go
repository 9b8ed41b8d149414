// Package timesheet writes the pages to print and sign: timesheets, and declarations of days.
package timesheet

// Package summary writes the sheets Summary, Warnings and About.
package summary

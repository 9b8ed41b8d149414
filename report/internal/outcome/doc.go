// Package outcome says how planning went: what a plan achieves or, if there is no valid one, why not and what to
// change in the input.
package outcome

// Package advice writes the sheets and the sentences on what limits a valid plan and what could go wrong with it:
// Bottlenecks, Off target and Risks.
package advice

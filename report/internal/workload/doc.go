// Package workload writes the sheets on who works on what: Plan, By researcher, Load, By project, Work packages
// and Charts.
package workload

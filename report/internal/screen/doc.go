// Package screen fills in the bars, timelines and tables of package overview, which grantplan's own page draws.
package screen

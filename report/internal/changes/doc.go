// Package changes compares a plan with the previous one: which hours moved, what changed in the input, and how the
// closed months differ from what was planned for them.
package changes

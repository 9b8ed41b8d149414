// Package speed has the benchmark that times whole runs of the program against those of a release.
// docs/design/performance.md says how to run it and read it.
package speed

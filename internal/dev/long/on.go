//go:build long

package long

// On says whether long tests are on.
const On = true

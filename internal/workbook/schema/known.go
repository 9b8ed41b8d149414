package schema

import (
	"reflect"
	"slices"
	"sync"
)

var registry struct {
	sync.Mutex
	sheets []Sheet
}

// Register makes the sheets of the declaration T known to readers of the others. A header that means something to one
// planner is then not passed over in silence by another.
func Register[T any]() {
	registry.Lock()
	defer registry.Unlock()
	registry.sheets = append(registry.sheets, Of(reflect.TypeFor[T]())...)
}

// Registered returns the sheets of all registered declarations.
func Registered() []Sheet {
	registry.Lock()
	defer registry.Unlock()
	return slices.Clip(registry.sheets)
}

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
// planner is then not passed over in silence by another. What needs a setting is left out, as it may be the owner's
// own.
func Register[T any]() {
	registry.Lock()
	defer registry.Unlock()
	registry.sheets = append(registry.sheets, WithoutSetting(Of(reflect.TypeFor[T]())).Sheets...)
}

// Registered returns the sheets of all registered declarations.
func Registered() []Sheet {
	registry.Lock()
	defer registry.Unlock()
	return slices.Clip(registry.sheets)
}

package snapshot

import "testing"

func TestADefaultWeightThatMovesIsNoChange(t *testing.T) {
	for _, c := range []struct {
		name, before, after string
		same                bool
	}{
		{"the default follows pay", "4e-06" + defaultMark, "3.9e-06" + defaultMark, true},
		{"an unmarked default of the first releases", "7.61843126735e-06", "7.5e-06" + defaultMark, true},
		{"typed, and by chance the default at first", "4e-06" + defaultMark, "4e-06", true},
		{"a typed weight is cleared", "0.00001", "4e-06" + defaultMark, false},
		{"a weight is typed", "4e-06" + defaultMark, "1e-05", false},
		{"a typed weight is changed", "1e-05", "2e-05", false},
	} {
		record := func(weight string) Snapshot {
			return Snapshot{{Key{Sheet: settingsSheet}, []Figure{{underspendName, weight}}}}
		}
		if found := Diff(record(c.before), record(c.after)); (len(found) == 0) != c.same {
			t.Errorf("%s: the differences are %v", c.name, found)
		}
	}
}

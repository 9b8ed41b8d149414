package timesheet

import (
	"fmt"
	"hash/maphash"
	"slices"

	"grantplan/internal/words"
	"grantplan/xlsx"
)

// hashOf stands for all the fields of a row. It is 0 for one without a start time: equal rows may then be two stints.
func (e *entries) hashOf(r row) uint64 {
	if r.field(e.column(startTime)) == "" {
		return 0
	}
	e.key = e.key[:0]
	for _, field := range r.fields {
		e.key = append(append(e.key, field...), 0)
	}
	return maphash.Bytes(e.seed, e.key)
}

// warnOfRepeats tells of entries that are there twice, as they are where two exports were pasted into one file.
func (e *entries) warnOfRepeats() {
	hashes := make([]uint64, 0, e.count)
	for x := range e.all {
		if x.hash != 0 {
			hashes = append(hashes, x.hash)
		}
	}
	slices.Sort(hashes)
	count, firstLines := 0, map[uint64]int32{} // of what is repeated; 0 until it is met
	for i := 1; i < len(hashes); i++ {
		if hashes[i] == hashes[i-1] {
			count, firstLines[hashes[i]] = count+1, 0
		}
	}
	for x := range e.all {
		if first, isRepeated := firstLines[x.hash]; isRepeated && first == 0 {
			firstLines[x.hash] = x.line
		} else if isRepeated {
			e.problems.AddWarning(xlsx.CodeDuplicate, e.at(int(x.line), 0),
				fmt.Sprintf("This entry is the same as that at %s, down to its start time. In all, %s %s so repeated, and counted.",
					e.at(int(first), 0), words.Count(count, "entry"), words.Agree(count, "is", "are")),
				"If two exports were put into one file, give them as two files: what they share then counts once.")
			return
		}
	}
}

package dropfolder

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"slices"
	"time"

	"grantplan/internal/app/atomicfile"
	"grantplan/internal/app/job"
)

// stateFormat is the version of the state file. Adding a field does not change it; changing a field's meaning does,
// and then readState must go on reading every earlier version.
const stateFormat = 1

// A state is what an outbox remembers from run to run. Losing it costs a replanning, and nothing more.
type state struct {
	Format    int                `json:"format"`
	Workbooks map[string]*record `json:"workbooks"` // by input.key
}

// A record is what is known of one workbook.
type record struct {
	Last     attempt `json:"last"`
	Plan     attempt `json:"plan,omitzero"`             // the last one that gave a valid plan
	Problems string  `json:"problems_sha256,omitempty"` // of the problems workbook as it was written
}

// An attempt is one try at planning a workbook.
type attempt struct {
	Fingerprint string     `json:"fingerprint"` // of the workbook, the settings and the program
	Status      job.Status `json:"status"`
	Time        time.Time  `json:"time"`
	Message     string     `json:"message"`
	Details     []string   `json:"details,omitempty"`       // the first errors and warnings
	Warnings    int        `json:"warnings,omitempty"`      // that need attention although there is a plan
	Output      string     `json:"output_sha256,omitempty"` // of the workbook that it gave, if any
	Packs       string     `json:"packs,omitempty"`         // the folder in which packs were wanted
	Packed      bool       `json:"packed,omitempty"`        // it gave some, as a companion does not
}

// running is the status of an attempt that has begun. If a run finds it, the run before was killed.
const running job.Status = "running"

var errDamagedState = errors.New("damaged state")

// readState returns an empty state where there is none yet, and also along with errDamagedState.
func readState(path string) (*state, error) {
	empty := &state{Format: stateFormat, Workbooks: map[string]*record{}}
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return empty, nil
	} else if err != nil {
		return nil, job.ReadError(path, err)
	}

	var s state
	err = json.Unmarshal(data, &s) // fills in Format even where other fields do not fit
	switch {
	case s.Format > stateFormat:
		return nil, fmt.Errorf("%s has format %d, from a newer grantplan; use that one, or another outbox", path, s.Format)
	case err != nil || s.Format < 1 || s.Workbooks == nil,
		slices.Contains(slices.Collect(maps.Values(s.Workbooks)), nil):
		return empty, errDamagedState
	}
	return &s, nil
}

func (s *state) write(path string) error {
	return atomicfile.Write(path, func(w io.Writer) error { return job.EncodeJSON(w, s) })
}

func (s *state) record(in input) *record {
	if s.Workbooks[in.key()] == nil {
		s.Workbooks[in.key()] = &record{}
	}
	return s.Workbooks[in.key()]
}

// inSafeOrder moves to the end any workbook that a run died on, perhaps for want of memory, so that it cannot keep
// the others from being planned night after night.
func (s *state) inSafeOrder(inputs []input) []input {
	var safe, suspect []input
	for _, in := range inputs {
		if r := s.Workbooks[in.key()]; r != nil && r.Last.Status == running {
			suspect = append(suspect, in)
		} else {
			safe = append(safe, in)
		}
	}
	return slices.Concat(safe, suspect)
}

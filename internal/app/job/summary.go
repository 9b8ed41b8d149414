package job

import (
	"encoding/json"
	"io"
	"time"

	"grantplan/xlsx"
)

type seconds struct {
	Read  stopwatch `json:"read"`
	Solve stopwatch `json:"solve"`
	Write stopwatch `json:"write"`
}

// A stopwatch adds up seconds.
type stopwatch float64

func (s *stopwatch) add(since time.Time) { *s += stopwatch(time.Since(since).Seconds()) }

// A Verdict is the part of the JSON that every job has, solved or not.
type Verdict struct {
	Status      Status            `json:"status"`
	Message     string            `json:"message"`
	Planner     string            `json:"planner,omitempty"`
	Diagnostics []xlsx.Diagnostic `json:"diagnostics"`
	Seconds     seconds           `json:"seconds"`
}

// Verdict returns where the job stands.
func (j *Job) Verdict() Verdict {
	diagnostics := append([]xlsx.Diagnostic{}, j.Diagnostics.List()...) // [] in the JSON, never null
	return Verdict{j.Status(), j.Message(), j.Planner.Name, diagnostics, j.seconds}
}

// Wrote records that the time since start went into writing the results.
func (j *Job) Wrote(start time.Time) { j.seconds.Write.add(start) }

// WriteJSON writes what --json holds: the verdict, and the fields of the planner's own summary.
func (j *Job) WriteJSON(w io.Writer) error {
	fields := map[string]json.RawMessage{}
	if j.Outcome != nil && j.Outcome.Summary != nil {
		if err := merge(fields, j.Outcome.Summary); err != nil {
			return err
		}
	}
	if err := merge(fields, j.Verdict()); err != nil {
		return err
	}
	return EncodeJSON(w, fields)
}

// merge adds the fields of object to fields.
func merge(fields map[string]json.RawMessage, object any) error {
	data, err := json.Marshal(object)
	if err != nil {
		return err
	}
	return json.Unmarshal(data, &fields)
}

// EncodeJSON writes value as JSON that a person can read too.
func EncodeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

package layout

import (
	"encoding/csv"
	"errors"
	"io"
	"math"
	"strings"
	"testing"
)

// throughCSV returns a text as a script reads it back.
func throughCSV(t *testing.T, text string) string {
	t.Helper()
	var file strings.Builder
	out := NewCSV(&file, "n", "text")
	out.Int(1).Text(text).End()
	if err := out.Flush(); err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(file.String())).ReadAll()
	if err != nil || len(rows) != 2 {
		t.Fatalf("%q gives %q: %v", text, rows, err)
	}
	return rows[1][1]
}

func TestCSVGuardsOnlyWhatWouldRun(t *testing.T) {
	for _, safe := range []string{
		"", "A/CONTRACT 1", "Núria Solà", "Smith, J.", `the "lab"`, "a=b", "x-ray", "-", "-5", "+49", "'t Hooft", "A; B",
	} {
		if got := throughCSV(t, safe); got != safe {
			t.Errorf("%q came back as %q", safe, got)
		}
	}
	for text, want := range map[string]string{
		"=SUM(A1)": "'=SUM(A1)", "+49 lab": "'+49 lab", "-2+3": "'-2+3", "@x": "'@x", " =1": "' =1",
		"a;=1+1": "a;'=1+1", "a\n@x": "a\n'@x",
	} {
		if got := throughCSV(t, text); got != want {
			t.Errorf("%q came back as %q, want %q", text, got, want)
		}
	}
}

func FuzzCSVText(f *testing.F) {
	f.Add("a;=1,\"b\"\n+x")
	f.Fuzz(func(t *testing.T, text string) {
		got := throughCSV(t, text)
		bare := strings.NewReplacer("'", "", "\r", "") // the reader drops a return before a line feed
		if wouldRun(got) || bare.Replace(got) != bare.Replace(text) {
			t.Errorf("%q came back as %q", text, got)
		}
	})
}

func TestCSVNumbers(t *testing.T) {
	var file strings.Builder
	out := NewCSV(&file, "a")
	out.Num(1e-7).Num(100.0/3).Num(math.NaN()).Fixed(52.5, 2).Int(-3).End()
	if want := "\uFEFFa\n0.0000001,33.333333333333336,,52.50,-3\n"; out.Flush() != nil || file.String() != want {
		t.Errorf("got %q, want %q", file.String(), want)
	}
}

func TestCSVKeepsItsFirstError(t *testing.T) {
	closed, pipe := io.Pipe()
	closed.Close()
	out := NewCSV(pipe, "a")
	out.Text(strings.Repeat("x", 1<<17)).End()
	if err := out.Flush(); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

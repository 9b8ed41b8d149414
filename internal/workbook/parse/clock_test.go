package parse

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"
)

func TestReadLength(t *testing.T) {
	for _, text := range []string{
		"1.5", "1,5", "1:30", "01:30:00", "1:30:00.000", "01:30 h", "1:30h", "1h 30m", "1h30", "1h30min", "1 hr, 30 mins",
		"1 hour and 30 minutes", "90 min", "90m", "5400s", "1,5 Std.", "1.5h", "1 Std. 30 Min.", "PT1H30M", "1h 29m 60s",
	} {
		for sign, want := range map[string]float64{"": 1.5, "-": -1.5} {
			if got, ok := ReadLength(sign+text, 1); !ok || math.Abs(got-want) > 1e-12 {
				t.Errorf("%q gives %v, %v", sign+text, got, ok)
			}
		}
	}
	for _, text := range []string{
		"", "h", "1d", "1d 2h", "30m 1h", "1h 5", "1h 75", "1:5", "1:30 min", "1:30 PM", "8 €", "5%",
	} {
		if got, ok := ReadLength(text, 1); ok {
			t.Errorf("%q gives %v", text, got)
		}
	}
}

func FuzzLength(f *testing.F) {
	f.Add(uint16(90), "1h 30m")
	f.Fuzz(func(t *testing.T, minutes uint16, text string) {
		for _, layout := range []string{"%d:%02d", "%d:%02d:00 h", "%dh %dm", "%dh%02d", "PT%dH%dM"} {
			written := fmt.Sprintf(layout, minutes/60, minutes%60)
			if got, ok := ReadLength(written, 1); !ok || math.Abs(got*60-float64(minutes)) > 1e-6 {
				t.Errorf("%q gives %v hours", written, got)
			}
		}
		if hours, ok := ReadLength(text, 1); ok && (math.IsNaN(hours) || !strings.ContainsAny(text, "0123456789")) {
			t.Errorf("%q gives %v hours", text, hours)
		}
	})
}

func FuzzMoment(f *testing.F) {
	f.Add(uint32(1_800_000_000), int8(4), "1/31/2027 9:00 PM")
	f.Fuzz(func(t *testing.T, unix uint32, quarters int8, text string) {
		offset := int(quarters) % 56 * 15 * 60
		at := time.Unix(int64(unix), 0).In(time.FixedZone("", offset))
		want := Moment{Date: at.Format(time.DateOnly), Clock: int32(at.Hour()*3600 + at.Minute()*60 + at.Second())}
		if written := at.Format("2006-01-02 3:04:05 PM"); ReadMoment(written) != want {
			t.Errorf("%q gives %+v", written, ReadMoment(written))
		}
		want.Offset, want.HasZone = int32(offset), true
		if written := at.Format(time.RFC3339); ReadMoment(written) != want {
			t.Errorf("%q gives %+v", written, ReadMoment(written))
		}
		if m := ReadMoment(text); !strings.HasPrefix(text, m.Date) || m.Clock != NoClock && uint32(m.Clock) > secondsPerDay {
			t.Errorf("%q gives %+v", text, m)
		}
	})
}

package cli

import (
	"strings"
	"testing"
	"time"
)

func TestBarIsDrawnLateAndThenCleared(t *testing.T) {
	var screen strings.Builder
	b := &bar{w: &screen, label: "Solving", from: time.Now().Add(time.Hour)}
	b.update(0.1)
	if screen.Len() > 0 {
		t.Errorf("drew %q at once", screen.String())
	}

	b.from = time.Time{}
	b.update(0.5)
	b.finish()
	b.update(0.9)
	lines := strings.Split(strings.TrimSuffix(screen.String(), "\r"), "\r")
	if !strings.Contains(screen.String(), "50%") || strings.TrimSpace(lines[len(lines)-1]) != "" {
		t.Errorf("drew %q, want 50%% and then a blank line", screen.String())
	}
}

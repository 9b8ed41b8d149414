package cli

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/urfave/cli/v2"
	"golang.org/x/term"
)

// messageFlags are the flags that every command takes.
func messageFlags() []cli.Flag {
	return []cli.Flag{
		&cli.BoolFlag{Name: "quiet", Aliases: []string{"q"}, Usage: "say only what needs attention",
			DisableDefaultText: true},
		&cli.StringFlag{Name: "log-format", Usage: "write messages as `FORMAT`: plain, text or json",
			DefaultText: "plain; text for batch and watch"},
	}
}

var logFormats = []string{"plain", "text", "json"}

// logFormat returns the format asked for. By default, commands that nobody watches stamp their lines with the time.
func logFormat(c *cli.Context) string {
	switch {
	case c.IsSet("log-format"):
		return c.String("log-format")
	case c.Command.Name == "batch", c.Command.Name == "watch":
		return "text"
	}
	return "plain"
}

func newLogger(c *cli.Context) (*slog.Logger, error) {
	w, quiet := c.App.ErrWriter, c.Bool("quiet")
	options := &slog.HandlerOptions{Level: logLevel(quiet)}
	switch format := logFormat(c); format {
	case "plain":
		return newPlainLogger(w, quiet), nil
	case "text":
		return slog.New(slog.NewTextHandler(w, options)), nil
	case "json":
		return slog.New(slog.NewJSONHandler(w, options)), nil
	default:
		return nil, choiceError("log-format", format, logFormats)
	}
}

func logLevel(quiet bool) slog.Level {
	if quiet {
		return slog.LevelError
	}
	return slog.LevelInfo
}

func newPlainLogger(w io.Writer, quiet bool) *slog.Logger {
	return slog.New(plainHandler{w, logLevel(quiet)})
}

// A plainHandler prints each message as it is, for a person at a terminal. Attributes only repeat it for programs.
type plainHandler struct {
	w     io.Writer
	level slog.Level
}

func (h plainHandler) Enabled(_ context.Context, level slog.Level) bool { return level >= h.level }
func (h plainHandler) WithAttrs([]slog.Attr) slog.Handler               { return h }
func (h plainHandler) WithGroup(string) slog.Handler                    { return h }

func (h plainHandler) Handle(_ context.Context, r slog.Record) error {
	_, err := fmt.Fprintln(h.w, r.Message)
	return err
}

// progress returns a function that draws a bar from 0 to 1, from any goroutine, and one that removes it.
// Nothing is drawn unless a person is watching, nor for work that is over in a moment.
func (s *session) progress(label string) (update func(done float64), finish func()) {
	terminal, ok := s.App.ErrWriter.(*os.File)
	if !ok || !term.IsTerminal(int(terminal.Fd())) || s.Bool("quiet") || logFormat(s.Context) == "json" {
		return func(float64) {}, func() {}
	}
	b := &bar{w: terminal, label: label, from: time.Now().Add(300 * time.Millisecond)}
	return b.update, b.finish
}

type bar struct {
	w     io.Writer
	label string
	from  time.Time

	mu       sync.Mutex
	drawn    *progressbar.ProgressBar
	finished bool
}

func (b *bar) update(done float64) {
	const steps = 1000
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.finished || time.Now().Before(b.from) {
		return
	}
	if b.drawn == nil {
		b.drawn = progressbar.NewOptions(steps, progressbar.OptionSetWriter(b.w),
			progressbar.OptionSetDescription(b.label), progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetWidth(30), progressbar.OptionThrottle(100*time.Millisecond))
	}
	_ = b.drawn.Set(min(max(int(done*steps), 0), steps-1)) // a full bar could no longer be cleared
}

func (b *bar) finish() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.drawn != nil && !b.finished {
		_ = b.drawn.Clear()
	}
	b.finished = true
}

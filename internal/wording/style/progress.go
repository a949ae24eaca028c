package style

import (
	"io"
	"time"

	"github.com/schollz/progressbar/v3"
)

// Progress is a bar that shows only on a terminal. It is safe for concurrent use.
type Progress struct{ bar *progressbar.ProgressBar }

// NewProgress starts a bar for a number of steps.
func NewProgress(stream io.Writer, doing string, steps int) Progress {
	if !IsTerminal(stream) || steps == 0 {
		return Progress{}
	}
	return Progress{progressbar.NewOptions(steps,
		progressbar.OptionSetWriter(stream), progressbar.OptionSetDescription(doing), progressbar.OptionShowCount(),
		progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())}
}

// Add counts steps as done.
func (p Progress) Add(steps int) {
	if p.bar != nil {
		_ = p.bar.Add(steps) // a bar that cannot be drawn is no reason to stop
	}
}

// Finish takes the bar off the screen.
func (p Progress) Finish() {
	if p.bar != nil {
		_ = p.bar.Finish()
	}
}

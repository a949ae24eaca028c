// Package callreport presents the results of calls: for a terminal, as JSON and as JUnit.
package callreport

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"pinx/emulator"
	"pinx/ie"
	"pinx/internal/network/model"
	"pinx/internal/wording/ladder"
	"pinx/internal/wording/msgtext"
	"pinx/internal/wording/style"
	"pinx/numbering"
)

// Run is the calls of one file.
type Run struct {
	File    string
	Network *model.Network
	*emulator.Report
}

// Join returns the frames of several runs as those of one, each run starting after the last.
func Join(runs []Run) *emulator.Report {
	var joined emulator.Report
	var start time.Duration
	for _, run := range runs {
		end := start
		for _, f := range run.Frames {
			moved := *f
			moved.Time += start
			joined.Frames, end = append(joined.Frames, &moved), moved.Time
		}
		start = end.Truncate(time.Second) + time.Second
	}
	return &joined
}

// Ladder returns the diagram of a call. Its times count from the call's start.
func Ladder(r *emulator.Result) *ladder.Diagram {
	d := new(ladder.Diagram)
	for _, hop := range r.Hops {
		d.Party(hop.From)
		d.Party(hop.To)
	}
	for _, f := range r.Messages {
		step := stepFor(f)
		step.At, step.From, step.To, step.Lost = f.Time-r.Start, d.Party(f.From), d.Party(f.To), f.Lost
		if f.Terminal != "" && !step.Minor {
			step.Details = append(step.Details, "by "+f.Terminal)
		}
		for _, reason := range f.Reasons {
			step.Notes = append(step.Notes, ladder.Note{Text: reason.String(), Background: reason.Background})
		}
		d.Steps = append(d.Steps, step)
	}
	return d
}

var abbreviations = strings.NewReplacer("forward", "fwd", "release", "rel", "congestion ", "cong ", "information", "info")

func stepFor(f *emulator.Frame) ladder.Step {
	if f.Signal == nil {
		return ladder.StepFor(f.Message)
	}
	step := ladder.Step{Label: f.Signal.Name, Short: abbreviations.Replace(f.Signal.Name), Minor: f.Signal.Routine}
	if f.Signal.Meaning != "" && !step.Minor {
		step.Details = []string{f.Signal.Meaning}
	}
	return step
}

// Outcome says in a few words how a call ended.
func Outcome(r *emulator.Result) string {
	switch {
	case !r.Answered:
		return "failed with " + msgtext.Cause(r.Cause)
	case r.AnsweredBy == "":
		return "answered"
	default:
		return "answered by " + r.AnsweredBy
	}
}

// WriteCall writes one call in full: its ladder, the numbers on each hop, and its outcome.
func WriteCall(page *style.Page, r *emulator.Result) {
	page.Wrap(0, style.Bold, r.Call.String())
	page.Line("")
	Ladder(r).WriteText(page)
	page.Line("")
	writeHops(page, r)
	page.Line("")
	ink := style.Red
	if r.Answered {
		ink = style.Green
	}
	page.Wrap(0, ink, Outcome(r))
}

func writeHops(page *style.Page, r *emulator.Result) {
	rows := [][]string{{"link", "", "called", "calling", "connected"}}
	diverted := slices.ContainsFunc(r.Hops, func(h *emulator.Hop) bool { return !h.Redirecting.IsZero() })
	if diverted {
		rows[0] = append(rows[0], "redirecting")
	}
	for _, hop := range r.Hops {
		called := numbering.Identity{Number: hop.Called}
		row := []string{hop.Interface, hop.Point, cell(called), cell(hop.Calling), cell(hop.Connected), cell(hop.Redirecting)}
		rows = append(rows, row[:len(rows[0])])
	}
	if page.Fits(rows) {
		page.Table(rows, true)
		return
	}
	for _, row := range rows[1:] {
		var numbers []string
		for i := 2; i < len(row); i++ {
			numbers = append(numbers, rows[0][i]+" "+row[i])
		}
		page.Wrap(0, style.Plain, fmt.Sprintf("%s (%s): %s", row[0], row[1], strings.Join(numbers, ", ")))
	}
}

func cell(id numbering.Identity) string {
	if id.IsZero() {
		return "-"
	}
	return id.String()
}

// WriteRuns writes a line for each call, what each miss wanted and got, and the
// totals. With ladders set it draws each call too.
func WriteRuns(page *style.Page, runs []Run, ladders bool) {
	for _, run := range runs {
		if len(runs) > 1 {
			page.Wrap(0, style.Bold, run.File)
		}
		for i := range run.Calls {
			r := &run.Calls[i]
			if ladders {
				WriteCall(page, r)
			}
			writeVerdict(page, run.File, r)
			if ladders {
				page.Line("")
			}
		}
	}
	page.Line("%s", Totals(runs))
}

// Totals counts the calls in words.
func Totals(runs []Run) string {
	passed, failed := count(runs)
	return fmt.Sprintf("%d passed, %d failed", passed, failed)
}

func writeVerdict(page *style.Page, file string, r *emulator.Result) {
	if r.Passed() {
		page.Line("%s  %s", page.Paint(style.Green, "pass"), page.Paint(style.Plain, r.Call.String()))
		return
	}
	page.Line("%s  %s", page.Paint(style.Red, "FAIL"), page.Paint(style.Plain, r.Call.String()))
	for _, miss := range r.Misses {
		page.Line("      %s", page.Paint(style.Plain, fmt.Sprintf("%s:%d: %s", file, miss.Line, miss)))
	}
	if refusal := lastReason(r); refusal != "" && !r.Answered {
		page.Wrap(6, style.Yellow, refusal)
	}
}

// lastReason returns why a node refused the call, if one did.
func lastReason(r *emulator.Result) string {
	for _, f := range slices.Backward(r.Messages) {
		if n := len(f.Reasons); n > 0 {
			if f.Message == nil || f.Message.Has(ie.CauseID) {
				return f.Reasons[n-1].String()
			}
			break
		}
	}
	return ""
}

func count(runs []Run) (passed, failed int) {
	for _, run := range runs {
		for i := range run.Calls {
			if run.Calls[i].Passed() {
				passed++
			} else {
				failed++
			}
		}
	}
	return passed, failed
}

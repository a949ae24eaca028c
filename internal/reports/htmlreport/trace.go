package htmlreport

import (
	"fmt"
	"io"
	"slices"

	"pinx/internal/files/spelling"
	"pinx/internal/tools/decode"
	"pinx/internal/tools/lint"
	"pinx/internal/wording/msgtext"
	"pinx/internal/wording/style"
	"pinx/internal/wording/verdict"
)

// mostCalls bounds the calls of a page. Those that went wrong have as much room again, so that none is crowded out.
const mostCalls = 5000

// An overview leads the page of a trace.
type overview struct {
	Causes   []fact `json:"causes"`
	Findings []fact `json:"findings"`
}

// Trace gathers the calls of a capture as they end.
type Trace struct {
	*Report
	tally           decode.Tally
	faults, others  int
	findings, notes []fact
	judged          string
}

// OfTrace starts the report of a capture or a pasted trace.
func OfTrace(name string) *Trace { return &Trace{Report: newReport(name)} }

var outcomeTones = map[decode.Outcome]tone{
	decode.Failed: bad, decode.Dropped: bad, decode.Unfinished: doubt, decode.Answered: good,
	decode.Busy: doubt, decode.Unanswered: doubt, decode.Cleared: neutral, decode.Rerouted: neutral,
}

// Add enters a call. Past the limit, it only counts it.
func (t *Trace) Add(call *decode.Call) {
	f, count := call.Fate, &t.others
	if f != nil {
		if t.tally.Add(f); f.Outcome().IsFault() {
			count = &t.faults
		}
	}
	if *count++; *count > mostCalls {
		return
	}
	i := &item{Title: call.Title, Status: "no call", Tone: neutral, Summary: style.Count(len(call.Ladder.Steps), "message"), order: call.Number}
	if f != nil {
		i.Title, i.Status, i.Tone = fmt.Sprintf("call %d: %s", f.Number, f.Parties()), string(f.Outcome()), outcomeTones[f.Outcome()]
		i.Summary, i.Row = f.Course(), printable([]string{fmt.Sprint("call ", f.Number), f.When(), f.Parties(), f.Course(), f.Reason(), f.Advice()})
		if f.Reason() != "" {
			i.Summary += "; " + f.Reason()
		}
		i.state("look at", f.Advice())
		i.state("when", fmt.Sprintf("%s, from frame %d", f.When(), f.Frame))
		i.state("interface", f.Interface)
		i.state("caution", f.Caveat())
		for _, finding := range f.Findings {
			i.state(string(finding.Severity), fmt.Sprintf("%s, in frame %d: %s", finding.ID, finding.Frame, finding.Text))
		}
	}
	if i.Tone != bad && (call.Oddness || f != nil && len(f.Findings) > 0) {
		i.Tone = doubt
	}
	t.addLadder(t.add(i), &call.Ladder)
}

// AddTrouble enters what is wrong with a data link.
func (t *Trace) AddTrouble(text string) {
	t.notes = append(t.notes, fact{"layer 2", spelling.Printable(text)})
}

// AddFindings enters what lint found in the whole of the trace.
func (t *Trace) AddFindings(report *lint.Report) {
	list := report.List()
	t.judged = "; " + list.Summary()
	for _, note := range report.Notes() {
		t.notes = append(t.notes, fact{"not judged", note})
	}
	for _, severity := range []verdict.Severity{verdict.Error, verdict.Warning} {
		for _, f := range list {
			if f.Severity == severity {
				text := fmt.Sprintf("%s, %s: %s", f.Kind, f.Place, f.Text)
				for _, more := range f.More {
					text += "; " + more
				}
				t.findings = append(t.findings, fact{string(severity), spelling.Printable(text)})
			}
		}
	}
}

// Write writes the page.
func (t *Trace) Write(w io.Writer) error {
	t.finish()
	return t.Report.Write(w)
}

func (t *Trace) finish() {
	t.Summary = t.tally.String() + t.judged
	if left := max(0, t.faults-mostCalls) + max(0, t.others-mostCalls); left > 0 {
		t.Summary += fmt.Sprintf("; %d are not listed, and --number narrows them down", left)
	}
	t.Data.Overview = &overview{Causes: []fact{}, Findings: append(append([]fact{}, t.notes...), t.findings...)}
	for _, c := range t.tally.Causes() {
		t.Data.Overview.Causes = append(t.Data.Overview.Causes, fact{style.Count(c.Calls, "call"), msgtext.Cause(c.Cause)})
	}
	slices.SortStableFunc(t.Data.Items, func(a, b *item) int { return a.order - b.order })
}

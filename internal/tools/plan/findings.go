package plan

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"pinx/internal/network/model"
	"pinx/internal/wording/verdict"
	"pinx/numbering"
)

// Kind is a kind of finding.
type Kind string

// The kinds. docs/plans.md says what each means.
const (
	Unreachable Kind = "unreachable"
	Loop        Kind = "loop"
	Callback    Kind = "callback"
	Ambiguous   Kind = "ambiguous"
	Leak        Kind = "leak"
	TooLong     Kind = "too-long"
	DDI         Kind = "ddi"
	Shadowed    Kind = "shadowed"
	Transit     Kind = "transit"
	CutOff      Kind = "cut-off"
)

// Example is a call that shows something, in the terms of `pinx call`.
type Example struct {
	From     string           `json:"from,omitempty"`
	Dial     numbering.Number `json:"dial,omitzero"`
	Calling  numbering.Number `json:"calling,omitzero"`
	Restrict bool             `json:"restrict,omitempty"`
	Cut      string           `json:"cut,omitempty"`
}

var plainWord = regexp.MustCompile(`^[\pL\pN_.,:/+=@-]+$`)

// Command returns the command that places the call.
func (e *Example) Command(file string) string {
	words := []string{"pinx", "call", file, "--from", e.From, "--dial", e.Dial.String()}
	if !e.Calling.IsEmpty() {
		words = append(words, "--calling", e.Calling.String())
	}
	if e.Restrict {
		words = append(words, "--restrict")
	}
	if e.Cut != "" {
		words = append(words, "--cut", e.Cut)
	}
	for i, word := range words {
		if !plainWord.MatchString(word) {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}

// Extent is whose calls to which numbers something concerns. The numbers are complete ones.
type Extent struct {
	Callers []string `json:"callers"`
	Numbers []string `json:"numbers"`

	callers, numbers rangeSet
}

func (e *Extent) include(from, to []Users) {
	e.callers.add(from)
	e.numbers.add(to)
}

func (e *Extent) merge(other *Extent) {
	e.callers.merge(other.callers)
	e.numbers.merge(other.numbers)
}

func (e *Extent) spell() { e.Callers, e.Numbers = e.callers.spell(), e.numbers.spell() }

// Lines words the extent for a terminal.
func (e *Extent) Lines() (lines []string) {
	const mostShown = 3
	for i, ranges := range [][]string{e.Callers, e.Numbers} {
		line := []string{"from ", "to   "}[i] + strings.Join(ranges[:min(len(ranges), mostShown)], ", ")
		if len(ranges) > mostShown {
			line += fmt.Sprintf(" and %d more", len(ranges)-mostShown)
		}
		if len(ranges) > 0 {
			lines = append(lines, line)
		}
	}
	return lines
}

// A rangeSet gathers ranges that may repeat and overlap.
type rangeSet map[numbering.Range]struct{}

func (s *rangeSet) add(all []Users) {
	if *s == nil {
		*s = rangeSet{}
	}
	for i := range all {
		(*s)[all[i].Range] = struct{}{}
	}
}

func (s *rangeSet) merge(other rangeSet) {
	s.add(nil)
	maps.Copy(*s, other)
}

// spell joins the ranges that touch, and writes each as FIRST or FIRST-LAST.
func (s rangeSet) spell() []string {
	sorted := slices.SortedFunc(maps.Keys(s), func(a, b numbering.Range) int {
		x, y := a.First, b.First
		return cmp.Or(cmp.Compare(y.NPI, x.NPI), cmp.Compare(x.TON, y.TON), x.Digits.Len()-y.Digits.Len(), strings.Compare(x.Digits.String(), y.Digits.String()))
	})
	texts := []string{}
	for len(sorted) > 0 {
		r := sorted[0]
		for sorted = sorted[1:]; len(sorted) > 0; sorted = sorted[1:] {
			i, touches := numbering.Range{First: r.First, Count: r.Count + 1}.Index(sorted[0].First)
			if !touches {
				break
			}
			r.Count = max(r.Count, i+sorted[0].Count)
		}
		text := r.First.String()
		if last, _ := r.At(r.Count - 1); r.Count > 1 {
			text += "-" + last.Digits.String()
		}
		texts = append(texts, text)
	}
	return texts
}

// Finding is everything that goes wrong for one cause.
type Finding struct {
	Kind     Kind             `json:"kind"`
	Severity verdict.Severity `json:"severity"`
	Line     model.Line       `json:"line"`
	Text     string           `json:"message"`
	Example
	Extent
}

// Report is the JSON of `pinx check`.
type Report struct {
	File     string     `json:"file"`
	Findings []*Finding `json:"findings"`
}

// List words the findings.
func (r *Report) List() (list verdict.List) {
	for _, f := range r.Findings {
		worded := verdict.Finding{Place: fmt.Sprintf("%s:%d", r.File, f.Line), Severity: f.Severity, Kind: string(f.Kind), Text: f.Text, More: f.Lines()}
		if f.From != "" {
			worded.More = append(worded.More, f.Command(r.File))
		}
		list = append(list, worded)
	}
	return list
}

// A trouble is what is wrong with the calls from some users to some others, as one of them dials it.
type trouble struct {
	blame
	from, to []Users
	dialled  numbering.Number
}

type cause struct {
	kind   Kind
	line   model.Line
	detail string
}

// A ledger merges troubles into findings.
type ledger struct {
	findings map[cause]*Finding
	troubles int
}

func newLedger() *ledger { return &ledger{findings: map[cause]*Finding{}} }

func (l *ledger) enter(t *trouble) {
	l.troubles++
	key := cause{t.kind, t.line, t.detail}
	f := l.findings[key]
	if f == nil {
		f = &Finding{Kind: t.kind, Severity: verdict.Error, Line: t.line, Text: t.text()}
		if t.warning || t.kind == CutOff {
			f.Severity = verdict.Warning
		}
		if len(t.from) > 0 {
			f.Example = Example{t.from[0].String(), t.dialled, t.from[0].claim(), t.restrict, t.cut}
		}
		l.findings[key] = f
	}
	if t.kind == Ambiguous || t.kind == Shadowed {
		t.from = nil // the example's caller is only one of many
	}
	f.include(t.from, t.to)
}

func (l *ledger) merge(other *ledger) {
	for key, f := range other.findings {
		if l.findings[key] == nil {
			l.findings[key] = f
		} else {
			l.findings[key].merge(&f.Extent)
		}
	}
}

func (l *ledger) report(file string) *Report {
	r := &Report{File: file, Findings: slices.AppendSeq([]*Finding{}, maps.Values(l.findings))}
	slices.SortFunc(r.Findings, func(a, b *Finding) int {
		return cmp.Or(cmp.Compare(a.Severity, b.Severity), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Text, b.Text))
	})
	for _, f := range r.Findings {
		f.spell()
	}
	return r
}

package decode

import (
	"cmp"
	"fmt"
	"strings"

	"pinx/ie"
	"pinx/internal/traces/capture"
	"pinx/internal/wording/ladder"
	"pinx/internal/wording/msgtext"
	"pinx/internal/wording/style"
	"pinx/q931"
)

func (d *decoder) heading(m *capture.Message, call int) string {
	where := []string{fmt.Sprintf("%4d", m.Frame)}
	if m.Timed {
		where = append(where, fmt.Sprintf("%8.3f", (m.At-d.start).Seconds()))
	}
	if m.Interface != "" {
		where = append(where, m.Interface)
	}
	if m.From != "" {
		where = append(where, m.From+" > "+m.To)
	}
	where = append(where, fmt.Sprint("call ", call))
	return d.Page.Paint(style.Dim, strings.Join(where, "  ")) + "  " + d.Page.Paint(style.Bold, nameOf(m))
}

func nameOf(m *capture.Message) string {
	switch {
	case m.Fault != nil && m.Fault.Cause == ie.InvalidMessage:
		return "unreadable"
	case m.Repeat:
		return m.Type.String() + " again"
	default:
		return m.Type.String()
	}
}

func (d *decoder) writeLine(m *capture.Message, call int) {
	p := d.Page
	phrases := p.Paint(style.Cyan, strings.Join(msgtext.Summary(&m.Message), ", "))
	if odd := texts(d.oddities(m)); odd != nil {
		phrases += "  " + p.Paint(style.Yellow, strings.Join(odd, "; "))
	}
	p.Line("%s  %s", d.heading(m, call), strings.TrimSpace(phrases))
}

func (d *decoder) writeTree(m *capture.Message, call int) {
	const mostOctets = 24
	p := d.Page
	p.Line("%s", d.heading(m, call))
	for _, section := range msgtext.Sections(&m.Message) {
		octets := fmt.Sprintf("% x", section.Octets[:min(len(section.Octets), mostOctets)])
		if len(section.Octets) > mostOctets {
			octets += fmt.Sprintf(" and %d more", len(section.Octets)-mostOctets)
		}
		p.Line("      %s  %s", section.Name, p.Paint(style.Dim, octets))
		for _, part := range section.Parts {
			p.Line("        %-15s %s", part.Name, p.Paint(style.Cyan, part.Value))
		}
	}
	for _, odd := range texts(d.oddities(m)) {
		p.Wrap(6, style.Yellow, odd)
	}
	p.Line("")
}

func (d *decoder) end(c *capture.Call[kept]) {
	if !c.Kept.matched || d.View != Ladders && d.Ended == nil {
		return
	}
	call := d.assemble(c)
	if d.Ended != nil {
		d.Ended(call)
	}
	if d.View == Ladders {
		d.Page.Wrap(0, style.Bold, call.Title)
		call.Ladder.WriteText(d.Page)
		d.Page.Line("")
	}
}

func (d *decoder) assemble(c *capture.Call[kept]) *Call {
	first := c.Kept.held[0]
	call := &Call{Title: fmt.Sprint("call ", c.Number)}
	if first.Interface != "" {
		call.Title += " on " + first.Interface
	}
	call.Title += fmt.Sprint(", from frame ", first.Frame)
	if !c.Called.IsEmpty() {
		call.Title += fmt.Sprint(", to ", c.Called)
	}
	for _, m := range c.Kept.held {
		from, to := "calling side", "called side"
		if m.Reference.ToOriginator {
			from, to = to, from
		}
		step := ladder.StepFor(&m.Message)
		step.At, step.From, step.To = m.At-first.At, call.Ladder.Party(cmp.Or(m.From, from)), call.Ladder.Party(cmp.Or(m.To, to))
		if step.Octets = m.Octets; step.Label != nameOf(m) {
			step.Label, step.Short = nameOf(m), ""
		}
		for _, odd := range texts(d.oddities(m)) {
			step.Notes = append(step.Notes, ladder.Note{Text: odd})
		}
		call.Oddness = call.Oddness || step.Notes != nil
		if m.Type == q931.CallProceeding && msgtext.Dialled(&first.Message) != c.Called {
			step.Details = append(step.Details, fmt.Sprint("in all, called ", c.Called))
		}
		call.Ladder.Steps = append(call.Ladder.Steps, step)
	}
	return call
}

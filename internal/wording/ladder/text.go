package ladder

import (
	"fmt"
	"strings"

	"pinx/internal/files/spelling"
	"pinx/internal/wording/style"
)

const (
	narrowestGap = 12 // DISCONNECT and its arrow head
	widestGap    = 26
)

// A sheet is a diagram laid out for a page.
type sheet struct {
	*Diagram
	page   *style.Page
	margin int // for the times
	gap    int // between two parties
}

// WriteText draws the diagram within the page's width. With too many parties for that, it lists the messages.
func (d *Diagram) WriteText(page *style.Page) {
	if len(d.Steps) == 0 {
		return
	}
	s := sheet{Diagram: d, page: page, margin: len(seconds(&d.Steps[len(d.Steps)-1])) + 2}
	lastName := min(style.Width(d.Parties[len(d.Parties)-1]), narrowestGap)
	s.gap = min(widestGap, (page.Width-s.margin-lastName)/max(1, len(d.Parties)-1))
	if s.gap >= narrowestGap {
		s.writeHeading()
	}
	for i := range d.Steps {
		step := &d.Steps[i]
		for _, note := range step.Notes {
			page.Wrap(2, style.Yellow, note.Text)
		}
		switch {
		case step.Folded != "":
			page.Record(fmt.Sprintf("%*s  ", s.margin-2, seconds(step)), s.margin, style.Dim, "… "+step.Folded)
		case s.gap >= narrowestGap:
			s.draw(step)
		default:
			s.list(step)
		}
	}
}

func seconds(step *Step) string { return fmt.Sprintf("%.3f", step.At.Seconds()) }

func (step *Step) ink() style.Ink {
	switch {
	case step.Lost:
		return style.Red
	case step.Minor:
		return style.Dim
	default:
		return style.Bold
	}
}

func (s *sheet) writeHeading() {
	var line strings.Builder
	for i, name := range s.Parties {
		room := s.gap - 1
		if i == len(s.Parties)-1 {
			room = s.page.Width - s.margin - i*s.gap
		}
		name = style.Truncate(spelling.Printable(name), room)
		line.WriteString(s.page.Paint(style.Bold, name) + strings.Repeat(" ", max(0, s.gap-style.Width(name))))
	}
	s.page.Line("%*s%s", s.margin, "", line.String())
}

// across returns the parties' lines with text laid over them from a column on.
func (s *sheet) across(column int, ink style.Ink, text string) string {
	lines := []rune(strings.Repeat("│"+strings.Repeat(" ", s.gap-1), len(s.Parties)))
	left := string(lines[:min(column, len(lines))])
	right := strings.TrimRight(string(lines[min(column+style.Width(text), len(lines)):]), " ")
	return s.page.Paint(style.Dim, left) + s.page.Paint(ink, text) + s.page.Paint(style.Dim, right)
}

func (s *sheet) draw(step *Step) {
	left, right := min(step.From, step.To)*s.gap, max(step.From, step.To)*s.gap
	s.page.Line("%*s  %s", s.margin-2, seconds(step), s.across(left, step.ink(), arrow(step, right-left-1)))
	room := s.page.Width - s.margin
	for _, detail := range step.Details {
		text := " " + spelling.Printable(detail)
		if style.Width(text) >= room {
			s.page.Wrap(2, style.Cyan, detail)
			continue
		}
		if left+1+style.Width(text) < room {
			text += " "
		}
		s.page.Line("%*s%s", s.margin, "", s.across(min(left+1, room-style.Width(text)), style.Cyan, text))
	}
}

// arrow draws a message over the columns between two parties' lines, and those lines.
func arrow(step *Step, between int) string {
	shaft, label := max(between-1, narrowestGap-2), spelling.Printable(step.Label)
	if style.Width(label)+2 > shaft && step.Short != "" {
		label = step.Short
	}
	if label = style.Truncate(label, shaft); style.Width(label)+4 <= shaft {
		label = " " + label + " "
	}
	spare := shaft - style.Width(label)
	body := strings.Repeat("─", spare/2) + label + strings.Repeat("─", spare-spare/2)
	rightward, leftward := ">", "<"
	if step.Lost {
		rightward, leftward = "x", "x"
	}
	if step.From <= step.To {
		return "├" + body + rightward + "│"
	}
	return "│" + leftward + body + "┤"
}

func (s *sheet) list(step *Step) {
	label := step.Label
	if step.Lost {
		label += " (lost)"
	}
	s.page.Wrap(0, step.ink(), fmt.Sprintf("%s %s -> %s: %s", seconds(step), s.Parties[step.From], s.Parties[step.To], label))
	if len(step.Details) > 0 {
		s.page.Wrap(s.margin, style.Cyan, strings.Join(step.Details, ", "))
	}
}

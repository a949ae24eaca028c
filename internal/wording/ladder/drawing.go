package ladder

import (
	_ "embed"
	"fmt"
	"io"
	"strings"

	"pinx/internal/wording/style"
)

// Formats are the formats of a ladder, other than text.
var Formats = []style.DrawingFormat{style.SVG, style.Mermaid}

// Write draws the diagram for a document.
func (d *Diagram) Write(w io.Writer, format style.DrawingFormat) error {
	if format == style.Mermaid {
		return d.writeMermaid(w)
	}
	return style.Template(svgSource).Execute(w, d.layOut())
}

func (d *Diagram) writeMermaid(w io.Writer) error {
	lines := []string{"sequenceDiagram"}
	for i, name := range d.Parties {
		lines = append(lines, fmt.Sprintf("participant p%d as %s", i, style.MermaidText(name)))
	}
	for _, step := range d.Steps {
		for _, note := range step.Notes {
			lines = append(lines, fmt.Sprintf("Note over p%d: %s", step.From, style.MermaidText(note.Text)))
		}
		arrow := "->>"
		if step.Lost {
			arrow = "-x"
		} else if step.Minor {
			arrow = "-->>"
		}
		label := style.MermaidText(step.Label)
		for _, detail := range step.Details {
			label += "<br>" + style.MermaidText(detail)
		}
		lines = append(lines, fmt.Sprintf("p%d%sp%d: %s", step.From, arrow, step.To, label))
	}
	_, err := fmt.Fprintln(w, strings.Join(lines, "\n  "))
	return err
}

//go:embed ladder.svg.tmpl
var svgSource string

type (
	pixels = style.Pixels

	drawing struct {
		Width, Height pixels
		Parties       []caption
		Arrows        []drawnArrow
		Captions      []caption
	}
	caption struct {
		X, Y        pixels
		Class, Text string
	}
	drawnArrow struct {
		From, To, Y pixels
		Back        pixels // from the tip to the barbs
		Class       string
	}
)

func (d *Diagram) layOut() *drawing {
	const margin, gap, line, column pixels = 130, 200, 15, 7
	x := func(party int) pixels { return margin + party*gap }
	p := &drawing{Width: x(len(d.Parties)) - gap/2, Height: 40}
	write := func(at pixels, class, text string) {
		p.Height += line
		p.Width = max(p.Width, at+column*(style.Width(text)+1))
		p.Captions = append(p.Captions, caption{at, p.Height, class, text})
	}
	for i, name := range d.Parties {
		p.Parties = append(p.Parties, caption{X: x(i), Text: name})
	}
	for i := range d.Steps {
		step := &d.Steps[i]
		left := x(min(step.From, step.To)) + column
		for _, note := range step.Notes {
			write(margin+column, "note", note.Text)
		}
		a := drawnArrow{From: x(step.From), To: x(step.To), Back: -8, Class: "name"}
		if a.From > a.To {
			a.Back = 8
		}
		if step.Lost {
			a.Class = "lost"
		} else if step.Minor {
			a.Class = "faint"
		}
		p.Height += line / 3
		write(left+column, a.Class, step.Label)
		p.Height += line / 3
		a.Y, p.Captions = p.Height, append(p.Captions, caption{column, p.Height, "faint digits", seconds(step)})
		p.Arrows = append(p.Arrows, a)
		for _, detail := range step.Details {
			write(left+column, "detail digits", detail)
		}
	}
	p.Height += line
	return p
}

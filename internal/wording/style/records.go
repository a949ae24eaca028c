package style

import "strings"

// Record writes something that a program may want to read: whole on one line, or at a terminal wrapped to fit.
// The label, which has been through Paint, takes the columns before indent.
func (p *Page) Record(label string, indent int, ink Ink, text string) {
	if !p.Terminal {
		p.Line("%s%s", label, p.Paint(ink, text))
		return
	}
	var wrapped strings.Builder
	(&Page{Writer: &wrapped, Width: max(p.Width-indent, narrowestUsed/2)}).Wrap(0, Plain, text)
	for line := range strings.Lines(wrapped.String()) {
		p.Line("%s%s", label, p.Paint(ink, strings.TrimSuffix(line, "\n")))
		label = strings.Repeat(" ", indent)
	}
}

// Records writes a table whose last column is free text, each row as a Record.
func (p *Page) Records(rows [][]string) {
	widths := Measure(rows)
	for _, row := range rows {
		var label strings.Builder
		indent, last := 0, len(row)-1
		for i, cell := range row[:last] {
			cell = p.Paint(Plain, cell)
			label.WriteString(cell + strings.Repeat(" ", widths[i]-Width(cell)+2))
			indent += widths[i] + 2
		}
		p.Record(label.String(), indent, Plain, row[last])
	}
}

package style

import (
	_ "embed"
	"fmt"
	"html/template"
	"strings"
	"unicode"

	"pinx/internal/files/spelling"
)

// DrawingFormat is a language that a drawing can be written in.
type DrawingFormat string

// The formats.
const (
	SVG     DrawingFormat = "svg"
	DOT     DrawingFormat = "dot"
	Mermaid DrawingFormat = "mermaid"
)

// Pixels is a length or a coordinate.
type Pixels = int

//go:embed theme.css
var theme string

// Template parses a template that may use: theme, the colours for light and dark;
// fit, which cuts text to so many columns; and add.
func Template(source string) *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"theme": func() template.CSS { return template.CSS(theme) },
		"fit":   func(columns int, text string) string { return Truncate(spelling.Printable(text), columns) },
		"add":   func(a, b Pixels) Pixels { return a + b },
	}).Parse(source))
}

// MermaidText writes as an entity whatever Mermaid might take for syntax or markup.
func MermaidText(text string) string {
	var safe strings.Builder
	for _, r := range spelling.Printable(text) {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(" .,-+/()", r) {
			safe.WriteRune(r)
		} else {
			fmt.Fprintf(&safe, "#%d;", r)
		}
	}
	return safe.String()
}

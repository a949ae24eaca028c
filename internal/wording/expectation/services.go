package expectation

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"pinx/internal/files/yamlfile"
	"pinx/internal/signalling/rose"
	"pinx/numbering"
)

// Name writes a name as a user states it: its text, "restricted" or "unavailable", or both. No name gives "".
func Name(n rose.Name) string {
	if n.Presentation == numbering.Allowed {
		return n.Text
	}
	return strings.TrimSpace(n.Text + " " + n.Presentation.String())
}

func readName(v yamlfile.Value) string {
	text, _ := v.Text()
	if text = strings.TrimSpace(text); text == "" || strings.EqualFold(text, "none") {
		return "none"
	}
	return norm.NFC.String(text)
}

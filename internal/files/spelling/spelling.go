// Package spelling deals with text as people type and paste it: separators inside
// numbers, hex in its usual spellings, and names that are nearly right.
package spelling

import (
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/width"
)

// IsSeparator reports whether r only groups digits: a space, dash, dot or
// bracket, or the curly quotes and invisible marks that come along with a pasted number.
func IsSeparator(r rune) bool {
	return strings.ContainsRune(".()[]−", r) || unicode.IsSpace(r) || unicode.In(r, unicode.Pd, unicode.Cf, unicode.Pi, unicode.Pf)
}

// Compact removes the separators from text, and narrows the digits of an East Asian keyboard.
func Compact(text string) string {
	return strings.Join(strings.FieldsFunc(width.Fold.String(text), IsSeparator), "")
}

// Hex reads octets written plain, or grouped by separators or colons, with or without 0x.
func Hex(text string) ([]byte, error) {
	var digits strings.Builder
	for _, group := range strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return r == ':' || IsSeparator(r) }) {
		digits.WriteString(strings.TrimPrefix(group, "0x"))
	}
	for _, r := range digits.String() {
		if !unicode.Is(unicode.ASCII_Hex_Digit, r) {
			return nil, fmt.Errorf("%q is not a hex digit", r)
		}
	}
	if digits.Len()%2 == 1 {
		return nil, fmt.Errorf("%d hex digits do not make whole octets", digits.Len())
	}
	return hex.DecodeString(digits.String())
}

// Closest returns the candidate that word was probably meant to be.
func Closest(word string, candidates []string) (string, bool) {
	const longest = 100 // the distance is quadratic
	if len(word) > longest {
		return "", false
	}
	best, bestDistance := "", min(3, (len(word)+2)/3)+1
	for _, candidate := range candidates {
		if d := distance(strings.ToLower(word), strings.ToLower(candidate)); d < bestDistance {
			best, bestDistance = candidate, d
		}
	}
	return best, best != ""
}

// distance counts two letters typed in the wrong order as one slip.
func distance(a, b string) int {
	d := levenshtein.ComputeDistance(a, b)
	if d == 2 && slices.Equal(slices.Sorted(slices.Values([]byte(a))), slices.Sorted(slices.Values([]byte(b)))) {
		return 1
	}
	return d
}

// Hint ends a complaint about word with the likely mend, or else with the choices.
func Hint(word string, candidates []string) string {
	const mostListed = 24
	if closest, ok := Closest(word, candidates); ok {
		return fmt.Sprintf("; did you mean %q?", closest)
	}
	switch {
	case len(candidates) == 0:
		return "; there are none"
	case len(candidates) > mostListed:
		return "; use one such as " + strings.Join(candidates[:3], ", ")
	case len(candidates) == 1:
		return "; use " + candidates[0]
	default:
		return "; use one of " + strings.Join(candidates, ", ")
	}
}

// Printable replaces what a terminal would act on, or hide, with its escape.
func Printable(text string) string {
	var safe strings.Builder
	for _, r := range text {
		if unicode.IsGraphic(r) || unicode.Is(unicode.Join_Control, r) {
			safe.WriteRune(r)
		} else {
			safe.WriteString(strings.Trim(fmt.Sprintf("%+q", r), "'"))
		}
	}
	return safe.String()
}

package pasted

import (
	"bytes"
	"regexp"
	"unicode/utf8"

	"pinx/ie"
)

// maskOctet stands for a character or an octet that a poster has hidden.
const maskOctet = 'X'

// hidden matches the ways in which posters hide digits. One or two stars or hashes are keys that a user can dial.
var hidden = regexp.MustCompile(`[Xx]+|\*{3,}|#{3,}|\?+|\.{2,}|_{2,}|-{2,}|N{2,}|[•●■█·]+|<[^>]*>|\[[^\]]*\]|(?i:removed|redacted|hidden)`)

// unmasked spells hidden digits as X. In a name such as "Fax", an x is a letter.
func (d *draft) unmasked(digits []byte) []byte {
	if !bytes.ContainsFunc(digits, func(r rune) bool { return r < '0' || r > '9' }) ||
		bytes.ContainsFunc(hidden.ReplaceAll(digits, nil), func(r rune) bool { return r < 0x80 && isLetter(byte(r)) }) {
		return digits
	}
	return hidden.ReplaceAllFunc(digits, func(found []byte) []byte {
		d.mask()
		return bytes.Repeat([]byte{maskOctet}, utf8.RuneCount(found))
	})
}

// textUntil takes the characters of an element, up to a mark that closes them.
// In digits a line break is nothing. In a name it may have been a space, and is taken for one.
func (c *cursor) textUntil(closing byte, id ie.ID, d *draft) (text []byte, closed bool) {
	isDigits, broken := isNumber(id) || id == ie.KeypadID, false
	for next := *c; !next.ended() && len(text) <= ie.MaxContents; {
		switch b := next.peek(); {
		case b == closing && (isDigits || !next.isApostrophe()):
			if c.at = next.at + 1; isDigits {
				return d.unmasked(text), true
			}
			if broken {
				d.remark("a line ends within the text of %s, and a space is assumed there", id)
			}
			return text, true
		case b == '=' && (isDigits || broken): // the next element has begun
			return nil, false
		case isBreak(b):
			next.gap()
			if text = bytes.TrimRight(text, " "); !isDigits && len(text) > 0 && next.peek() != closing {
				text, broken = append(text, ' '), true
			}
		default:
			text, next.at = append(text, b), next.at+1
		}
	}
	return nil, false
}

// isApostrophe tells the one in 'O'Brien' from the quote that ends it.
func (c cursor) isApostrophe() bool {
	if c.at++; !isLetter(c.peek()) {
		return false
	}
	rest := c.until(longestName, "=")
	return rest.seek("'", longestName)
}

// quoted takes text in quotes of either kind.
func (c *cursor) quoted(id ie.ID, d *draft) (text []byte, opened bool) {
	if !c.take("'") && !c.take(`"`) {
		return nil, false
	}
	text, closed := c.textUntil(c.behind(), id, d)
	if !closed {
		d.lacks("the text of %s has no closing quote, and is left out", id)
	}
	return text, true
}

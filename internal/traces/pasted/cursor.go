package pasted

import (
	"bytes"
	"strings"
)

// A cursor is a place in cleaned text. Its methods move it only if they succeed.
type cursor struct {
	text []byte
	at   int
}

func isDigit(b byte) bool        { return b >= '0' && b <= '9' }
func isUpper(b byte) bool        { return b >= 'A' && b <= 'Z' }
func isLower(b byte) bool        { return b >= 'a' && b <= 'z' }
func isLetter(b byte) bool       { return isUpper(b) || isLower(b) }
func isAlphanumeric(b byte) bool { return isDigit(b) || isLetter(b) }
func isHex(b byte) bool          { return digitValue(b) < 16 }
func isBreak(b byte) bool        { return b == '\n' || b == softBreak }
func isSpace(b byte) bool        { return b == ' ' || b == '\t' || isBreak(b) }

func lower(b byte) byte {
	if isUpper(b) {
		return b | 0x20
	}
	return b
}

func digitValue(b byte) int {
	switch b = lower(b); {
	case isDigit(b):
		return int(b - '0')
	case isLower(b):
		return int(b-'a') + 10
	default:
		return 0xff
	}
}

// ahead returns a character near the cursor. Past either end of the text there are only line breaks.
func (c *cursor) ahead(n int) byte {
	if at := c.at + n; at >= 0 && at < len(c.text) {
		return c.text[at]
	}
	return '\n'
}

func (c *cursor) peek() byte   { return c.ahead(0) }
func (c *cursor) behind() byte { return c.ahead(-1) }
func (c *cursor) ended() bool  { return c.at >= len(c.text) }

// longestWord bounds every look along a word, which keeps the time linear.
const longestWord = 256

// span counts the characters of a class that come next.
func (c *cursor) span(in func(byte) bool) (n int) {
	for n < longestWord && c.at+n < len(c.text) && in(c.text[c.at+n]) {
		n++
	}
	return n
}

func (c *cursor) skip(in func(byte) bool) []byte {
	start := c.at
	c.at += c.span(in)
	return c.text[start:c.at]
}

// exactly takes characters just as they are given.
func (c *cursor) exactly(text string) bool {
	found := bytes.HasPrefix(c.text[c.at:], []byte(text))
	if found {
		c.at += len(text)
	}
	return found
}

// take takes words in either case, with gaps anywhere or nowhere.
func (c *cursor) take(words string) bool {
	next := *c
	for i := range len(words) {
		if words[i] == ' ' {
			continue
		}
		if isSpace(next.peek()) {
			next.gap()
		}
		if lower(next.peek()) != lower(words[i]) {
			return false
		}
		next.at++
	}
	*c = next
	return true
}

// sees reports whether any of some words come next.
func (c cursor) sees(choices ...string) bool {
	for _, words := range choices {
		if c.take(words) {
			return true
		}
	}
	return false
}

// seek takes everything up to and with some words, if they start within a distance.
func (c *cursor) seek(words string, distance int) bool {
	for at := c.at; at < min(len(c.text), c.at+distance); at++ {
		if next := (cursor{c.text, at}); lower(c.text[at]) == lower(words[0]) && next.take(words) {
			*c = next
			return true
		}
	}
	return false
}

// holds reports whether any of some words are still to come.
func (c cursor) holds(choices ...string) bool {
	for _, words := range choices {
		if c.seek(words, len(c.text)) {
			return true
		}
	}
	return false
}

// until returns a cursor that sees only so far, and not past the first of some words.
func (c cursor) until(distance int, ends ...string) cursor {
	c.text = c.text[:min(len(c.text), c.at+distance)]
	for _, words := range ends {
		if next := c; next.seek(words, distance) {
			c.text = c.text[:next.at]
		}
	}
	return c
}

// number takes a number, which a line break may cut in two. With 0x before it, it is in hex.
func (c *cursor) number() (n int, ok bool) {
	const most = 1 << 24
	next, base := *c, 10
	if next.gap(); next.take("0x") {
		base = 16
		next.gap()
	}
	inBase := func(b byte) bool { return digitValue(b) < base }
	for inBase(next.peek()) {
		for _, digit := range next.skip(inBase) {
			n = min(n*base+digitValue(digit), most)
		}
		if *c, ok = next, true; !isBreak(next.peek()) || n == most {
			break
		}
		if m := next.lead(); m.timed || m.span > 0 || m.wide || !isSpace(next.ahead(next.span(inBase))) && strings.IndexByte(")/,", next.ahead(next.span(inBase))) < 0 {
			break
		}
	}
	return n, ok
}

// code takes the next number that stands alone in brackets, as in "User busy (17)".
func (c *cursor) code() (int, bool) {
	for next, end := *c, c.at+longestWord; next.seek("(", end-next.at); {
		if n, ok := next.number(); ok && next.take(")") {
			*c = next
			return n, true
		}
	}
	return 0, false
}

// atLineEnd reports whether there is nothing but space before the next line.
func (c cursor) atLineEnd() bool {
	c.skip(func(b byte) bool { return b == ' ' || b == '\t' })
	return isBreak(c.peek())
}

// word takes everything up to the next space.
func (c *cursor) word() []byte { return c.skip(func(b byte) bool { return !isSpace(b) }) }

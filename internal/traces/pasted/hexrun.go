package pasted

import (
	"bytes"
	"cmp"
	"strings"
	"time"
)

// A parting is what stands before an octet of a run.
type parting uint8

const (
	inWord parting = iota
	inDump         // a space or a new row, within a dump that gives its offsets
	space
	newLine
)

// A place is where an octet stands in the text.
type place struct {
	at      int // the offset of its word
	parting parting
	masked  bool
	decimal bool // its word might be a decimal number
	timed   bool
	clock   time.Duration
}

// A run is hex with no prose in it. It may be part of a message, or hold many.
type run struct {
	octets   []byte
	places   []place
	rowStart int  // the first octet of the line in hand
	end      int  // in the text
	dump     bool // it gives offsets, and so is one frame
	short    bool // its octets have no leading zeros
	more     bool // it goes on past what was read
	odd      int  // the end of a long word that is nearly hex, if it starts with one
}

// longestRun bounds the octets that are weighed at once.
const longestRun = 1 << 13

// A setting is what is known of a run before it is read.
type setting uint8

const (
	loose       setting = iota
	bracketed           // it ends where its bracket closes
	afterOffset         // it is a dump, whose first offset has been taken
)

// read takes the run that starts at a cursor.
func (r *run) read(c cursor, s setting) *run {
	*r = run{octets: r.octets[:0], places: r.places[:0], end: c.at}
	if b := c.peek(); !isHex(b) && b != '[' && b != '$' && b != '\\' {
		return r
	}
	r.dump = s == afterOffset || s == loose && c.firstOffset()
	r.short = isDigit(c.peek()) && c.ahead(1) == ' ' && isDigit(c.ahead(2)) && c.ahead(3) == ' '
	width := 0
	for next, goesOn := (place{parting: newLine}), true; goesOn; next, goesOn = r.onward(&c, s) {
		before := len(r.octets)
		if !r.word(&c, next) {
			break
		}
		if width = cmp.Or(width, len(r.octets)); r.dump && len(r.octets)-before > width { // the column of characters
			r.cut(before)
			break
		}
		if len(r.octets)-before > shortestMessage && !r.dump {
			c.otherColumns()
		}
		r.end, r.more = c.at, len(r.octets) >= longestRun || c.at-r.places[0].at > reach/2
	}
	return r
}

// onward takes what follows a word of hex, and reports whether another may come.
func (r *run) onward(c *cursor, s setting) (next place, goesOn bool) {
	if r.more || s == bracketed && c.sees("]") {
		return next, false
	}
	if another, over := r.endRow(c); another || over {
		r.rowStart = len(r.octets)
		return place{parting: inDump}, another
	}
	m, ok := r.between(c)
	switch next = (place{parting: space, timed: m.timed, clock: m.clock}); {
	case !ok, s != bracketed && c.startsDump(m), r.dump && !r.staysInRow(*c, m):
		return next, false
	case r.dump && m.newLine: // the row was wrapped, or loose hex follows the dump
		next.parting = newLine
	case r.dump:
		next.parting = inDump
	case m.newLine:
		r.rowStart, next.parting = len(r.octets), newLine
	}
	return next, true
}

func (r *run) cut(length int) { r.octets, r.places = r.octets[:length], r.places[:length] }

// between takes what may part two words of hex: a margin, the punctuation of a list, and a remark.
func (r *run) between(c *cursor) (all margin, ok bool) {
	for range 8 {
		if next := *c; c.peek() == ':' && next.oneOf(":") && next.spaces() && isHex(next.peek()) { // wrapped after a colon
			*c, all.newLine = next, true
			return all, true
		}
		m := c.gap()
		if all.newLine, all.wide = all.newLine || m.newLine, all.wide || m.wide; m.timed {
			all.timed, all.clock = true, m.clock
		}
		if c.exactly("][") || c.exactly("><") || c.ahead(5) == ']' && c.exactly("] [") { // each octet has its own
			continue
		}
		if next := *c; next.oneOf(`]"`) && next.gap().newLine && next.peek() == map[byte]byte{']': '[', '"': '"'}[c.peek()] { // or each row
			c.at, all.newLine = next.at+1, true
		} else if !c.oneOf(",;{}") && !c.remark() {
			return all, true
		}
	}
	return all, false
}

// remark takes a comment, unless there might be a message in it.
func (c *cursor) remark() bool {
	next := *c
	var text []byte
	switch {
	case next.exactly("/*"):
		if text = next.skip(func(b byte) bool { return b != '/' }); !next.exactly("/") {
			return false
		}
	case next.exactly("#"), next.exactly("//"), next.exactly("-- "):
		text = next.skip(func(b byte) bool { return !isBreak(b) })
	}
	if len(text) == 0 || len(text) == longestWord || bytes.Contains(text, []byte("08")) || bytes.ContainsAny(text, "=(") {
		return false
	}
	*c = next
	return true
}

// otherColumns takes the rest of a table's row, which says something about the hex in it.
func (c *cursor) otherColumns() {
	next := *c
	if !next.exactly("\t") {
		return
	}
	if rest := next.skip(func(b byte) bool { return !isBreak(b) }); len(rest) < longestWord && !holdsAny(rest, "0801", "0802", "08 0") {
		*c = next
	}
}

// word takes one word of hex: groups of octets, which punctuation may join.
func (r *run) word(c *cursor, p place) bool {
	next, before := *c, len(r.octets)
	p.at = c.at
	groups, ok := 0, true
	for ; ok; groups++ {
		if ok = r.group(&next, p); !ok {
			break
		}
		p.parting = inWord
		if after := (cursor{next.text, next.at + 1}); strings.IndexByte(":-._|", next.peek()) >= 0 && after.span(isAlphanumeric) > 0 &&
			after.span(isAlphanumeric) == after.span(isHexOrMask) && len(r.octets) < longestRun {
			next = after
		} else if next.peek() != '\\' || next.ahead(1) != 'x' {
			break
		}
	}
	if !ok || next.endsLabel(groups == 0 && len(r.octets)-before < 4) {
		if before == 0 && next.at-c.at > 8 {
			r.odd = next.at
		}
		r.cut(before)
		return false
	}
	decimal := bytes.IndexFunc(c.text[c.at:next.at], func(r rune) bool { return r > ':' }) < 0
	for i := before; i < len(r.places); i++ {
		r.places[i].decimal = decimal
	}
	*c = next
	return true
}

// endsLabel reports whether the word before the cursor only looked like hex, as in "ab=", "02/11" or, if it is short, "12:".
func (c cursor) endsLabel(isShort bool) bool {
	if c.peek() == '=' || c.peek() == '/' && isAlphanumeric(c.ahead(1)) {
		return true
	}
	isWrapped := c.gap().newLine
	return isShort && c.peek() == ':' && !isBreak(c.ahead(1)) && (!isWrapped || !isHex(c.ahead(1)))
}

func isHexOrMask(b byte) bool { return isHex(b) || b == 'x' || b == 'X' }

// group takes digits of hex that stand together, though a line break may come within an octet.
func (r *run) group(c *cursor, p place) bool {
	if len(r.octets) > 0 && !r.dump && isSpace(c.behind()) && (c.exactly("**") || c.exactly("??") || c.exactly("..")) {
		p.masked, r.octets = true, append(r.octets, maskOctet)
		r.places = append(r.places, p)
		return isSpace(c.peek()) || c.peek() == ']'
	}
	prefixed := c.hexPrefix()
	digits, ok := c.hexDigits(len(r.octets) > 0)
	if len(digits)%2 == 1 && ok && !r.short && c.atLineEnd() {
		digits = c.restOfOctet(digits)
	}
	if len(digits) == 1 && (prefixed || r.short) {
		digits = []byte{'0', digits[0]}
	}
	if c.peek() == 'h' && !isAlphanumeric(c.ahead(1)) {
		c.at++
	}
	if !ok || len(digits) == 0 || len(digits)%2 == 1 || isAlphanumeric(c.peek()) && !c.startsCapitalised() {
		return false
	}
	for ; len(digits) > 0; digits, p.parting = digits[2:], inWord {
		value := byte(digitValue(digits[0])<<4 | digitValue(digits[1]))
		if p.masked = !isHex(digits[0]) || !isHex(digits[1]); p.masked {
			value = maskOctet
		}
		r.octets, r.places = append(r.octets, value), append(r.places, p)
	}
	return true
}

func (c *cursor) hexPrefix() bool {
	next := *c
	if !next.exactly(`\x`) && !next.exactly("$") && (next.peek() != '0' || !next.take("0x") || isSpace(next.ahead(-2)) && lower(next.peek()) == 'x') {
		return false
	}
	if isBreak(next.peek()) {
		next.gap()
	}
	*c = next
	return true
}

func (c *cursor) startsCapitalised() bool {
	return isUpper(c.peek()) && isLower(c.ahead(1)) && isLower(c.ahead(2))
}

// hexDigits takes digits that are all in one case, and are not the eight bits of an octet.
func (c *cursor) hexDigits(mayBeMasked bool) (digits []byte, ok bool) {
	start, upper, small := c.at, false, false
	for ; c.at-start < 2*longestRun && isHexOrMask(c.peek()); c.at++ {
		if c.at > start && (c.at-start)%2 == 0 && c.startsCapitalised() {
			break
		}
		if b := c.peek(); isHex(b) {
			upper, small = upper || isUpper(b), small || isLower(b)
		}
	}
	digits = c.text[start:c.at:c.at]
	isBits := len(digits) == 8 && len(bytes.Trim(digits, "01")) == 0 && !mayBeMasked
	mask := bytes.IndexAny(digits, "xX")
	isMask := mask < 0 || mask == 0 && mayBeMasked || mask > 2 || mask > 0 && mayBeMasked && isDigit(digits[0]) // and not a word such as "ex"
	return digits, (!upper || !small || len(digits) > 8) && !isBits && isMask
}

// restOfOctet goes on to the next lines, if they make the count of digits even.
func (c *cursor) restOfOctet(digits []byte) []byte {
	next, joined := *c, digits
	for len(joined)%2 == 1 && len(joined) < 2*longestRun && next.atLineEnd() {
		m := next.gap()
		more, ok := next.hexDigits(true)
		isLoneDigit := len(joined) == 1 && len(more) > 1 && (m.timed || !isDigit(digits[0])) // of prose, such as "a"
		if !ok || len(more) == 0 || isAlphanumeric(next.peek()) || isLoneDigit {
			break
		}
		if joined = append(joined, more...); len(joined)%2 == 0 {
			*c = next
			return joined
		}
	}
	return digits
}

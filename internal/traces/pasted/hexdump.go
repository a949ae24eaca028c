package pasted

import (
	"bytes"
	"strconv"

	"pinx/ie"
)

// offset takes the offset that starts a row of a dump, such as "0010", "10:" or "[0010]:".
func (c *cursor) offset() (digits []byte) {
	next := *c
	next.oneOf("[")
	next.exactly("0x")
	digits = next.skip(isHex)
	next.oneOf("]")
	if colon := next.oneOf(":"); len(digits) < 2 || len(digits) < 4 && !colon || len(digits) > 8 || !isSpace(next.peek()) {
		return nil
	}
	*c = next
	return digits
}

func (c *cursor) firstOffset() bool {
	next := *c
	if digits := next.offset(); digits == nil || len(bytes.Trim(digits, "0")) > 0 {
		return false
	}
	if next.gap(); next.exactly("- ") {
		next.gap()
	}
	if n := next.span(isAlphanumeric); n != next.span(isHex) || n == 0 || n > 8 {
		return false
	}
	*c = next
	return true
}

// startsDump tells the first row of a dump from zeros in the middle of some hex.
func (c cursor) startsDump(m margin) bool {
	return (m.newLine || c.ahead(-2) != ' ' && c.ahead(-3) == ' ') && c.peek() == '0' && c.firstOffset()
}

// nextOffset takes an offset, if it is that of the next octet. od writes it as seven octal digits.
func (r *run) nextOffset(c *cursor) bool {
	next, base := *c, 16
	digits := next.offset()
	if len(digits) == 7 {
		base = 8
	}
	hex, err := strconv.ParseInt(string(digits), base, 32)
	decimal, _ := strconv.Atoi(string(digits))
	if err != nil || int(hex) != len(r.octets) && decimal != len(r.octets) {
		return false
	}
	r.end = next.at
	if next.gap(); next.exactly("- ") {
		next.gap()
	}
	*c = next
	return true
}

// endRow takes the column of characters, if it comes next. It reports whether another row of a dump follows, or else whether the dump is over.
func (r *run) endRow(c *cursor) (another, over bool) {
	const shortest, longest = 3, 32
	row, next := r.octets[r.rowStart:], *c
	if len(row) > longest || !r.dump && (len(row) < shortest || c.peek() != ' ' || c.ahead(1) != ' ') {
		return false, over
	}
	isDoubtful := len(row) < shortest && isHex(c.ahead(1)) || len(row) <= shortest+1 && !isSpace(c.ahead(1)) && c.sees("...", "[...") // as in "33 39 39"
	if next.renders(row) && (!isDoubtful || r.endsAt(next)) {
		*c, r.end, over = next, next.at, r.dump
	}
	if !r.dump {
		return false, over
	}
	next = *c
	m := next.gap()
	if r.nextOffset(&next) {
		*c = next
		return true, false
	}
	n := next.span(isHex)
	if goesOn := n > 0 && n == next.span(isAlphanumeric) && (!m.wide || len(row) == 8 && n == 2); goesOn || len(row)%8 != 0 {
		return false, over
	}
	for range longest { // a column that has been masked, wrapped or otherwise changed
		next.word()
		if next.gap(); next.at-c.at > 3*longest {
			break
		}
		if r.nextOffset(&next) {
			*c = next
			return true, false
		}
	}
	return false, over
}

// endsAt reports whether a dump is whole, with no more hex on the line.
func (r *run) endsAt(c cursor) bool {
	isElement := isKnownElement(ie.ID(r.octets[0])) && elementLength(r.octets) == len(r.octets)
	return (isElement || isWhole(r.octets)) && (c.gap().newLine || c.span(isHex) != 2)
}

// renders takes characters that show some octets, with a dot for each that cannot be printed.
func (c *cursor) renders(octets []byte) bool {
	next := *c
	next.skip(isSpace)
	framed := next.peek() != octets[0] && next.oneOf("|[*")
	for i, octet := range octets {
		shown := octet
		if octet < ' ' || octet > '~' {
			shown = '.'
		} else if octet == '`' {
			shown = '\'' // as it was cleaned
		}
		if octet == ' ' {
			continue
		}
		if i > 0 && octets[i-1] == ' ' || isBreak(next.peek()) {
			next.skip(isSpace)
		}
		for next.peek() != shown && next.exactly("> ") { // it was wrapped, and then quoted
			next.skip(isSpace)
		}
		if next.peek() != shown {
			return false
		}
		next.at++
	}
	if framed {
		next.oneOf("|]*")
	}
	if !isSpace(next.peek()) {
		return false
	}
	*c = next
	return true
}

// staysInRow reports whether the next word can be more of a dump's row, which may have been wrapped.
func (r *run) staysInRow(c cursor, m margin) bool {
	const usualRow = 16
	inRow := len(r.octets) - r.rowStart
	if !m.newLine {
		return !m.wide || inRow%4 == 0 && (c.ahead(-4) != ' ' || c.ahead(-5) != ' ') // some dumps part their octets in fours
	}
	isOffset := len(r.places) > 1 && r.places[1].parting != inWord && c.span(isHex) > 2
	return inRow < usualRow && !isOffset
}

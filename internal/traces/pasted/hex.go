package pasted

import (
	"bytes"
	"slices"

	"pinx/ie"
	"pinx/internal/signalling/lapd"
)

// longestNumber is the most octets that a telephone number could be taken for.
const longestNumber = 7

// readHex takes hex that no layout has claimed.
func (t *trace) readHex() bool {
	r := t.hex.read(t.cursor, loose)
	switch d := t.inHand(hexForm); {
	case r.odd > 0:
		isLine := !t.quiet && t.margin.newLine && bytes.ContainsAny(t.text[t.start:r.odd], "abcdefABCDEF")
		if t.notHex = r.odd; isLine || t.sees("0801", "0802") && r.odd-t.start > longestNumber*2 {
			t.unread("the hex has an odd count of digits, or a character that is not one")
		}
		return false
	case len(r.octets) == 0:
		return false
	case len(r.octets) >= shortestMessage, startsHeader(r.octets) && t.slipAt(r.end) != nil, t.isShortened(r):
		t.takeRun(r)
		return true
	case len(r.octets) == 1 && d != nil && d.gathers && t.isLoneElement(r):
		d.add(ie.ID(r.octets[0]), nil)
		t.at = r.end
		return true
	default:
		return false
	}
}

// isShortened reports whether dots follow a run.
func (t *trace) isShortened(r *run) bool {
	after := cursor{t.text, r.end}
	isColumn := r.dump && (after.gap().wide || after.sees("....") && after.span(func(b byte) bool { return !isSpace(b) }) > 4)
	return !r.more && !isColumn && after.sees("...", "[...", "(...", "<snip", "[snip") && t.inHand(wiresharkForm) == nil
}

// slipAt returns the next word, if it looks like an octet that was mistyped.
func (t *trace) slipAt(at int) []byte {
	c := cursor{t.text, at}
	m := c.gap()
	word := c.skip(isAlphanumeric)
	if len(word) == 0 || len(word) > 3 || !bytes.ContainsAny(word, "0123456789") || !isSpace(c.peek()) {
		return nil
	}
	isLast := c.gap().newLine
	if c.span(isAlphanumeric) == 2 && c.span(isHex) == 2 && !c.sees("08 0", "00 01", "02 01") || isLast && !m.newLine && len(word) <= 2 {
		return word
	}
	return nil
}

// takeRun makes drafts of a run's pieces.
func (t *trace) takeRun(r *run) {
	const undecided = 1 << 10 // octets at the end of a run that goes on
	s, n := &t.hex, len(r.octets)
	after := cursor{t.text, r.end}
	for after.oneOf(`]})"',;`) {
	}
	s.shortened = t.isShortened(r)
	s.endsLine = after.atLineEnd() || after.gap().timed || s.shortened
	s.split()
	for i := 0; i < n; {
		p := s.pieces[i]
		for p.role == foreign && p.end < n && (s.pieces[p.end].role == foreign || i == 0 && (r.dump || t.isWithinWords())) {
			p.end = s.pieces[p.end].end
		}
		if i > 0 {
			if t.start = r.places[i].at; r.places[i].timed {
				t.setClock(r.places[i].clock)
			}
			if r.more && p.end > n-undecided && t.start > r.places[0].at {
				t.at = t.start
				return
			}
		}
		if i == 0 && p.role == message && t.isMereNumber(p) {
			p.role = stray
		}
		t.takePiece(i, p)
		i = p.end
	}
	t.at = r.end
}

// isMereNumber reports whether the first message of a run could as well be a telephone number or a date.
func (t *trace) isMereNumber(p piece) bool {
	r, date := &t.hex.run, cursor{t.text, t.start}
	if p.end > longestNumber || slices.ContainsFunc(r.places[:p.end], func(p place) bool { return !p.decimal }) {
		return false
	}
	inProse := !t.margin.newLine && (!t.way.known || t.way.until < t.here())
	goesOn := p.end < len(r.octets) && r.places[p.end].parting == space && t.hex.pieces[p.end].role <= stray
	return date.pattern("99-99-9999") || inProse && (p.own >= costOfStranger || r.places[1].parting == inWord || goesOn)
}

func (t *trace) takePiece(i int, p piece) {
	octets := t.hex.octets[i:p.end]
	if p.checked {
		octets = octets[:len(octets)-lapd.FCSLength]
	}
	switch p.role {
	case message:
		t.takeMessage(i, p, octets)
	case control:
		t.begin(noMessage).carrier = bytes.Clone(octets)
	case elements:
		t.takeElements(i, p.end)
	case foreign:
		t.takeForeign(i, p.end)
	case stray:
	}
}

func (t *trace) takeMessage(i int, p piece, octets []byte) {
	r, carrier := &t.hex.run, carrierLength(octets)
	header := carrier + headerLength(octets[carrier:])
	if header == carrier { // it is a bad one
		header = len(octets)
	}
	if slices.ContainsFunc(r.places[i:i+header], isMasked) {
		t.end()
		t.unread("the header of this message is masked")
		return
	}
	d := t.begin(hexForm)
	if _, isTPKT := lapd.TPKTLength(octets); carrier > 0 && !isTPKT {
		d.carrier = bytes.Clone(octets[carrier-carrier%linuxHeader : carrier]) // less that of Linux
	}
	d.message, d.gathers = bytes.Clone(octets[carrier:header]), headerLength(octets) == len(octets)
	d.addElements(r, i+header, i+len(octets))
	d.lastLine = t.lineAt(r.places[p.end-1].at)
	if d.Masked && p.own >= costOfStranger {
		d.Partial = true // the masks may not be as many as the octets
	}
	if p.cut && d.lastLine > d.Line && p.end < len(r.octets) {
		d.lacks("its hex stops within an element")
	}
	if p.own >= costOfSwallow && !p.cut && d.lastLine > d.Line {
		d.remark("lines %d to %d are taken for one message, though it is an unusual one", d.Line, d.lastLine)
	}
	if p.end < len(r.octets) || r.more {
		return
	}
	switch slip := t.slipAt(r.end); {
	case t.isShortened(r):
		d.lacks("the trace shortens it with dots")
	case slip != nil:
		d.lacks("the hex is broken by %s", slip)
	case p.cut && (!t.hex.endsLine || r.dump):
		d.lacks("its hex stops within an element")
	}
}

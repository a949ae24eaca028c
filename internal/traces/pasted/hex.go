package pasted

import (
	"bytes"
	"slices"

	"pinx/ie"
	"pinx/internal/signalling/lapd"
	"pinx/q931"
)

// elementLines is how much prose may stand between two elements of a message.
const elementLines = 16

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

// isLoneElement knows Sending complete or a shift, in a layout that has an element a line.
func (t *trace) isLoneElement(r *run) bool {
	id := ie.ID(r.octets[0])
	_, _, isShift := id.Shift()
	return id == ie.SendingCompleteID && t.here() <= t.last.lastLine+elementLines || isShift && t.margin.newLine && (cursor{t.text, r.end}).atLineEnd()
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

// isWithinWords reports whether a message in words is being read, whose decoding may be full of hex.
func (t *trace) isWithinWords() bool { return t.last != nil && t.last.open && t.last.form != hexForm }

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

func isMasked(p place) bool { return p.masked }

// addElements adds some octets of a run. It leaves out what the masks make unreadable.
func (d *draft) addElements(r *run, start, end int) {
	for start < end {
		stop := min(start+elementLength(r.octets[start:end]), end)
		switch hidden := slices.IndexFunc(r.places[start:stop], isMasked); {
		case hidden < 0:
			d.addOctets(r.octets[start:stop])
		case hidden < 2:
			d.lacks("the trace masks an element's identifier or length, so the rest is left out")
			return
		case canBeMasked(r.octets[start:stop], hidden):
			d.mask()
			d.addOctets(r.octets[start:stop])
		default:
			d.lacks("the trace masks %s, which is left out", ie.ID(r.octets[start]))
		}
		start = stop
	}
}

// canBeMasked reports whether an element still reads rightly with X from some octet on.
func canBeMasked(element []byte, hidden int) bool {
	id := ie.ID(element[0])
	hasType := slices.ContainsFunc(element[2:hidden], func(b byte) bool { return b&extension != 0 })
	return isNumber(id) && hasType || id == ie.DisplayID || id == ie.KeypadID || id == ie.UserUserID
}

// addRun adds the first octets of a run as one element, if they are one.
func (d *draft) addRun(r *run, length int) bool {
	if length > 2 && length-2 <= ie.MaxContents && !r.places[1].masked && slices.ContainsFunc(r.places[:length], isMasked) {
		r.octets[1] = byte(length - 2) // a poster does not count the masks
	}
	if elementLength(r.octets[:length]) != length {
		return false
	}
	d.addElements(r, 0, length)
	return true
}

// readElementOf takes the hex of one element that a layout has announced.
func (t *trace) readElementOf(d *draft, s setting) bool {
	t.gap()
	r := t.hex.read(t.cursor, s)
	if len(r.octets) == 0 {
		if d != nil {
			d.lacks("the element at line %d has no hex, and is left out", t.here())
		}
		return true
	}
	id, length := ie.ID(r.octets[0]), min(elementLength(r.octets), len(r.octets))
	if t.at = r.end; length < len(r.octets) && r.places[length].parting >= space {
		t.at = r.places[length].at
	}
	if t.admit(d, id) {
		if d.lastLine = t.here(); !d.addRun(r, length) {
			d.lacks("the hex of %s is cut short, and is left out", id)
		}
	}
	return true
}

// takeElements adds elements to a header that stood alone. After a whole message, they may be its decoding.
func (t *trace) takeElements(start, end int) {
	r, d := &t.hex.run, t.inHand(hexForm)
	id := ie.ID(r.octets[start])
	switch {
	case d != nil && d.gathers && t.here() <= d.lastLine+elementLines:
		if t.admit(d, id) {
			d.addElements(r, start, end)
			if d.lastLine = t.lineAt(r.places[end-1].at); end == len(r.octets) && t.isShortened(r) {
				d.lacks("the trace shortens it with dots")
			}
		}
	case t.quiet, t.last != nil && bytes.Contains(t.last.message, r.octets[start:end]):
	default:
		t.doubtLast()
		t.orphan(id)
	}
}

// doubtLast notes that hex which was not read might be the rest of the message before it.
func (t *trace) doubtLast() (doubted bool) {
	d := t.inHand(hexForm)
	if d == nil {
		return false
	}
	adjoins := t.here() <= d.lastLine+1 && (!t.hex.dump || !isWhole(d.message))
	awaitsElements := d.gathers && (d.lastID != 0 || d.missing() != 0 || t.hex.shortened)
	if doubted = adjoins || awaitsElements && t.here() <= d.lastLine+elementLines; doubted {
		d.lacks("the hex at line %d was not read, and may be part of it", t.here())
	}
	return doubted
}

func (t *trace) takeForeign(start, end int) {
	const fewestInProse = 7 // more than a MAC address
	r := &t.hex.run
	octets := r.octets[start:end]
	if isEthernet(octets) {
		d := t.begin(hexForm)
		d.Kind, d.Octets, d.open = Ethernet, bytes.Clone(octets), false
		return
	}
	isSpelt := slices.ContainsFunc(r.places[start+1:end], func(p place) bool { return p.parting != inWord })
	isDecimal := !slices.ContainsFunc(r.places[start:end], func(p place) bool { return !p.decimal })
	isAlone := (start > 0 || t.margin.newLine) && (end < len(r.octets) || t.hex.endsLine)
	isCutFrame := t.hex.shortened && len(octets) > 1 && isSpelt && isAddress(octets)
	switch {
	case !t.hex.shortened && t.repeatsLast(octets):
	case startsHeader(octets[carrierLength(octets):]) && (isSpelt || !isDecimal), isCutFrame:
		t.doubtLast()
		t.end()
		if slip := t.slipAt(r.end); slip != nil && end == len(r.octets) {
			t.unread("the hex is broken by %s", slip)
		} else {
			t.unread("this hex starts as a message does, and could not be read as one")
		}
	case t.quiet && (t.isWithinWords() || hiddenMessage(octets) == 0): // the layout's own prose
	case isDecimal && !isSpelt && start == 0: // a mere number
	case t.doubtLast(), !isDecimal && (isAlone || r.dump), len(octets) >= fewestInProse && isSpelt:
		if t.end(); hiddenMessage(octets) != 0 {
			t.unread("this hex is neither a Q.931 message nor a LAPD frame, though there may be a %s within it", hiddenMessage(octets))
		} else {
			t.unread("this hex is neither a Q.931 message nor a LAPD frame")
		}
	}
}

// repeatsLast reports whether octets are a part of the last message, as its decoding quotes them.
func (t *trace) repeatsLast(octets []byte) bool {
	return t.last != nil && len(octets) > 1 && (bytes.Contains(t.last.message, octets) || bytes.HasSuffix(t.last.header(), octets[1:]))
}

// hiddenMessage returns the type of a whole message that some octets end in, as after a vendor's own header; or 0.
func hiddenMessage(octets []byte) q931.Type {
	const longestHeader = 64
	for at := range min(len(octets), longestHeader) {
		if rest := octets[at:]; isKnownHeader(rest) && isWhole(rest) {
			return q931.Type(rest[headerLength(rest)-1])
		}
	}
	return 0
}

func isEthernet(b []byte) bool {
	const typeAt, shortest = 12, 54
	return len(b) >= shortest && slices.ContainsFunc([]string{"\x08\x00\x45", "\x86\xdd\x60", "\x81\x00"}, func(kind string) bool {
		return bytes.HasPrefix(b[typeAt:], []byte(kind))
	})
}

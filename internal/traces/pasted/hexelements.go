package pasted

import (
	"bytes"
	"slices"

	"pinx/ie"
)

// elementLines is how much prose may stand between two elements of a message.
const elementLines = 16

// isLoneElement knows Sending complete or a shift, in a layout that has an element a line.
func (t *trace) isLoneElement(r *run) bool {
	id := ie.ID(r.octets[0])
	_, _, isShift := id.Shift()
	return id == ie.SendingCompleteID && t.here() <= t.last.lastLine+elementLines || isShift && t.margin.newLine && (cursor{t.text, r.end}).atLineEnd()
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

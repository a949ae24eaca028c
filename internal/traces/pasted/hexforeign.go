package pasted

import (
	"bytes"
	"encoding/binary"
	"slices"

	"pinx/q931"
)

// isWithinWords reports whether a message in words is being read, whose decoding may be full of hex.
func (t *trace) isWithinWords() bool { return t.last != nil && t.last.open && t.last.form != hexForm }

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
	if packet := asEthernet(octets); packet != nil {
		d := t.begin(hexForm)
		d.Kind, d.Octets, d.open = Ethernet, packet, false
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
	case t.mayGoOnCisco():
		t.last.lacks("the hex at line %d was not read, and may be part of it", t.here())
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

// mayGoOnCisco reports whether the run could be the rest of the element above it, behind a margin that is not known.
func (t *trace) mayGoOnCisco() bool {
	d, run := t.inHand(ciscoForm), cursor{t.text, t.start}
	return d != nil && d.lastID != 0 && t.here() == d.lastLine+1 && t.hex.endsLine && !run.sees("0x") && !t.cisco.aside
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

// asEthernet returns a copy of octets that are a packet, or nil. tcpdump -x leaves out the Ethernet header.
func asEthernet(b []byte) []byte {
	const typeAt, shortest, version4 = 12, 40, "\x08\x00\x45"
	switch {
	case len(b) < shortest:
	case b[0] == version4[2] && int(binary.BigEndian.Uint16(b[2:])) == len(b):
		return slices.Concat(make([]byte, typeAt), []byte(version4[:2]), b)
	case holdsAny(b[typeAt:typeAt+3], version4, "\x86\xdd\x60"), string(b[typeAt:typeAt+2]) == "\x81\x00":
		return bytes.Clone(b)
	}
	return nil
}

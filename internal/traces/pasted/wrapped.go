package pasted

import (
	"bytes"
	"strings"

	"pinx/ie"
	"pinx/internal/signalling/lapd"
	"pinx/q931"
)

// A run is loose hex, which the next line may continue.
type run struct {
	item            *Item
	width, lastLine int // the octets on each full line, and the last such line
}

// continueRun adds a line to the run in hand, if it reads as that run wrapped at a fixed width.
func (t *trace) continueRun(octets []byte) bool {
	const narrowest = 8
	r := &t.run
	if r.item == nil || t.line != r.lastLine+1 || r.width < narrowest || len(octets) == 0 || len(octets) > r.width || len(r.item.Octets) > longestLine {
		return false
	}
	message := messageIn(r.item.Octets)
	if message == nil {
		return false
	}
	if startsMessage(messageIn(octets)) || startsFrame(octets) || isWholeMessage(message) && !isElement(ie.ID(octets[0])) {
		return false
	}
	if r.item.Octets = append(r.item.Octets, octets...); len(octets) == r.width {
		r.lastLine = t.line
	}
	return true
}

func isElement(id ie.ID) bool {
	return !id.IsSingleOctet() && !strings.Contains(id.String(), "0x") && id != 0
}

// messageIn returns the Q.931 message that some octets are, or carry; or nil.
func messageIn(octets []byte) []byte {
	var f lapd.Frame
	if _, isTPKT := lapd.TPKTLength(octets); isTPKT {
		octets = octets[lapd.TPKTHeaderLength:]
	} else if startsFrame(octets) && f.Decode(octets) == nil {
		octets = f.Info
	}
	if !q931.Recognise(octets) {
		return nil
	}
	return octets
}

// startsFrame reports whether octets start with the LAPD address of call control or of TEI management.
func startsFrame(octets []byte) bool {
	return len(octets) > 2 && bytes.IndexByte([]byte{0x00, 0x02, 0xfc, 0xfe}, octets[0]) >= 0 && octets[1]&1 == 1
}

func startsMessage(octets []byte) bool {
	var m q931.Message
	_ = m.Decode(octets) // only the header matters
	return !strings.Contains(m.Type.String(), "0x")
}

func isWholeMessage(octets []byte) bool {
	return startsMessage(octets) && new(q931.Message).Decode(octets) == nil
}

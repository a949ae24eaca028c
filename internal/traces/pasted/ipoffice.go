package pasted

import (
	"fmt"

	"pinx/q931"
)

// The monitor of Avaya's IP Office gives the header in words, and each element as a dump:
//
//	812345mS ISDNL3Rx: v=5 peb=5
//	    ISDN Layer3 Pcol=08(Q931) Reflen=2 ref=0017(Remote)
//	    Message Type = Setup
//	        InformationElement = BearerCapability
//	    0000  04 03 80 90 a3                                   .....
var ipOfficeCues = []cue{
	{"ISDNL3Tx:", func(t *trace) bool { return t.readIPOfficeHeading(true) }},
	{"ISDNL3Rx:", func(t *trace) bool { return t.readIPOfficeHeading(false) }},
	{"Pcol=08(Q931) Reflen=", (*trace).readIPOfficeHeader},
	{"InformationElement =", (*trace).readIPOfficeElement},
}

func (t *trace) readIPOfficeHeading(sent bool) bool {
	t.end()
	if t.setWay(sent, headingLines); t.take("v=") {
		if line, ok := t.number(); ok {
			t.link = fmt.Sprint("trunk ", line)
		}
	}
	return true
}

func (t *trace) readIPOfficeHeader() bool {
	d := t.begin(ipOfficeForm)
	length, _ := t.number()
	value, isLocal := 0, false
	if t.take("ref=") {
		for t.gap(); isHex(t.peek()) && value < 1<<16; t.gap() {
			value, t.at = value<<4|digitValue(t.peek()), t.at+1
		}
		if isLocal = t.take("(Local)"); !isLocal && !t.take("(Remote)") && length > 0 {
			return true
		}
	}
	if !t.take("Message Type =") {
		return true
	}
	if kind, ok := t.messageName(); ok {
		d.setReference(length, value)
		d.reference.ToOriginator = d.reference.ToOriginator || isLocal && length > 0 && kind != q931.Setup
		d.setType(kind)
	}
	return true
}

func (t *trace) readIPOfficeElement() bool {
	if line := t.until(longestWord, "InformationElement", "ISDNL"); line.seek("0000", longestWord) {
		t.at = line.at
	}
	return t.readElementOf(t.inHand(ipOfficeForm), afterOffset)
}

package pasted

import "bytes"

// Yate gives the hex of the header and of each element, among its own words for them:
//
//	[From initiator=true CallRef=34]   08 02 00 22 05
//	Bearer capability (codeset=0 type=4)   04 03 90 90 a3
var yateCues = []cue{
	{"/Q931:", (*trace).readYateTrunk},
	{"from initiator=", (*trace).readYateHeader},
	{"(codeset=", (*trace).readYateElement},
}

// readYateTrunk takes the name in a tag such as "<link1/Q931:INFO>".
func (t *trace) readYateTrunk() bool {
	before := t.wordsBefore()
	at := bytes.LastIndexByte(before, '<')
	if at >= 0 {
		t.link = string(before[at+1:])
	}
	return at >= 0
}

func (t *trace) readYateHeader() bool {
	if !t.seek("]", longestWord) {
		return false
	}
	t.gap()
	r := t.hex.read(t.cursor, loose)
	if len(r.octets) == 0 {
		return false
	}
	t.quiet = true // its other protocols have hex too, some of it Q.931's elements
	t.takeRun(r)
	if d := t.inHand(hexForm); d != nil {
		d.gathers = false
	}
	return true
}

func (t *trace) readYateElement() bool {
	return t.seek(")", longestWord) && t.readElementOf(t.inHand(hexForm), loose)
}

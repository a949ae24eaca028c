package pasted

import "pinx/internal/signalling/lapd"

// Cisco's `debug isdn q921` gives the frames of the data link in words:
//
//	ISDN Se0/0:15 Q921: User TX -> SABMEp sapi=0 tei=0
//	ISDN BR0: TX -> IDREQ ri = 4660 ai = 127
var ciscoLinkCues = []cue{
	{"sapi =", (*trace).readCiscoFrame},
	{"ri =", (*trace).readCiscoIdentity},
	{"user tx", ciscoSide(false)}, {"user rx", ciscoSide(false)}, {"net tx", ciscoSide(true)}, {"net rx", ciscoSide(true)},
}

// ciscoSide notes the router's side, and leaves the direction to be read as usual.
func ciscoSide(network bool) func(*trace) bool {
	return func(t *trace) bool {
		t.cisco.network = network
		return false
	}
}

var ciscoFrames = map[string]lapd.Kind{
	"sabme": lapd.SABME, "sabmep": lapd.SABME, "ua": lapd.UA, "uaf": lapd.UA, "dm": lapd.DM, "dmf": lapd.DM, "disc": lapd.DISC, "discp": lapd.DISC,
	"rr": lapd.RR, "rrp": lapd.RR, "rrf": lapd.RR, "rrr": lapd.RR, "rnr": lapd.RNR, "rej": lapd.REJ, "info": lapd.I, "infoc": lapd.I, "ui": lapd.UI, "uic": lapd.UI,
}

func (t *trace) readCiscoFrame() bool {
	kind, named := nameBefore(t.said, ciscoFrames)
	sapi, ok := t.number()
	if t.take(","); !named || !ok || !t.take("tei =") {
		return false
	}
	tei, _ := t.number()
	t.cisco.clock = 0 // its message has a line and a time of its own
	if t.endCisco(); kind == lapd.I || kind == lapd.UI {
		t.way.until += headingLines // its message follows
		return true
	}
	isResponse := kind == lapd.UA || kind == lapd.DM || kind != lapd.SABME && kind != lapd.DISC && !t.follows("p")
	t.addCiscoFrame(lapd.Frame{SAPI: lapd.SAPI(sapi), TEI: lapd.TEI(tei), Kind: kind, PF: true}, isResponse)
	return true
}

const managementEntity = 0x0f

// ciscoIdentities are the messages of TEI management (Q.921 table 8).
var ciscoIdentities = map[string]byte{"idreq": 1, "idassn": 2, "iddeny": 3, "iddenied": 3, "idckrq": 4, "idckrp": 5, "idrem": 6, "idver": 7}

func (t *trace) readCiscoIdentity() bool {
	kind, named := nameBefore(t.said, ciscoIdentities)
	reference, ok := t.number()
	if t.take(","); !named || !ok || !t.take("ai =") {
		return false
	}
	tei, _ := t.number()
	info := []byte{managementEntity, byte(reference >> 8), byte(reference), kind, byte(tei)<<1 | 1}
	t.addCiscoFrame(lapd.Frame{SAPI: lapd.Management, TEI: lapd.Broadcast, Kind: lapd.UI, Info: info}, false)
	return true
}

// addCiscoFrame sets C/R as the router's side implies, since it shows by name only the frames that agree with that.
func (t *trace) addCiscoFrame(f lapd.Frame, isResponse bool) {
	d := t.begin(noMessage)
	f.CR = (d.From == Local) == t.cisco.network != isResponse
	d.carrier = f.Append(nil)
}

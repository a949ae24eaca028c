package pasted

import "bytes"

// Cisco's Unified Communications Manager names a message, and gives each element in hex. The whole message may follow.
//
//	In  Message -- PriDisconnectMsg -- Protocol= PriEuroProtocol
//	Ie - Q931CauseIe -- IEData= 08 02 80 91
//	IsdnMsgData1= 08 02 80 01 45 08 02 80 91
var cucmCues = []cue{
	{"in message -", func(t *trace) bool { return t.readCUCMHeader(false) }},
	{"out message -", func(t *trace) bool { return t.readCUCMHeader(true) }},
	{"IEData=", func(t *trace) bool { return t.readElementOf(t.inHand(cucmForm), loose) }},
}

func (t *trace) readCUCMHeader(sent bool) bool {
	t.take("-")
	line := t.until(longestWord, "Msg")
	if !line.holds("Msg") {
		return false
	}
	var name []byte
	for line.gap(); isAlphanumeric(line.peek()); line.gap() {
		name = append(name, line.skip(isAlphanumeric)...)
	}
	t.at, t.link = line.at, ""
	t.setWay(sent, 0)
	d := t.begin(cucmForm)
	if kind, ok := nameBefore(bytes.TrimSuffix(bytes.ToLower(name), []byte("msg")), messageNames); ok {
		d.setType(kind)
		d.lacks("the trace gives no call reference")
	}
	return true
}

package pasted

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"pinx/ie"
	"pinx/q931"
)

// libpri prints a message up to three times: its header when it is queued, the whole
// frame if debugging is intense, and then its header in words and each element both ways:
//
//	> Protocol Discriminator: Q.931 (8)  len=9
//	> TEI=0 Call Ref: len= 2 (reference 1/0x1) (Sent from originator)
//	> Message Type: DISCONNECT (69)
//	> [08 02 81 90]
//	> Cause (len= 4) [ Ext: 1  Coding: CCITT (ITU) standard (0) ...
var libpriCues = []cue{
	{"DL-DATA request", (*trace).readLibpriQueued}, {"DL-UNIT-DATA request", (*trace).readLibpriQueued},
	{"protocol discriminator:", (*trace).readLibpriDiscriminator},
	{"call ref: len=", (*trace).readLibpriReference},
	{"message type:", (*trace).readLibpriType},
	{"[", (*trace).readLibpriBracket},
	{"(len=", (*trace).readLibpriWords},
	{"they think they're the CPE", func(t *trace) bool { t.SameSide(t.link, "user"); return true }},
	{"they think they're the network", func(t *trace) bool { t.SameSide(t.link, "network"); return true }},
}

type libpriState struct {
	marks      *marks // once it has been seen
	span       int    // the latest that Asterisk has named
	queued     bool   // the next header on a span is only that of a message to be sent
	queuedSpan int
}

// marks says which of libpri's marks of direction a trace has kept. Forums take one for quoting and the other for markup.
type marks struct {
	sent, received, quoted bool
	numbered               bool // each has the number of its span before it
}

// marks looks ahead, once.
func (t *trace) marks() *marks {
	if t.libpri.marks != nil {
		return t.libpri.marks
	}
	var m marks
	numbered := 0
	var bare, from, to bool
	for c := (cursor{t.text, max(0, t.at-2*longestName)}); c.seek("discriminator:", len(t.text)); {
		before := bytes.TrimRight(t.text[:c.at], "ProtocolDiscriminator: \t\n\v")
		sent, received := bytes.HasSuffix(before, []byte(">")), bytes.HasSuffix(before, []byte("<"))
		if numbered--; (sent || received) && len(before) > 2 && isDigit(before[len(before)-3]) {
			numbered += 2
		}
		header := c.until(longestWord, "message type")
		m.sent, m.received, bare = m.sent || sent, m.received || received, bare || !sent && !received
		from, to = from || header.holds("from originator", "(originator"), to || header.holds("to originator", "(terminator")
	}
	m.quoted, m.numbered = m.sent && !m.received && !bare && from && to, numbered > 0 || !m.sent && !m.received && !bare
	t.libpri.marks = &m
	return &m
}

// placeLibpri notes the span and the direction that the margin gives.
func (t *trace) placeLibpri() {
	if t.libpri.span > 0 {
		t.link = fmt.Sprint("span ", t.libpri.span)
	} else if !strings.HasPrefix(t.link, "span ") {
		t.link = ""
	}
	switch m := t.marks(); {
	case m.quoted:
		t.way = way{}
	case t.margin.mark != 0:
		t.setWay(t.margin.mark == '>', 0)
	case m.sent != m.received:
		t.setWay(m.received, 0)
	default:
		t.way = way{}
	}
}

// libpriInHand returns the message that is being read on the span in hand.
func (t *trace) libpriInHand() *draft {
	if t.libpri.span == 0 {
		return t.inHand(libpriForm)
	}
	link := fmt.Sprint("span ", t.libpri.span)
	for _, d := range slices.Backward(t.held) {
		if d.form != noMessage && (d.Interface == link || d.Interface == "") {
			if d.form != libpriForm || !d.open {
				return nil
			}
			d.Interface, t.link = link, link
			return d
		}
	}
	return nil
}

func (t *trace) readLibpriQueued() bool {
	t.libpri.queued, t.libpri.queuedSpan = true, t.libpri.span
	return true
}

func (t *trace) readLibpriDiscriminator() bool {
	line := t.until(longestWord, "call ref")
	discriminator, ok := line.code()
	if !ok || !line.take("len=") {
		return false
	}
	t.at = line.at
	t.placeLibpri()
	d := t.begin(libpriForm)
	d.unmarked = t.margin.mark == 0
	d.stated, _ = t.number()
	if d.queued = t.libpri.queued && t.libpri.queuedSpan == t.libpri.span; d.queued {
		t.libpri.queued = false
	}
	if discriminator != 8 {
		d.notice = fmt.Sprintf("this message has protocol discriminator %d, and is not Q.931", discriminator)
	}
	return true
}

func (t *trace) readLibpriReference() bool {
	length, ok := t.number()
	if !ok {
		return false
	}
	d := t.libpriInHand()
	if d == nil || d.referenced {
		t.placeLibpri()
		d = t.begin(libpriForm)
		d.remark("the trace lacks its first line, which gives its length")
	}
	if length == 0 {
		d.setReference(0, 0)
		return true
	}
	if !t.take("(reference") {
		return true
	}
	value, ok := t.number()
	if t.seek(")", longestName); ok && t.sees("(sent to", "(terminator", "(sent from", "(originator") {
		d.setReference(length, value)
		d.reference.ToOriginator = t.sees("(sent to", "(terminator")
		t.seek(")", longestWord)
	}
	return true
}

func (t *trace) readLibpriType() bool {
	d := t.libpriInHand()
	if d == nil || d.message != nil {
		return false
	}
	line := t.until(longestWord, "[", "len=")
	kind, ok := line.code()
	if !ok || kind > 0xff || !d.referenced {
		return true
	}
	if d.unmarked && d.From != Local && t.margin.mark == '>' && t.marks().sent && !t.marks().quoted {
		d.From, d.To = Local, Remote
		t.noteMarkup()
	}
	t.at, d.lastLine = line.at, t.here()
	if d.setType(q931.Type(kind)); d.queued && d.message != nil {
		header := d.message
		d.form, d.open, d.stated = noMessage, false, 0
		d.notice = fmt.Sprintf("%s is queued here, and the trace does not show it sent", q931.Type(kind))
		d.unless = func(later *draft) bool { return later.form != noMessage && bytes.Equal(later.header(), header) }
	}
	return true
}

// hasRoom reports whether another element can be of a message, going by its len=.
func (d *draft) hasRoom() bool {
	if d == nil || d.message == nil {
		return false
	}
	if d.stated > 0 && len(d.message) >= d.stated && !d.Masked {
		d.remark("more elements follow it than len=%d allows", d.stated)
		return false
	}
	return true
}

// readLibpriBracket takes the hex of an element, or of a whole frame.
func (t *trace) readLibpriBracket() bool {
	d := t.libpriInHand()
	if isTagged := t.start > 0 && isAlphanumeric(t.text[t.start-1]); isTagged || d == nil && t.margin.mark == 0 && t.libpri.marks == nil {
		return false
	}
	t.gap()
	r := t.hex.read(t.cursor, bracketed)
	switch {
	case len(r.octets) == 0:
		return false
	case startsFrame(r.octets):
		t.placeLibpri()
		t.takeRun(r)
		return true
	case d == nil && (t.libpri.marks == nil || isKnownHeader(r.octets) || !isKnownElement(ie.ID(r.octets[0]))):
		return false
	case !d.hasRoom():
		t.at = r.end
		t.orphan(ie.ID(r.octets[0]))
		return true
	}
	if after := (cursor{t.text, r.end}); len(r.octets) == 1 && r.octets[0] < 0x80 && !after.sees("]", "..") {
		return false // as in "[12:00"
	}
	// If the hex is damaged, the words that follow it may do.
	t.at, d.lastLine = r.end, t.here()
	if d.inHex = d.addRun(r, len(r.octets)); !d.inHex && d.stated == 0 {
		d.lacks("the hex of %s is cut short or broken", ie.ID(r.octets[0]))
	}
	return true
}

package pasted

import (
	"bytes"

	"pinx/q931"
)

// A way is the direction that a trace has given for its next message.
type way struct {
	known, sent bool
	until       int // the last line on which it holds
}

func (t *trace) setWay(sent bool, lines int) { t.way = way{true, sent, t.here() + lines} }

func (t *trace) takeWay() (from, to string) {
	w := t.way
	switch t.way = (way{}); {
	case !w.known || t.here() > w.until:
		return "", ""
	case w.sent:
		return Local, Remote
	default:
		return Remote, Local
	}
}

// headingLines is how far a heading may stand above its message.
const headingLines = 6

// proseCues are words that mean the same in any layout.
func proseCues() []cue {
	all := []cue{
		{"message type", (*trace).readMention}, {"msg type", (*trace).readMention},
		{"...", (*trace).readDots}, {"[...]", (*trace).readSnip}, {"(...)", (*trace).readSnip}, {"<snip", (*trace).readSnip}, {"[snip", (*trace).readSnip},
		{"-----", (*trace).readRule},
	}
	for _, w := range []struct {
		sent  bool
		words []string
	}{
		{true, []string{"tx", "sent", "sending", "send", "outgoing", "->"}},
		{false, []string{"rx", "received", "receive", "recv", "incoming", "<-"}},
	} {
		for _, word := range w.words {
			all = append(all, cue{word, func(t *trace) bool { return t.readWay(w.sent) }})
		}
	}
	return all
}

// readWay takes a word of direction. One that could be mere prose holds only for its own line.
func (t *trace) readWay(sent bool) bool {
	word := t.text[t.start:t.at]
	switch isArrow := !isLetter(word[0]); {
	case isArrow:
		if after := t.cursor; after.gap().newLine || !isDigit(after.peek()) || t.way.known && t.way.until >= t.here() {
			return false
		}
		t.setWay(sent, 0)
	case isLetter(t.peek()) || t.sees("complete", "from", "to "):
		return false
	case lower(word[len(word)-1]) == 'x':
		t.setWay(sent, headingLines)
		t.readAfterWay()
	case bytes.Equal(word, bytes.ToUpper(word)) || t.sees("message", "frame"):
		t.setWay(sent, headingLines)
	case !t.way.known || t.way.until < t.here():
		t.setWay(sent, 0)
	}
	return true
}

// readAfterWay takes the arrow after TX or RX, and looks at the name that follows.
func (t *trace) readAfterWay() {
	hasArrow := t.take("-") || t.take("<-")
	if hasArrow {
		t.oneOf("->")
		t.end()
		t.cisco.hasArrows = true
	}
	next := t.cursor
	switch kind, named := next.messageName(); {
	case !named, next.sees("sapi", "c sapi"):
	case !next.sees("pd"):
		t.mention(kind)
	case !hasArrow && t.cisco.hasArrows:
		t.way = way{}
		t.noteMarkup()
	}
}

// noteMarkup doubts all that follows, since a forum that takes <...> for markup drops messages without a sign.
func (t *trace) noteMarkup() {
	t.unread("a < is gone here, and perhaps whole messages up to the next >, which a forum takes for markup")
	t.isStripped = true
}

func (t *trace) readMention() bool {
	_ = t.take(":") || t.take("=")
	kind, named := t.messageName()
	if named {
		t.mention(kind)
	}
	return named
}

// mention notes that the text names a message. That is a notice, unless its hex stands beside it.
func (t *trace) mention(kind q931.Type) {
	if d := t.last; d != nil && d.form != hexForm {
		t.end()
	}
	t.unread("%s is named here, in a layout that could not be read", kind).unless = func(d *draft) bool {
		return d.form == hexForm && (d.kind() == kind || d.Kind == Ethernet)
	}
}

// readDots takes dots that stand for something left out. Wireshark's bits and a ping's answers have dots too.
func (t *trace) readDots() bool {
	t.at = t.start
	alone := isSpace(t.behind())
	dots := len(t.skip(func(b byte) bool { return b == '.' }))
	if alone && isSpace(t.peek()) && (dots == 3 || dots == 4 && t.inHand(wiresharkForm) == nil) {
		t.readSnip()
	}
	return true
}

func (t *trace) readSnip() bool {
	if d := t.last; d != nil && d.open && d.stated == 0 && (d.form != hexForm || d.gathers) && t.here() <= d.lastLine+elementLines {
		d.lacks("the trace is shortened at line %d", t.here())
	}
	return true
}

// readRule takes a line of dashes, which parts one message from the next once it has an element.
func (t *trace) readRule() bool {
	t.skip(func(b byte) bool { return b == '-' })
	if d := t.inHand(hexForm); d != nil && d.lastID != 0 {
		t.end()
	}
	return true
}

package pasted

import (
	"bytes"

	"pinx/ie"
)

// readLibpriWords rebuilds an element from libpri's words for it, unless its hex came first.
func (t *trace) readLibpriWords() bool {
	length, ok := t.number()
	if !ok {
		return false
	}
	d := t.libpriInHand()
	id, named := nameBefore(t.said, elementNames)
	t.seek(")", len(", codeset=0)")+2)
	const longest, dateTime = 2500, 0x29
	body := t.until(longest, "(len=", "protocol discriminator")
	if list := body; t.take("[") && (t.sees("0x") || id == dateTime) && list.seek("]", longest) {
		t.at = list.at // these octets, or this time, are the element's
	}
	switch {
	case d != nil && d.inHex:
		d.inHex = false
	case !d.hasRoom():
		if named {
			t.orphan(id)
		}
	case t.follows("shift") && t.take(": requested codeset"):
		t.readShift(d)
	case !named:
		d.lacks("the element at line %d has no hex, and is left out", t.here())
	default:
		d.rebuilt, d.lastLine = true, t.here()
		f := &fields{cursor: body, draft: d}
		if contents := f.libpriContents(id, length); f.missing {
			d.lacks("%s has no hex, and is left out", id)
		} else {
			d.add(id, contents)
		}
	}
	return true
}

// fields is the words about one element.
type fields struct {
	cursor
	draft   *draft
	missing bool // a field that is needed was not there
}

const extension = 0x80

// optional returns the number in brackets after a label.
func (f *fields) optional(label string) (byte, bool) {
	c := f.cursor
	if !c.seek(label, len(c.text)) {
		return 0, false
	}
	n, ok := c.code()
	return byte(n), ok
}

func (f *fields) code(label string) byte {
	n, ok := f.optional(label)
	f.missing = f.missing || !ok
	return n
}

// plain returns the number straight after a label.
func (f *fields) plain(label string) (byte, bool) {
	c := f.cursor
	if !c.seek(label, len(c.text)) {
		return 0, false
	}
	n, ok := c.number()
	return byte(n), ok
}

func (f *fields) text(id ie.ID, opening string, closing byte) []byte {
	c := f.cursor
	if !c.seek(opening, len(c.text)) {
		f.missing = true
		return nil
	}
	text, closed := c.textUntil(closing, id, f.draft)
	f.missing = f.missing || !closed
	return text
}

// chain sets the extension bit in the last octet of a group, and clears it in the others.
func chain(octets ...byte) []byte {
	for i := range octets {
		octets[i] &^= extension
	}
	octets[len(octets)-1] |= extension
	return octets
}

func (f *fields) libpriContents(id ie.ID, length int) []byte {
	switch {
	case id.IsSingleOctet():
		return nil
	case isNumber(id):
		group := []byte{f.code("TON:")<<4 | f.code("NPI:")}
		for _, label := range []string{"Presentation:", "Reason:"} {
			if octet, ok := f.optional(label); ok {
				group = append(group, octet)
			}
		}
		return append(chain(group...), f.text(id, "'", '\'')...)
	}
	switch id {
	case ie.BearerID:
		coding, _ := f.plain("Coding-Std:")
		contents := []byte{extension | coding<<5 | f.code("capability:"), extension | f.code("mode/rate:")}
		if layer1, ok := f.optional("layer 1:"); ok {
			contents = append(contents, extension|layer1)
		}
		return contents
	case ie.ChannelID:
		return f.libpriChannel()
	case ie.CauseID:
		return f.withDiagnostics([]byte{extension | f.code("Coding:")<<5 | f.code("Location:"), extension | f.code("Cause:")})
	case ie.ProgressID:
		return []byte{extension | f.code("Coding:")<<5 | f.code("Location:"), extension | f.code("Description:")}
	case ie.CallStateID:
		return []byte{f.code("Coding:")<<6 | f.code("state:")}
	case ie.RestartID:
		return []byte{extension | f.code("Resetting")}
	case ie.NotificationID:
		return []byte{extension | f.code("Ext:")}
	case ie.DisplayID, ie.KeypadID:
		text := bytes.TrimSpace(f.text(id, "[", ']'))
		if f.holds("Charset: 31") {
			return append([]byte{extension | 0x31}, text...)
		}
		return text
	case ie.FacilityID:
		return f.libpriList(length - 2)
	default:
		f.missing = true
		return nil
	}
}

func (f *fields) libpriChannel() []byte {
	c := ie.Channel{Primary: f.holds("PRI Spare", "(PRI)", "PRI,"), Exclusive: f.holds("Exclusive"), Any: f.holds("Any channel"), DChannel: f.holds("Dchan: 1")}
	if id, ok := f.plain("DS1 Identifier:"); ok {
		c.Interface = []byte{extension | id}
	}
	switch n, numbered := f.plain("Channel:"); {
	case numbered:
		c.Primary, c.Numbers = true, []ie.ChannelNumber{ie.ChannelNumber(n)}
	case f.holds("B1 channel"):
		c.Numbers = []ie.ChannelNumber{1}
	case f.holds("B2 channel"):
		c.Numbers = []ie.ChannelNumber{2}
	case !c.Any && !f.holds("No channel"):
		f.missing = true
	}
	return c.Append(nil)
}

// withDiagnostics adds those of "Cause data 1: 18 (24, Channel ID IE)".
func (f *fields) withDiagnostics(contents []byte) []byte {
	for c := f.cursor; c.seek("Cause data", len(c.text)) && c.seek(":", 4); {
		if n, ok := c.code(); ok {
			contents = append(contents, byte(n))
		}
	}
	return contents
}

// libpriList reads octets as in "[ 0x91, 0xa1, '0ab', 0x0a ]".
func (f *fields) libpriList(length int) (contents []byte) {
	c := f.cursor
	for c.take("["); len(contents) < length; c.take(",") {
		if text, ok := c.quoted(ie.FacilityID, f.draft); ok && len(text) > 0 {
			contents = append(contents, text...)
		} else if n, ok := c.number(); ok {
			contents = append(contents, byte(n))
		} else {
			break
		}
	}
	f.missing = len(contents) != length
	return contents
}

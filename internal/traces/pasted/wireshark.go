package pasted

import (
	"bytes"
	"encoding/hex"
	"slices"

	"pinx/ie"
	"pinx/q931"
)

// Wireshark's text gives each field with its bits, from which the octets are put together again:
//
//	Called party number: '5560'
//	    Information element: Called party number
//	    Length: 5
//	    .... 1001 = Numbering plan: Private numbering (0x9)
func wiresharkCues() []cue {
	all := []cue{
		{"bytes on wire", (*trace).readWiresharkFrame}, {"H.225.0 CS", (*trace).readWiresharkFrame},
		{"reassembled TCP", (*trace).skipReassembled},
		{"address field:", (*trace).readWiresharkLink},
		{"protocol discriminator: Q.931", (*trace).readWiresharkHeader},
		{"length:", (*trace).readWiresharkElement},
		{"sending complete", func(t *trace) bool { return t.inWireshark(func(d *draft) { d.add(ie.SendingCompleteID, nil) }) }},
		{"shift to codeset", func(t *trace) bool { return t.inWireshark(func(d *draft) { t.readShift(d) }) }},
	}
	for id := range ie.ID(0x80) {
		if name := id.String(); isKnownElement(id) {
			if id == ie.HighLayerID || id == ie.LowLayerID {
				name = name[:len(name)-len(" layer compatibility")] + "-layer compatibility"
			}
			all = append(all, cue{name, func(t *trace) bool { return t.readWiresharkTitle(id) }})
		}
	}
	return all
}

func (t *trace) inWireshark(do func(*draft)) bool {
	d := t.inHand(wiresharkForm)
	if d != nil {
		d.dropTitle()
		do(d)
	}
	return d != nil
}

// readWiresharkFrame notes that what follows is of another packet, or another protocol.
func (t *trace) readWiresharkFrame() bool {
	if t.quiet, t.frame = true, nil; t.inHand(wiresharkForm) != nil {
		t.end()
	}
	return true
}

// skipReassembled passes over octets that Wireshark shows once more, when it has joined them.
func (t *trace) skipReassembled() bool {
	if !t.take("data:") && (!t.take("(") || !t.seek("bytes):", len("65535 bytes):"))) {
		return false
	}
	t.gap()
	t.at = t.hex.read(t.cursor, loose).end
	return true
}

func (t *trace) readWiresharkLink() bool {
	const longest = 1000
	address, ok := t.number()
	frame := t.until(longest, "address field:")
	if t.readWiresharkFrame(); !ok || !frame.seek("control field:", longest) || !frame.seek("(0x", longestWord) {
		return false
	}
	frame.at -= len("0x")
	control, _ := frame.number()
	header := []byte{byte(address >> 8), byte(address), byte(control)}
	if control&3 != 3 {
		header = append(header, byte(control>>8))
	}
	const unnumberedInformation, pollBit, management = 0x03, 0x10, 63
	if control&1 == 1 && control&^pollBit != unnumberedInformation {
		t.begin(noMessage).carrier = header
	} else if f := (fields{cursor: frame}); address>>10 == management {
		tei, _ := f.plain("Action:")
		t.begin(noMessage).carrier = slices.Concat(header, []byte{managementEntity, 0, 0, f.code("Msg:"), tei<<1 | 1})
	} else {
		t.frame = header
	}
	return true
}

func (t *trace) readWiresharkHeader() bool {
	t.take("(0x08)")
	if !t.take("call reference value length:") {
		return false
	}
	t.way, t.link = way{}, "" // its words for the direction are about the capture, not the interface
	d := t.begin(wiresharkForm)
	d.carrier, d.rebuilt, t.frame = t.frame, true, nil
	length, _ := t.number()
	header := t.until(2*longestWord, "message type:")
	if value := header; length == 0 {
		d.setReference(0, 0)
	} else if value.seek("reference value:", len(value.text)) {
		n := 0
		for range 2 * min(length, 2) {
			value.gap()
			n, value.at = n<<4|digitValue(value.peek()), min(value.at+1, len(value.text))
		}
		if toOriginator := header.holds("sent to"); n < 1<<16 && (toOriginator || header.holds("sent from")) {
			d.setReference(length, n)
			d.reference.ToOriginator = toOriginator
		}
	}
	if d.referenced && t.seek("message type:", 2*longestWord) {
		if kind, ok := t.code(); ok {
			d.setType(q931.Type(kind))
		}
	}
	return true
}

// A title is the first line of an element, which is all that shows if it is folded.
type title struct {
	id     ie.ID
	digits []byte
}

// readWiresharkTitle takes no words, since the element's Length needs them too.
func (t *trace) readWiresharkTitle(id ie.ID) bool {
	d := t.inHand(wiresharkForm)
	if d == nil || !t.margin.newLine || !isUpper(t.text[t.start]) || id == d.lastID || d.title != nil && d.title.id == id ||
		!t.atLineEnd() && !t.sees(": '", "'") || t.follows("element") || t.follows("type") {
		return false
	}
	d.dropTitle()
	if d.title = (&title{id: id}); isNumber(id) && t.take(":") {
		d.title.digits, _ = t.quoted(id, d)
	}
	return false
}

// dropTitle takes an element that was named and not taken apart.
func (d *draft) dropTitle() {
	switch folded := d.title; {
	case folded == nil || d.message == nil:
	case folded.digits != nil:
		d.add(folded.id, append([]byte{extension}, folded.digits...))
		d.lacks("%s is folded, so its type and plan are not known", folded.id)
	default:
		d.lacks("%s is folded, and is left out", folded.id)
	}
	d.title = nil
}

func (t *trace) readWiresharkElement() bool {
	d := t.inHand(wiresharkForm)
	t.gap()
	length, ok := t.digits(5)
	id, named := t.elementBefore()
	if !ok || d == nil && (!named || !bytes.Contains(t.said, []byte("informationelement"))) {
		return false
	}
	if d != nil && d.title != nil && (!named || d.title.id == id) {
		id, named, d.title = d.title.id, true, nil
	}
	if !named {
		d.lacks("the element at line %d is not known by its name, and is left out", t.here())
		return true
	}
	if !t.admit(d, id) {
		return true
	}
	const longest = 4000
	d.dropTitle()
	d.lastLine = t.here()
	f := &fields{cursor: t.until(longest, "length:", "protocol discriminator: Q.931", "bytes on wire", "address field:"), draft: d}
	switch contents := f.wiresharkContents(id, length); {
	case !f.missing && (len(contents) == length || d.Masked && isNumber(id)):
		d.add(id, contents)
	case !f.missing && id == ie.CauseID && len(contents) >= 2:
		d.add(id, contents)
		d.lacks("the diagnostics of Cause are left out")
	default:
		d.lastID = id
		d.lacks("the text does not give the octets of %s, which is left out", id)
	}
	return true
}

func (f *fields) wiresharkContents(id ie.ID, length int) []byte {
	contents := f.until(reach, "digits:").bits(id != ie.CallStateID)
	if len(contents) == 0 {
		contents = f.wiresharkCodes(id)
	}
	c := f.cursor
	switch {
	case len(contents) >= length:
	case isNumber(id) && c.seek("digits:", len(c.text)), id == ie.KeypadID && c.seek("facility:", len(c.text)):
		return append(contents, f.draft.unmasked(c.characters(length-len(contents), false))...)
	case id == ie.DisplayID && c.seek("information:", len(c.text)):
		return append(contents, c.characters(length-len(contents), true)...)
	case c.seek("subaddress:", len(c.text)):
		contents, err := hex.AppendDecode(contents, c.characters(2*(length-len(contents)), false))
		f.missing = f.missing || err != nil
		return contents
	}
	return contents
}

// wiresharkCodes reads the fields that have no bits beside them, as none do in old versions.
func (f *fields) wiresharkCodes(id ie.ID) []byte {
	const signal = 0x34
	coding, _ := f.optional("coding standard:")
	switch {
	case isNumber(id):
		group := []byte{f.code("number type:")<<4 | f.code("numbering plan:")}
		if presentation, ok := f.optional("presentation indicator:"); ok {
			group = append(group, presentation<<5|f.code("screening indicator:"))
		}
		return chain(group...)
	case id == ie.CauseID:
		return []byte{extension | coding<<5 | f.code("location:"), extension | f.code("cause value:")}
	case id == ie.NotificationID:
		return []byte{extension | f.code("description:")}
	case id == signal:
		return []byte{f.code("signal:")}
	default:
		return nil
	}
}

// bits puts together the octets of patterns such as ".100 .... =". A bit that is given twice starts the next octet.
func (c cursor) bits(extended bool) (octets []byte) {
	var given byte
	for ; !c.ended(); c.at++ {
		value, mask, ok := c.bitPattern()
		if !ok {
			continue
		}
		if len(octets) == 0 || given&mask != 0 {
			if octets, given = append(octets, 0), 0; extended {
				octets[len(octets)-1] = extension // Wireshark does not always show it
			}
		}
		octets[len(octets)-1], given = octets[len(octets)-1]&^mask|value, given|mask
		c.at--
	}
	return octets
}

func (c *cursor) bitPattern() (value, mask byte, ok bool) {
	next := *c
	for i := range 8 {
		if i > 0 && isSpace(next.peek()) {
			next.gap()
		}
		if !next.oneOf("01.") {
			return 0, 0, false
		}
		if value, mask = value<<1, mask<<1; next.behind() != '.' {
			value, mask = value|next.behind()&1, mask|1
		}
	}
	if ok = next.take("="); ok {
		*c = next
	}
	return value, mask, ok
}

// characters takes so many characters, or fewer if digits end sooner.
func (c *cursor) characters(count int, isText bool) (text []byte) {
	for c.gap(); len(text) < count && !c.ended(); {
		switch b := c.peek(); {
		case !isSpace(b), isText && !isBreak(b):
			text, c.at = append(text, b), c.at+1
		case !c.gap().newLine, !isText && isLetter(c.peek()) && isLetter(c.ahead(1)) && lower(c.peek()) != 'x', c.sees("E.164"):
			return text
		case isText:
			return nil // where the text ends cannot be told
		}
	}
	return text
}

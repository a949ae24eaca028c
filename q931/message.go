// Package q931 reads and writes the messages of Q.931 and QSIG.
//
// A [Message] is a header and an ordered list of raw elements, so unknown and
// repeated elements survive byte for byte. Package ie interprets the elements.
// Decoding and encoding into reused values does not allocate.
package q931

import (
	"fmt"

	"pinx/ie"
)

const (
	discriminator = 0x08
	referenceFlag = 0x80
	shiftOnce     = 0x98 // a non-locking shift, without its codeset
)

// CallReference names a call on one interface (Q.931 4.3).
type CallReference struct {
	Value uint16
	// Length is 1 octet at the basic rate and 2 at the primary rate. The dummy reference has 0.
	Length uint8
	// ToOriginator is the flag: set in messages to the side that chose the value.
	ToOriginator bool
}

// IsGlobal reports whether the reference stands for the whole interface.
func (r CallReference) IsGlobal() bool { return r.Length > 0 && r.Value == 0 }

// Message is a Q.931 message.
type Message struct {
	Reference CallReference
	Type      Type
	Elements  []ie.Element // in order, shifts included
}

// Error says what is wrong with the octets of a message.
type Error struct {
	Offset  int
	Element ie.ID         // 0 if the fault is in the header
	Cause   ie.CauseValue // InvalidMessage for the header, InvalidContents for an element
	Problem string
}

func (e *Error) Error() string { return fmt.Sprintf("octet %d: %s", e.Offset+1, e.Problem) }

// Recognise reports whether octets start as a Q.931 message does. It looks past the
// discriminator, because GSM's RSL, also on LAPD, has messages that start with 08 too.
func Recognise(b []byte) bool {
	return len(b) > 0 && b[0] == discriminator && (len(b) == 1 || b[1] < 0x10)
}

// Decode reads a message, reusing the memory of m.Elements. The contents of the
// elements share memory with b. After an [*Error], m holds all that came before the fault.
func (m *Message) Decode(b []byte) error {
	m.Reference, m.Type, m.Elements = CallReference{}, 0, m.Elements[:0]
	at, err := m.decodeHeader(b)
	if err != nil {
		return err
	}
	var sets codesets
	for at < len(b) {
		id := ie.ID(sets.next)<<8 | ie.ID(b[at])
		sets.pass(id)
		if id.IsSingleOctet() {
			m.Elements = append(m.Elements, ie.Element{ID: id})
			at++
			continue
		}
		if at+1 == len(b) || at+2+int(b[at+1]) > len(b) {
			return &Error{Offset: at, Element: id, Cause: ie.InvalidContents, Problem: id.String() + " runs past the end of the message"}
		}
		end := at + 2 + int(b[at+1])
		m.Elements = append(m.Elements, ie.Element{ID: id, Contents: b[at+2 : end : end]})
		at = end
	}
	return nil
}

func (m *Message) decodeHeader(b []byte) (length int, err error) {
	switch {
	case len(b) > 0 && b[0] != discriminator:
		return 0, headerError(0, "the protocol discriminator is 0x%02x, and that of Q.931 is 0x08", int(b[0]))
	case len(b) > 1 && b[1] > 2:
		return 0, headerError(1, "the call reference has length %d, and the most is 2", int(b[1]))
	case len(b) < 2 || len(b) < 3+int(b[1]):
		return 0, headerError(len(b), "the message ends after %d octets, before its type", len(b))
	}
	r := &m.Reference
	if r.Length = b[1]; r.Length > 0 {
		r.ToOriginator, r.Value = b[2]&referenceFlag != 0, uint16(b[2]&^referenceFlag)
	}
	if r.Length == 2 {
		r.Value = r.Value<<8 | uint16(b[3])
	}
	m.Type = Type(b[2+r.Length])
	return 3 + int(r.Length), nil
}

func headerError(offset int, format string, value int) error {
	return &Error{Offset: offset, Cause: ie.InvalidMessage, Problem: fmt.Sprintf(format, value)}
}

// AppendBinary appends the message to b. It adds a non-locking shift before an
// element that is not in the codeset in force.
func (m *Message) AppendBinary(b []byte) ([]byte, error) {
	r := m.Reference
	var flag byte
	if r.ToOriginator {
		flag = referenceFlag
	}
	switch {
	case r == CallReference{}:
		b = append(b, discriminator, 0, byte(m.Type))
	case r.Length == 1 && r.Value < 1<<7:
		b = append(b, discriminator, 1, flag|byte(r.Value), byte(m.Type))
	case r.Length == 2 && r.Value < 1<<15:
		b = append(b, discriminator, 2, flag|byte(r.Value>>8), byte(r.Value), byte(m.Type))
	default:
		return b, fmt.Errorf("call reference %d does not fit a length of %d", r.Value, r.Length)
	}
	var sets codesets
	for _, e := range m.Elements {
		if e.ID.Codeset() != sets.next {
			b = append(b, shiftOnce|byte(e.ID.Codeset()))
		}
		sets.pass(e.ID)
		switch {
		case e.ID.IsSingleOctet() && len(e.Contents) == 0:
			b = append(b, byte(e.ID))
		case e.ID.IsSingleOctet() || len(e.Contents) > ie.MaxContents:
			return b, fmt.Errorf("%s cannot hold %d octets", e.ID, len(e.Contents))
		default:
			b = append(append(b, byte(e.ID), byte(len(e.Contents))), e.Contents...)
		}
	}
	return b, nil
}

// Add appends an element. The value is nil for a single-octet element.
func (m *Message) Add(id ie.ID, value ie.Value) {
	e := ie.Element{ID: id}
	if value != nil {
		e.Contents = value.Append(nil)
	}
	m.Elements = append(m.Elements, e)
}

// Find returns the contents of the first element with the identifier, which is
// the one that counts if it is repeated (Q.931 5.8.5.2).
func (m *Message) Find(id ie.ID) ([]byte, bool) {
	for i := range m.Elements {
		if m.Elements[i].ID == id {
			return m.Elements[i].Contents, true
		}
	}
	return nil, false
}

// Has reports whether the message holds the element.
func (m *Message) Has(id ie.ID) bool {
	_, ok := m.Find(id)
	return ok
}

// codesets follows the shifts in a message (Q.931 4.5.3, 4.5.4).
type codesets struct{ locked, next ie.Codeset }

func (c *codesets) pass(id ie.ID) {
	to, locking, isShift := id.Shift()
	switch {
	case !isShift:
		c.next = c.locked
	case locking:
		c.locked, c.next = to, to
	default:
		c.next = to
	}
}

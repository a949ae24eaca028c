package capture

import (
	"bytes"
	"slices"
	"strings"
	"time"

	"pinx/internal/network/permit"
	"pinx/internal/signalling/lapd"
	"pinx/internal/wording/msgtext"
	"pinx/numbering"
	"pinx/q931"
)

const mask = 'X'

// Side says which side of its interface sent a message.
type Side uint8

// The sides.
const (
	UnknownSide Side = iota
	NetworkSide
	UserSide
)

// Message is a Q.931 message, and where it was found.
type Message struct {
	q931.Message
	Octets []byte
	Fault  *q931.Error // why the end of it could not be read
	H225   bool

	Frame int // counted from 1; in a trace, the message's own count
	Line  int // in a trace
	At    time.Duration
	Timed bool

	Interface string
	From, To  string // may be empty
	Side      Side
	TEI       lapd.TEI
	Repeat    bool   // the data link is sending it again
	Remark    string // what was odd about its carrier
	Partial   bool   // some of it is not in the file, or was not read; Remark says why
	Masked    bool   // whoever posted it hid some digits, which are X here
}

// Clone returns a copy that outlives the visit.
func (m *Message) Clone() *Message {
	c := *m
	c.Octets, c.Elements = slices.Clone(m.Octets), slices.Clone(m.Elements)
	for i := range c.Elements {
		c.Elements[i].Contents = slices.Clone(c.Elements[i].Contents)
	}
	return &c
}

// Coding appends what is wrong with the coding of the message, as far as that is
// its sender's doing. What a trace leaves out or hides proves nothing.
func (m *Message) Coding(found []permit.Breach) []permit.Breach {
	judged, before := &m.Message, len(found)
	if m.Masked {
		judged = &m.Clone().Message
		for i, e := range judged.Elements {
			if msgtext.NumberRole(e.ID) != "" {
				judged.Elements[i].Contents = bytes.ReplaceAll(e.Contents, []byte{mask}, []byte{'5'})
			}
		}
	}
	if found = permit.Coding(found, judged, m.Fault, m.H225); !m.Partial {
		return found
	}
	return append(found[:before], slices.DeleteFunc(found[before:], func(b permit.Breach) bool {
		return b.Rule == permit.Truncated || b.Rule == permit.MissingElement || b.Rule == permit.BadReferenceUse && m.Reference.Length == 0
	})...)
}

// Hides reports whether one of the message's numbers has masked digits, and so cannot be judged or compared.
func (m *Message) Hides(n numbering.Number) bool {
	return m.Masked && strings.IndexByte(n.Digits.String(), mask) >= 0
}

// Notice is a part of a file that may hold a message, and was not read.
type Notice struct {
	Line  int // in a trace
	Frame int // in a capture
	Text  string
}

// Package damage spoils Q.931 messages, one way at a time, to see whether a judge notices.
package damage

import (
	"slices"

	"pinx/ie"
	"pinx/internal/testkit"
	"pinx/numbering"
	"pinx/q931"
)

// Way is one way to spoil a message or one of its elements.
type Way string

// The ways.
const (
	Lost    Way = "message dropped"
	Swapped Way = "message swapped for another"

	Dropped  Way = "dropped"
	Emptied  Way = "emptied"
	Garbled  Way = "made unreadable"
	Overlong Way = "made to run past the end"
	Repeated Way = "repeated with another value"

	Changed      Way = "changed" // its digits, octets or value
	Retyped      Way = "given another type"
	Presentation Way = "given another presentation"
	Screening    Way = "given another screening"
)

// Sets of ways.
var (
	OfMessage  = []Way{Lost, Swapped}
	Absent     = []Way{Dropped, Emptied}
	Unsound    = []Way{Garbled, Overlong, Repeated}
	OfElement  = slices.Concat(Absent, Unsound, []Way{Changed, Retyped})
	OfIdentity = append(slices.Clone(OfElement), Presentation)
)

// Apply returns a message spoiled, or nil if it is lost. It reports false if the message has nothing to spoil in that way.
func (w Way) Apply(octets []byte, id ie.ID) (spoiled []byte, applies bool) {
	var m q931.Message
	if m.Decode(slices.Clone(octets)) != nil {
		return octets, false
	}
	i := slices.IndexFunc(m.Elements, func(e ie.Element) bool { return e.ID == id })
	switch {
	case w == Lost:
		return nil, true
	case w == Swapped:
		m.Type = q931.RestartAcknowledge
		if m.Reference.IsGlobal() {
			m.Type = q931.ConnectAcknowledge
		}
	case i < 0:
		return octets, false
	case w == Dropped:
		m.Elements = slices.Delete(m.Elements, i, i+1)
	case w == Emptied:
		m.Elements[i].Contents = nil
	case w == Overlong:
		m.Elements = m.Elements[:i+1]
		whole := testkit.Must(m.AppendBinary(nil))
		return whole[:len(whole)-1], true
	case w == Repeated:
		other := Changed.alter(m.Elements[i])
		m.Elements = slices.Insert(m.Elements, i+1, ie.Element{ID: id, Contents: other})
	default:
		if m.Elements[i].Contents = w.alter(m.Elements[i]); m.Elements[i].Contents == nil {
			return octets, false
		}
	}
	return testkit.Must(m.AppendBinary(nil)), true
}

// alter returns an element's contents spoiled, or nil.
func (w Way) alter(e ie.Element) []byte {
	contents, last := slices.Clone(e.Contents), len(e.Contents)-1
	isSubaddress := e.ID == ie.CalledSubaddressID || e.ID == ie.CallingSubaddressID || e.ID == ie.ConnectedSubaddressID
	switch {
	case w == Garbled && e.ID != ie.CallStateID && e.ID != ie.RestartID: // any one octet can be read as those
		return []byte{0}
	case e.ID == ie.CalledNumberID || e.ID == ie.CallingNumberID || e.ID == ie.ConnectedNumberID:
		return w.alterNumber(contents)
	case w == Retyped && isSubaddress:
		contents[0] ^= 0x20
	case w == Changed && e.ID == ie.CauseID:
		contents[1] = 0x80 | byte(ie.NormalUnspecified)
	case w == Changed:
		contents[last] ^= 1
	default:
		return nil
	}
	return contents
}

func (w Way) alterNumber(contents []byte) []byte {
	var n ie.Number
	_ = n.Decode(contents) // it is sound until it is spoiled
	switch {
	case w == Changed && n.Number.IsEmpty():
		n.Number = testkit.Must(numbering.Parse("local:77"))
	case w == Changed && n.Number.NPI == numbering.Binary:
		contents[len(contents)-13] ^= 1 // a digit of either plan
		return contents
	case w == Changed:
		digits := n.Number.Digits.Append(nil)
		digits[len(digits)-1] = '0' + (digits[len(digits)-1]-'0'+7)%10
		n.Number.Digits = numbering.DigitsOf(digits)
	case w == Retyped && !n.Number.IsEmpty() && n.Number.NPI != numbering.Binary:
		n.Number.TON = map[bool]numbering.TON{false: numbering.National, true: numbering.Subscriber}[n.Number.TON == numbering.National]
	case w == Presentation:
		n.Presentation = map[bool]numbering.Presentation{false: numbering.Allowed, true: numbering.Restricted}[n.Presentation == numbering.Allowed]
	case w == Screening:
		n.Screening ^= numbering.UserProvided ^ numbering.NetworkProvided
	default:
		return nil
	}
	return n.Append(nil)
}

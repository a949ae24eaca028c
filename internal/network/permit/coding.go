package permit

import (
	"errors"
	"fmt"

	"pinx/ie"
	"pinx/numbering"
	"pinx/q931"
)

// The rules about how a message is coded.
const (
	Truncated       Rule = "truncated"
	MissingElement  Rule = "missing-element"
	BadElement      Rule = "bad-element"
	ElementOrder    Rule = "element-order"
	OddCoding       Rule = "odd-coding"
	UnknownMessage  Rule = "unknown-message"
	BadReferenceUse Rule = "bad-call-reference"
)

// Coding appends what is wrong with the coding of a message. Fault is what its decoder returned.
func Coding(found []Breach, m *q931.Message, fault *q931.Error, h225 bool) []Breach {
	add := func(rule Rule, clause, format string, args ...any) {
		found = append(found, Breach{rule, "Q.931 " + clause, fmt.Sprintf(format, args...)})
	}
	if fault != nil {
		if add(Truncated, "4.1", "%v", fault); fault.Cause == ie.InvalidMessage {
			return found
		}
	}
	if id, missing := m.Missing(); missing && (fault == nil || fault.Element != id) && (!h225 || m.Type == q931.Setup) {
		add(MissingElement, "5.8.6.1", "%s lacks its %s", m.Type, id)
	}
	if name := m.Type.String(); name[0] == 'm' { // "message 0x…"
		add(UnknownMessage, "4.4", "%s is not a type of Q.931", name)
	}
	if m.Type == q931.Setup && !h225 && (m.Reference.ToOriginator || m.Reference.Value == 0) {
		add(BadReferenceUse, "4.3", "a SETUP needs a call reference of its sender's own")
	}
	var last ie.ID
	for _, e := range m.Elements {
		if e.ID.IsSingleOctet() {
			continue
		}
		if e.ID < last && e.ID.Codeset() == last.Codeset() && !h225 {
			add(ElementOrder, "4.5.1", "%s comes after %s, so a receiver may ignore it", e.ID, last)
		}
		if e.ID == ie.CalledNumberID && last == ie.CalledNumberID {
			add(OddCoding, "4.5.1", "%s is there twice, and a receiver takes only the first", e.ID)
		}
		last = e.ID
		switch oddity, err := readElement(e); {
		case errors.Is(err, ie.ErrNUL):
			add(OddCoding, "4.5.10", "%s: %v", e.ID, err)
		case err != nil:
			add(BadElement, "5.8.7.2", "%s: %v", e.ID, err)
		case oddity != "":
			add(OddCoding, "4.5", "%s: %s", e.ID, oddity)
		}
	}
	return found
}

func readElement(e ie.Element) (oddity string, err error) {
	switch e.ID {
	case ie.CalledNumberID, ie.CallingNumberID, ie.ConnectedNumberID, ie.RedirectingNumberID, ie.RedirectionNumberID:
		var n ie.Number
		err = n.Decode(e.Contents)
		return oddityOfNumber(e.ID, &n), err
	case ie.CalledSubaddressID, ie.CallingSubaddressID, ie.ConnectedSubaddressID:
		if err = new(ie.Subaddress).Decode(e.Contents); err == nil && e.Contents[0]&0x80 == 0 {
			oddity = "octet 3 is extended, which not every receiver expects"
		}
	case ie.BearerID:
		err = new(ie.Bearer).Decode(e.Contents)
	case ie.ChannelID:
		var room [4]ie.ChannelNumber
		err = (&ie.Channel{Numbers: room[:0]}).Decode(e.Contents)
	case ie.CauseID, ie.ProgressID:
		err = new(ie.Cause).Decode(e.Contents)
	case ie.CallStateID, ie.RestartID, ie.TransitCounterID, ie.PartyCategoryID:
		err = new(ie.CallState).Decode(e.Contents) // each is one octet
	default:
	}
	return oddity, err
}

func oddityOfNumber(id ie.ID, n *ie.Number) string {
	switch {
	case id == ie.CalledNumberID && n.HasIndicators, id != ie.RedirectingNumberID && n.HasReason:
		return "it has more octets before its digits than it should"
	case n.Presentation > numbering.Unavailable:
		return "its presentation indicator is the reserved value 3"
	case n.Presentation == numbering.Unavailable && !n.Number.IsEmpty():
		return "it says that no number is available, and has digits"
	case n.Number.NPI != numbering.Binary && !isDialable(n.Number.Digits):
		return "it holds a character that cannot be dialled"
	default:
		return ""
	}
}

func isDialable(digits numbering.Digits) bool {
	var room [32]byte
	for _, c := range digits.Append(room[:0]) {
		if (c < '0' || c > '9') && c != '*' && c != '#' && (c < 'A' || c > 'D') {
			return false
		}
	}
	return true
}

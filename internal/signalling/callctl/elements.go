package callctl

import (
	"errors"

	"pinx/ie"
	"pinx/internal/signalling/call"
	"pinx/internal/signalling/lapd"
	"pinx/numbering"
	"pinx/q931"
)

func (w *Workspace) begin(reference q931.CallReference, t q931.Type) {
	w.out.Reference, w.out.Type, w.out.Elements, w.contents = reference, t, w.out.Elements[:0], w.contents[:0]
}

func (w *Workspace) add(e ie.Element) { w.out.Elements = append(w.out.Elements, e) }

// put is generic, and not a method that takes an ie.Value, so that values stay off the heap.
func put[V ie.Value](w *Workspace, id ie.ID, value V) {
	start := len(w.contents)
	w.contents = value.Append(w.contents)
	w.add(ie.Element{ID: id, Contents: w.contents[start:min(len(w.contents), start+ie.MaxContents)]})
}

// addBefore adds the elements that come before id, and returns the rest.
func (w *Workspace) addBefore(id ie.ID, elements []ie.Element) []ie.Element {
	for len(elements) > 0 && elements[0].ID < id {
		w.add(elements[0])
		elements = elements[1:]
	}
	return elements
}

func (s *Stack) addChannel(n ie.ChannelNumber, exclusive bool) {
	s.wanted[0] = n
	put(s.Workspace, ie.ChannelID, ie.Channel{Primary: !s.Basic, Exclusive: exclusive, Any: n == 0, Numbers: s.wanted[:]})
}

func (w *Workspace) addCalled(n numbering.Number) {
	if !n.IsEmpty() {
		put(w, ie.CalledNumberID, ie.Number{Identity: numbering.Identity{Number: n}})
	}
}

func (w *Workspace) addIdentification(number, subaddress ie.ID, id *call.Identification) {
	if !id.Identity.IsZero() {
		put(w, number, ie.Number{Identity: id.Identity})
	}
	w.addSubaddress(subaddress, id.Subaddress)
}

func (w *Workspace) addSubaddress(id ie.ID, s numbering.Subaddress) {
	if !s.IsZero() {
		put(w, id, ie.Subaddress{Subaddress: s})
	}
}

func (w *Workspace) encode() []byte {
	w.octets, _ = w.out.AppendBinary(w.octets[:0]) // references and elements are made to fit
	return w.octets
}

func (s *Stack) send(tei lapd.TEI) { s.link.Send(tei, s.encode()) }

func (c *Call) sendBare(t q931.Type) {
	c.begin(c.reference, t)
	c.send(c.tei)
}

func (s *Stack) sendCause(tei lapd.TEI, reference q931.CallReference, t q931.Type, cause ie.Cause) {
	if s.MuteOnErrors && t == q931.ReleaseComplete && cause.Value >= ie.InvalidCallReference {
		return
	}
	s.begin(reference, t)
	if cause.Value != 0 {
		const mostDiagnostics = 27 // the element's limit of 32 octets, less the rest of it
		cause.Diagnostics = cause.Diagnostics[:min(len(cause.Diagnostics), mostDiagnostics)]
		put(s.Workspace, ie.CauseID, cause)
	}
	s.send(tei)
}

// readNumber returns an optional number. One that cannot be read counts as absent (Q.931 5.8.7.2).
func (s *Stack) readNumber(m *q931.Message, id ie.ID) numbering.Identity {
	var n ie.Number
	if contents, ok := m.Find(id); ok {
		if err := n.Decode(contents); err != nil && !errors.Is(err, ie.ErrNUL) {
			s.advise(ie.InvalidContents, id)
		}
	}
	return n.Identity
}

func (s *Stack) readSubaddress(m *q931.Message, id ie.ID) numbering.Subaddress {
	var sub ie.Subaddress
	switch contents, ok := m.Find(id); {
	case !ok:
	case sub.Decode(contents) != nil:
		s.advise(ie.InvalidContents, id)
	case sub.Octets.Len() > numbering.MaxSubaddress:
		s.advise(ie.AccessInfoDiscarded, id) // not cut to fit, which would alter it (11571 10.1)
	default:
		return sub.Subaddress
	}
	return numbering.Subaddress{}
}

func (s *Stack) readIdentification(m *q931.Message, number, subaddress ie.ID, into *call.Identification) {
	into.Identity, into.Subaddress = s.readNumber(m, number), s.readSubaddress(m, subaddress)
}

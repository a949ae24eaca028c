package callctl

import (
	"errors"
	"slices"

	"pinx/ie"
	"pinx/internal/signalling/call"
	"pinx/internal/signalling/lapd"
	"pinx/numbering"
	"pinx/q931"
)

func (w *Workspace) begin(reference q931.CallReference, t q931.Type) {
	w.out.Reference, w.out.Type, w.out.Elements, w.contents = reference, t, w.out.Elements[:0], w.contents[:0]
}

// add keeps the elements in the ascending order of Q.931 4.5.1, but for Sending complete, which leads.
func (w *Workspace) add(e ie.Element) {
	all := w.out.Elements
	at := len(all)
	for at > 0 && all[at-1].ID > e.ID && all[at-1].ID != ie.SendingCompleteID {
		at--
	}
	if at == len(all) {
		w.out.Elements = append(w.out.Elements, e)
	} else {
		w.out.Elements = slices.Insert(all, at, e)
	}
}

// put is generic, and not a method that takes an ie.Value, so that values stay off the heap.
func put[V ie.Value](w *Workspace, id ie.ID, value V) {
	start := len(w.contents)
	w.contents = value.Append(w.contents)
	w.add(ie.Element{ID: id, Contents: w.contents[start:min(len(w.contents), start+ie.MaxContents)]})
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

func (s *Stack) sendCause(tei lapd.TEI, reference q931.CallReference, t q931.Type, cause ie.Cause, carried ...ie.Element) {
	if s.MuteOnErrors && t == q931.ReleaseComplete && cause.Value >= ie.InvalidCallReference {
		return
	}
	s.begin(reference, t)
	if cause.Value != 0 {
		const mostDiagnostics = 27 // the element's limit of 32 octets, less the rest of it
		cause.Diagnostics = cause.Diagnostics[:min(len(cause.Diagnostics), mostDiagnostics)]
		put(s.Workspace, ie.CauseID, cause)
	}
	s.link.Send(tei, s.encodeWith(carried))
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

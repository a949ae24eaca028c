// Package observe watches a world from outside. It works out which call each
// frame belongs to, and pins the exchanges' reasons to the frames that they explain.
package observe

import (
	"fmt"
	"strings"
	"time"

	"pinx/ie"
	"pinx/internal/network/model"
	"pinx/internal/network/routing"
	"pinx/internal/signalling/call"
	"pinx/internal/signalling/lapd"
	"pinx/internal/traces/pcapng"
	"pinx/internal/wording/msgtext"
	"pinx/internal/world/exchange"
	"pinx/internal/world/sim"
	"pinx/q931"
)

// NoCall is the call of a frame that belongs to none that was placed here.
const NoCall = -1

// Leg is one call on one interface.
type Leg struct {
	Call   int
	Parent *Leg // the leg that the call came by; nil for the first

	pending routing.Reasons // for the next frame that they explain
}

// Event is a frame, and what is known of it.
type Event struct {
	*sim.Frame
	Message *q931.Message // nil if the frame holds none
	Leg     *Leg          // nil if the frame belongs to no call
	Reasons routing.Reasons
}

type legKey struct {
	port      model.Port // the network side
	byNetwork bool
	reference call.Reference
}

// A handsetKey stands for a legKey until its first frame shows the terminal's TEI.
type handsetKey struct {
	port     model.Port
	terminal *model.Terminal
	value    uint16
}

// Tracer turns frames into events. It is the observer and the tap of a world.
type Tracer struct {
	sink    func(*Event)
	legs    map[legKey]*Leg
	placed  map[handsetKey]*Leg
	message q931.Message
	abroad  *Leg // the last that went to a remote node, until that answers or clears it
}

// New returns a tracer. An event is valid only during the call to sink.
func New(sink func(*Event)) *Tracer {
	return &Tracer{sink: sink, legs: map[legKey]*Leg{}, placed: map[handsetKey]*Leg{}}
}

// Placed says that a terminal is about to send a call, and gives the call its number.
func (t *Tracer) Placed(number int, port model.Port, terminal *model.Terminal, reference call.Reference) {
	t.placed[handsetKey{port, terminal, reference.Value}] = &Leg{Call: number}
}

// Continued is Placed for a call that the user on a leg makes in order to transfer it.
func (t *Tracer) Continued(from *Leg, user model.User, reference call.Reference) *Leg {
	leg := &Leg{Call: from.Call, Parent: from}
	t.placed[handsetKey{user.Port, user.Terminal, reference.Value}] = leg
	return leg
}

func (t *Tracer) incoming(in exchange.Leg) *Leg {
	key := legKey{sim.NetworkSide(in.Port), !in.Port.NetworkSide, in.Reference}
	if t.legs[key] == nil {
		t.legs[key] = &Leg{Call: NoCall}
	}
	return t.legs[key]
}

// Switched implements [exchange.Observer].
func (t *Tracer) Switched(in, out exchange.Leg, why routing.Reasons) {
	parent := t.incoming(in)
	t.legs[legKey{sim.NetworkSide(out.Port), out.Port.NetworkSide, out.Reference}] = &Leg{
		Call: parent.Call, Parent: parent, pending: append(parent.pending, why...),
	}
	parent.pending = nil
}

// Explained implements [exchange.Observer].
func (t *Tracer) Explained(at exchange.Leg, incoming bool, why routing.Reasons) {
	leg := t.legs[legKey{sim.NetworkSide(at.Port), at.Port.NetworkSide, at.Reference}]
	if incoming {
		leg = t.incoming(at)
	}
	if leg != nil {
		leg.pending = append(leg.pending, why...)
	}
}

// Tap takes a frame.
func (t *Tracer) Tap(f *sim.Frame) {
	event := Event{Frame: f}
	var frame lapd.Frame
	if f.Signal != nil {
		t.attributeSignal(&event)
	} else if frame.Decode(f.Octets) == nil && frame.HasMessage() && t.message.Decode(frame.Info) == nil {
		event.Message = &t.message
		t.attribute(&event, frame.TEI)
	}
	t.sink(&event)
}

func (t *Tracer) attribute(e *Event, tei lapd.TEI) {
	m := e.Message
	key := legKey{e.Port, e.FromNetwork != m.Reference.ToOriginator, call.Reference{Value: m.Reference.Value}}
	if !key.byNetwork {
		key.reference.Terminal = uint8(tei)
	}
	if handset := (handsetKey{e.Port, e.Terminal, m.Reference.Value}); m.Type == q931.Setup && t.placed[handset] != nil {
		t.legs[key] = t.placed[handset]
		delete(t.placed, handset)
	}
	if m.Type == q931.Setup && e.FromRemote && t.legs[key] == nil && t.abroad != nil {
		t.legs[key], t.abroad = &Leg{Call: t.abroad.Call, Parent: t.abroad}, nil
	}
	if e.Leg = t.legs[key]; e.Leg == nil {
		return
	}
	// What a remote node does with a call cannot be seen, so the next call out of one is taken to continue it.
	if m.Type == q931.Setup && e.ToRemote {
		t.abroad = e.Leg
	} else if e.Leg == t.abroad && (m.Type == q931.Alerting || m.Type == q931.Connect || m.Has(ie.CauseID)) {
		t.abroad = nil
	}
	switch m.Type {
	case q931.Setup, q931.Alerting, q931.Connect, q931.Facility, q931.Notify, q931.Disconnect, q931.ReleaseComplete:
		e.Reasons, e.Leg.pending = e.Leg.pending, nil
	default:
	}
	if m.Type == q931.ReleaseComplete && !e.Lost && !e.Port.Bus { // on a bus, other terminals may have more to say
		delete(t.legs, key)
	}
}

func (t *Tracer) attributeSignal(e *Event) {
	s := e.Signal
	key := legKey{e.Port, e.FromNetwork != s.Backward, s.Reference}
	if handset := (handsetKey{e.Port, nil, s.Reference.Value}); t.placed[handset] != nil {
		t.legs[key] = t.placed[handset]
		delete(t.placed, handset)
	}
	if e.Leg = t.legs[key]; e.Leg != nil && !s.Unremarkable {
		e.Reasons, e.Leg.pending = e.Leg.pending, nil
	}
}

// Sentence words a reason, such as
// "hq: calling local:2101 -> level1:302101, leaves region berlin (11571 8.2)".
func Sentence(node, subject, before, after, why, clause string) string {
	if after != before {
		before += " -> " + after
	}
	if clause != "" {
		why += " (" + clause + ")"
	}
	return fmt.Sprintf("%s: %s %s, %s", node, subject, before, why)
}

// Parties names the node or access that sent the frame, and the one that it is for.
func (e *Event) Parties() (from, to string) {
	if e.Signal != nil && e.Signal.From != "" {
		return e.Signal.From, e.Signal.To
	}
	network, user := e.Port.Node.Name, e.Port.String()
	if e.Port.Far != nil {
		user = e.Port.Far.Node.Name
	}
	if e.FromNetwork {
		return network, user
	}
	return user, network
}

// Comment returns what a capture says of the frame: its numbers, and the rules applied.
func (e *Event) Comment() string {
	var lines []string
	if e.Lost {
		lines = append(lines, "lost on the way")
	}
	if e.Signal != nil {
		from, to := e.Parties()
		lines = append(lines, strings.TrimSuffix(fmt.Sprintf("%s > %s: %s, %s", from, to, e.Signal.Name, e.Signal.Meaning), ", "))
	}
	if e.Message != nil {
		if phrases := msgtext.Summary(e.Message); len(phrases) > 0 {
			lines = append(lines, strings.Join(phrases, ", "))
		}
	}
	for i := range e.Reasons {
		r := &e.Reasons[i]
		before, after := r.Values()
		lines = append(lines, Sentence(r.Node.Name, r.Subject.String(), before, after, r.Why(), r.Rule.Clause()))
	}
	return strings.Join(lines, "; ")
}

// Record returns the frame as a capture holds it. The epoch is when the run started, since 1970.
func (e *Event) Record(epoch time.Duration) pcapng.Record {
	r := pcapng.Record{Link: e.Port.String(), At: epoch + e.At, FromNetwork: e.FromNetwork, Frame: e.Octets, Comment: e.Comment()}
	if e.Signal != nil {
		r.Protocol = e.Port.Medium()
	}
	return r
}

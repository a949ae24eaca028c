package lapd

import (
	"math/rand/v2"
	"slices"

	"pinx/internal/signalling/timer"
)

// Wire carries frames away. It must not deliver anything before it returns.
type Wire interface{ Transmit(*Frame) }

// Upper is the layer above. A terminal's one data link is TEI 0 to it, whatever its TEI on the bus.
type Upper interface {
	// Message delivers a message, which is valid only during the call.
	Message(tei TEI, message []byte)
	// Established says that the link is up, and whether messages may have been lost on the way.
	Established(tei TEI, afterLoss bool)
	// Released says that the link is down.
	Released(tei TEI)
	// InUse reports whether the link should be polled when it is silent.
	InUse(tei TEI) bool
}

// Config describes one end of a D-channel.
type Config struct {
	NetworkSide bool
	Bus         bool // terminals share the channel, and are assigned TEIs
	Window      int  // k: how many frames may await acknowledgement
	AlwaysPoll  bool // an idle link is polled too, to notice a peer that has gone
	Timers      *timer.Values
	Queue       *timer.Queue
	Random      *rand.Rand // for a terminal on a bus, to tell its TEI request from others
}

// Entity is one end of a D-channel. It has one data link, or at the network
// side of a bus, one for each terminal. Links come up when there is something to send.
type Entity struct {
	Config
	wire  Wire
	upper Upper
	links []*link
	busy  bool
	in    Frame
	out   Frame

	request *teiRequest // at a terminal on a bus
	check   *teiCheck   // at the network side of a bus
}

// New returns an entity whose links are all down.
func New(config Config, wire Wire, upper Upper) *Entity {
	e := &Entity{Config: config, wire: wire, upper: upper}
	switch {
	case !e.Bus:
		e.addLink(0, teiAssigned)
	case e.NetworkSide:
		e.check = new(teiCheck)
		e.check.t201.Init(e.Queue, e.endCheck)
	default:
		e.addLink(Broadcast, teiUnassigned)
		e.request = new(teiRequest)
		e.request.t202.Init(e.Queue, e.requestTEI)
	}
	return e
}

func (e *Entity) isTerminalOnBus() bool { return e.Bus && !e.NetworkSide }

func (e *Entity) link(tei TEI) *link {
	for _, l := range e.links {
		if l.tei == tei {
			return l
		}
	}
	return nil
}

// linkFor finds a link by the TEI that the layer above knows it by.
func (e *Entity) linkFor(tei TEI) *link {
	if e.Bus && e.NetworkSide {
		return e.link(tei)
	}
	return e.links[0]
}

// Send sends a message: to Broadcast without acknowledgement, otherwise in order and reliably.
func (e *Entity) Send(tei TEI, message []byte) {
	if tei == Broadcast {
		e.wire.Transmit(e.frame(UI, command, Broadcast, message))
	} else if l := e.linkFor(tei); l != nil {
		l.send(message)
	}
}

// Establish brings a link up, if it is down.
func (e *Entity) Establish(tei TEI) {
	if l := e.linkFor(tei); l != nil {
		l.bringUp()
	}
}

// IsUp reports whether any link is up.
func (e *Entity) IsUp() bool { return slices.ContainsFunc(e.links, (*link).isUp) }

// Disconnect takes every link down without a word, as when the physical layer is lost.
func (e *Entity) Disconnect() {
	for _, l := range e.links {
		if l.state > teiAssigned {
			l.release(teiAssigned)
		}
	}
}

// SetBusy starts or ends a time in which the entity takes no messages (Q.921 5.6.6).
func (e *Entity) SetBusy(busy bool) {
	e.busy = busy
	for _, l := range e.links {
		if l.isUp() {
			l.sendStatus(response, false)
		}
	}
}

// Receive takes a frame from the wire. What is not a frame for this entity is dropped (Q.921 2.9).
func (e *Entity) Receive(octets []byte) {
	f := &e.in
	switch {
	case f.Decode(octets) != nil:
	case f.SAPI == Management && f.Kind == UI && f.TEI == Broadcast && e.Bus:
		e.manage(f.Info)
	case f.SAPI != CallControl:
	case f.TEI == Broadcast:
		if f.Kind == UI && !e.NetworkSide {
			e.upper.Message(0, f.Info)
		}
	default:
		l := e.link(f.TEI)
		if l == nil && e.Bus && e.NetworkSide {
			l = e.admit(f)
		}
		if l != nil {
			l.receive(f, f.CR != e.NetworkSide)
		}
	}
}

// frame starts the next frame to send. It is filled in where it lies, since copying one that has just been built is slow.
func (e *Entity) frame(kind Kind, r role, tei TEI, info []byte) *Frame {
	f := &e.out
	f.SAPI, f.TEI, f.CR, f.Kind, f.PF, f.NS, f.Info = CallControl, tei, bool(r) == e.NetworkSide, kind, false, 0, info
	return f
}

// Package satellite is the INMARSAT Standard A side of an MSSC, as far as Q.1102
// describes it: the network coordination station (NCS) that assigns channels, the
// continuity check, and the ships. The names of its signals are this project's.
package satellite

import (
	"slices"
	"time"

	"pinx/internal/network/model"
	"pinx/internal/signalling/call"
	"pinx/internal/signalling/timer"
)

const (
	hop = 270 * time.Millisecond // up to the satellite and down

	assignmentWait = 4 * time.Second  // Q.1102 2.4
	continuityWait = 10 * time.Second // likewise
)

// A message is a signal on the satellite side.
type message uint8

const (
	request message = iota // a ship wants a channel
	requestForAssignment
	assignment
	shipBusy
	congestion
	carrier
	continuityTone
	digits
	answer
	clearing
	busyTone
	congestionTone
	informationTone
)

var words = [...]struct{ name, meaning string }{
	request: {"request", "the ship asks for a channel"}, requestForAssignment: {"request", "for the assignment of a channel"},
	assignment: {"assignment", ""}, shipBusy: {"ship busy", ""}, congestion: {"congestion", "no channel can be assigned"},
	carrier: {"carrier", ""}, continuityTone: {"continuity", ""}, digits: {"digits", ""}, answer: {"answer", ""}, clearing: {"clear", ""},
	busyTone: {"busy tone", ""}, congestionTone: {"congestion tone", ""}, informationTone: {"information tone", "the special information tone"},
}

// Wire carries a signal between the MSSC, its NCS and a ship. It only reports: the package delivers by itself.
type Wire func(ship model.Port, s *call.Signal)

// Centre is the satellite side of one MSSC, with its NCS and its ships.
type Centre struct {
	node     *model.Node
	queue    *timer.Queue
	wire     Wire
	receiver func(ship model.Port) call.Receiver
	ships    map[model.Port]*Ship

	channels []*channel // that are not idle
	waiting  []func()   // until no channel is being cleared
	serial   uint16
}

// New returns a centre. Receiver returns what takes the calls that a ship makes.
func New(node *model.Node, queue *timer.Queue, wire Wire, receiver func(ship model.Port) call.Receiver) *Centre {
	return &Centre{node: node, queue: queue, wire: wire, receiver: receiver, ships: map[model.Port]*Ship{}}
}

// Busy returns how many channels are not idle.
func (c *Centre) Busy() int { return len(c.channels) }

// WhenCleared calls f once no channel is being cleared (Q.1102 2.6).
func (c *Centre) WhenCleared(f func()) {
	c.waiting = append(c.waiting, f)
	c.notify()
}

func (c *Centre) notify() {
	if slices.ContainsFunc(c.channels, func(ch *channel) bool { return ch.state == beingCleared }) {
		return
	}
	waiting := c.waiting
	c.waiting = nil
	for _, f := range waiting {
		f()
	}
}

// A party is one of the three that signal about a call.
type party uint8

const (
	mssc party = iota
	ncs
	ship
)

func (ch *channel) send(from, to party, m message, content ...byte) {
	names := [...]string{mssc: ch.node.Name, ncs: "NCS", ship: ch.ship.port.String()}
	s := call.Signal{
		Name: words[m].name, Meaning: words[m].meaning, Octets: append([]byte{byte(m)}, content...), From: names[from], To: names[to],
		Reference: ch.Reference(), Backward: ch.fromShip != (from == ship), Answers: m == answer, Called: ch.called,
	}
	if m == digits {
		s.Meaning = string(content) + " and end of pulsing"
	}
	ch.wire(ch.ship.port, &s)
	hear := [...]func(message, []byte){mssc: ch.hear, ncs: ch.coordinate, ship: ch.aboard.hear}[to]
	ch.queue.After(hop, func() { hear(message(s.Octets[0]), s.Octets[1:]) })
}

// coordinate is the NCS, which knows the state of each ship and channel.
func (ch *channel) coordinate(message, []byte) {
	inUse, occupied := 0, ch.ship.port.Access.Ship == model.ShipBusy && !ch.fromShip
	for _, other := range ch.channels {
		if other != ch && other.assigned {
			inUse, occupied = inUse+1, occupied || other.ship == ch.ship
		}
	}
	switch centre := ch.node.Centre; {
	case centre.Condition == model.NCSSilent:
	case occupied:
		ch.send(ncs, mssc, shipBusy)
	case centre.Condition == model.NCSCongested || inUse >= centre.Channels:
		ch.send(ncs, mssc, congestion)
	default:
		ch.assigned = true
		ch.send(ncs, mssc, assignment)
	}
}

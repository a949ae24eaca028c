// Package exchange is what stands at the ends of the interfaces: exchanges, which
// join an incoming call to an outgoing one as package routing decides, and terminals.
package exchange

import (
	"pinx/internal/network/model"
	"pinx/internal/network/routing"
	"pinx/internal/signalling/call"
	"pinx/internal/signalling/timer"
)

// Lines gives an exchange the lines that it may place calls on.
type Lines interface {
	// Line returns the line at a port. A public node may ask for that of another public node.
	Line(model.Port) call.Line
}

// Leg identifies a call at one port.
type Leg struct {
	Port      model.Port
	Reference call.Reference
}

// Observer hears why an exchange does what it does, just before it does it.
type Observer interface {
	// Switched says that the call on in goes on as out.
	Switched(in, out Leg, why routing.Reasons)
	// Explained gives the reasons for what happens next to the call on a leg, which came
	// in or went out: a refusal, a way that failed, a diversion, or word from the other side.
	Explained(leg Leg, incoming bool, why routing.Reasons)
}

// Exchange is a PINX or a public exchange.
type Exchange struct {
	network  *model.Network
	lines    Lines
	observer Observer // may be nil
	queue    *timer.Queue

	connections, spare []*connection
	offered            uint64

	decision routing.Decision
	setup    call.Setup
	answer   call.Identification
	relayed  call.Carried
}

// New returns an exchange with no calls. The observer may be nil.
func New(network *model.Network, lines Lines, queue *timer.Queue, observer Observer) *Exchange {
	return &Exchange{network: network, lines: lines, queue: queue, observer: observer}
}

// Receiver returns what takes the calls that arrive at one of the exchange's ports.
func (x *Exchange) Receiver(port model.Port) call.Receiver { return &receiver{x, port} }

type receiver struct {
	*Exchange
	port model.Port
}

func (r *receiver) Offer(setup *call.Setup, caller call.Offered) {
	var c *connection
	if last := len(r.spare) - 1; last >= 0 {
		c, r.spare = r.spare[last], r.spare[:last]
	} else {
		c = &connection{Exchange: r.Exchange}
		c.patience.Init(r.queue, c.onPatienceEnded)
		r.connections = append(r.connections, c)
	}
	r.offered++
	c.serial = r.offered
	c.open(r.port, setup, caller)
}

// reasons returns somewhere to collect reasons, or nil if nobody wants them.
func (x *Exchange) reasons() *routing.Reasons {
	if x.observer == nil {
		return nil
	}
	return new(routing.Reasons)
}

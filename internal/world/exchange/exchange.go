// Package exchange is what stands at the ends of the interfaces: exchanges, which
// join an incoming call to an outgoing one as package routing decides, and terminals.
package exchange

import (
	"pinx/internal/network/model"
	"pinx/internal/network/routing"
	"pinx/internal/signalling/call"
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
	// Stopped says that the call on in is refused, or that one way for it has failed.
	Stopped(in Leg, why routing.Reasons)
	// Connected says that the answer is passed back to in.
	Connected(in Leg, why routing.Reasons)
}

// Exchange is a PINX or a public exchange.
type Exchange struct {
	network  *model.Network
	lines    Lines
	observer Observer // may be nil
	spare    []*connection

	decision routing.Decision
	setup    call.Setup
	answer   call.Identification
	relayed  call.Carried
}

// New returns an exchange with no calls. The observer may be nil.
func New(network *model.Network, lines Lines, observer Observer) *Exchange {
	return &Exchange{network: network, lines: lines, observer: observer}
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
	}
	c.open(r.port, setup, caller)
}

// reasons returns somewhere to collect reasons, or nil if nobody wants them.
func (x *Exchange) reasons() *routing.Reasons {
	if x.observer == nil {
		return nil
	}
	return new(routing.Reasons)
}

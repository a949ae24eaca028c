package exchange

import (
	"slices"

	"pinx/ie"
	"pinx/internal/network/model"
	"pinx/internal/network/routing"
	"pinx/internal/signalling/call"
	"pinx/numbering"
)

// maxDialled ends a call whose digits keep coming after they have been passed on.
const maxDialled = 64

// maxKept bounds the elements that are kept for a SETUP while its digits are collected.
const maxKept = 32

// The causes on which the next way is tried: for a route those that blame the
// way, and for a hunt group those that blame the member.
var (
	wayFailures = []ie.CauseValue{
		ie.NoRoute, ie.ChannelUnacceptable, ie.NoChannel, ie.NetworkOutOfOrder, ie.TemporaryFailure,
		ie.Congestion, ie.ChannelUnavailable, ie.TimerExpired,
	}
	memberFailures = []ie.CauseValue{
		ie.UserBusy, ie.NoUserResponding, ie.NoAnswer, ie.CallRejected, ie.DestinationOutOfOrder,
		ie.NoChannel, ie.TemporaryFailure, ie.ChannelUnavailable, Incompatible,
	}
)

// TriesNext reports whether an exchange tries its next choice after one has failed with a cause.
func TriesNext(hunt bool, cause ie.CauseValue) bool {
	if hunt {
		return slices.Contains(memberFailures, cause)
	}
	return slices.Contains(wayFailures, cause)
}

// A connection is one call through an exchange.
type connection struct {
	*Exchange
	call.Deaf
	in, out model.Port
	caller  call.Offered
	callee  call.Leg // nil while digits are collected

	request        call.Numbers // as received, with any later digits
	carried        call.Kept
	signallingOnly bool

	attempt, choices int
	hunt             bool
	committed        bool // the called user has been reached, so no other way is tried
}

func (c *connection) open(in model.Port, setup *call.Setup, caller call.Offered) {
	c.in, c.caller, c.callee, c.request, c.attempt, c.committed = in, caller, nil, setup.Numbers, 0, false
	c.signallingOnly = setup.SignallingOnly
	c.carried.Reset()
	c.carried.Add(setup.Carried)
	caller.Attach((*fromCaller)(c))
	c.route()
}

func (c *connection) close() { c.spare = append(c.spare, c) }

func (c *connection) incoming() Leg { return Leg{c.in, c.caller.Reference()} }

func (c *connection) forwards(carried call.Carried) call.Carried {
	return c.relay(c.in, c.out, carried)
}

// route tries each way in turn, from the current attempt, until one takes the call.
func (c *connection) route() {
	for {
		why, d := c.reasons(), &c.decision
		routing.Route(c.network, c.in, &c.request, c.attempt, why, d)
		if d.Verdict == routing.Collect {
			c.caller.NeedDigits(nil)
			return
		}
		c.out, c.choices, c.hunt = d.Egress, d.Choices, d.Hunt
		cause := d.Cause
		if d.Verdict == routing.Forward {
			if cause = c.forward(d, why); cause == 0 {
				return
			}
		}
		if why != nil {
			c.observer.Stopped(c.incoming(), *why)
		}
		if !c.advance(cause) {
			c.refuse(cause)
			return
		}
	}
}

// forward sends the call on, or returns why it cannot.
func (c *connection) forward(d *routing.Decision, why *routing.Reasons) ie.CauseValue {
	callee, cause := c.seize()
	if callee == nil {
		if c.signallingOnly {
			return cause
		}
		rule := routing.NoFreeChannel
		if cause == ie.NoChannel && c.out == c.in && c.in.Point == model.Q {
			// A loop between two PINXs fills an E1 just before the transit counter ends it.
			rule, cause = routing.Looping, ie.RoutingError
		}
		if why != nil {
			called := call.Identification{Identity: numbering.Identity{Number: c.request.Called}}
			*why = routing.Reasons{{Node: c.out.Node, Rule: rule, Detail: c.out.String(), Before: called, After: called}}
		}
		return cause
	}
	if c.callee = callee; d.Numbers.Complete {
		c.caller.Proceeding(nil)
	} else {
		c.caller.NeedDigits(nil)
	}
	if why != nil {
		if c.out.Point == model.S {
			explainBearer(c.out, c.carried.Carried, d.Numbers.Called, why)
		}
		c.observer.Switched(c.incoming(), Leg{c.out, callee.Reference()}, *why)
	}
	c.setup.Numbers, c.setup.Carried, c.setup.SignallingOnly = d.Numbers, c.forwards(c.carried.Carried), c.signallingOnly
	callee.Setup(&c.setup)
	return 0
}

// seize takes the line out. A connection for signalling only is for a PINX, so it never rings a user or leaves the PISN.
func (c *connection) seize() (call.Seized, ie.CauseValue) {
	line := c.lines.Line(c.out)
	if !c.signallingOnly {
		return line.Seize((*fromCallee)(c))
	}
	if line, able := line.(call.SignallingLine); able {
		return line.Open((*fromCallee)(c))
	}
	return nil, call.BearerNotImplemented
}

func (c *connection) advance(cause ie.CauseValue) bool {
	c.attempt++
	return c.attempt < c.choices && !c.committed && TriesNext(c.hunt, cause)
}

func (c *connection) refuse(value ie.CauseValue) {
	cause := ie.Cause{Value: value, Location: ie.AtPrivateNetwork}
	if c.in.Node.Kind != model.PINX {
		cause.Location = ie.AtPublicNetwork
	}
	c.caller.Clear(cause, nil)
	if c.callee != nil {
		c.callee.Clear(cause, nil)
	}
	c.close()
}

// fromCaller hears the calling side of a connection.
type fromCaller connection

func (f *fromCaller) Digits(more numbering.Number, complete bool) {
	c := (*connection)(f)
	if c.callee != nil && c.in.Point == model.S && more.Digits.Last(1) == routing.EndMark {
		more.Digits, complete = more.Digits.First(more.Digits.Len()-1), true
	}
	if called := &c.request.Called; called.IsEmpty() {
		*called = more
	} else {
		called.Digits = called.Digits.Concat(more.Digits)
	}
	switch c.request.Complete = c.request.Complete || complete; {
	case c.callee == nil:
		c.route()
	case c.request.Called.Digits.Len() > maxDialled:
		c.refuse(ie.InvalidNumber)
	default:
		c.callee.Digits(more, complete)
	}
}

// Convey keeps what comes while digits are collected, for the SETUP.
func (f *fromCaller) Convey(carried call.Carried) {
	switch c := (*connection)(f); {
	case c.callee != nil:
		c.callee.Convey(c.forwards(carried))
	case len(c.carried.Carried) < maxKept:
		c.carried.Add(carried)
	}
}

func (f *fromCaller) Clear(cause ie.Cause, carried call.Carried) {
	c := (*connection)(f)
	if c.callee != nil {
		c.callee.Clear(cause, c.forwards(carried))
	}
	c.close()
}

// fromCallee hears the called side of a connection.
type fromCallee connection

func (f *fromCallee) backwards(carried call.Carried) call.Carried {
	return f.relay(f.out, f.in, carried)
}

func (f *fromCallee) NeedDigits(carried call.Carried) { f.Convey(carried) }

func (f *fromCallee) Proceeding(carried call.Carried) { f.caller.Proceeding(f.backwards(carried)) }

func (f *fromCallee) Convey(carried call.Carried) { f.caller.Convey(f.backwards(carried)) }

func (f *fromCallee) Alerting(carried call.Carried) {
	f.committed = !f.hunt
	f.caller.Alerting(f.backwards(carried))
}

func (f *fromCallee) Connect(connected *call.Identification, carried call.Carried) {
	f.committed = true
	why := f.reasons()
	routing.Identify(f.network, model.Connected, f.out, f.in, connected, why, &f.answer)
	if why != nil {
		f.observer.Connected((*connection)(f).incoming(), *why)
	}
	f.caller.Connect(&f.answer, f.backwards(carried))
}

func (f *fromCallee) Clear(cause ie.Cause, carried call.Carried) {
	c := (*connection)(f)
	if c.callee = nil; c.advance(cause.Value) {
		c.route()
		return
	}
	c.caller.Clear(cause, f.backwards(carried))
	c.close()
}

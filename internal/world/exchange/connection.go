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

// The causes on which the next way is tried: for a route those that blame the
// way, and for a hunt group those that blame the member.
var (
	wayFailures = []ie.CauseValue{
		ie.NoRoute, ie.ChannelUnacceptable, ie.NoChannel, ie.NetworkOutOfOrder, ie.TemporaryFailure,
		ie.Congestion, ie.ChannelUnavailable, ie.TimerExpired,
	}
	memberFailures = []ie.CauseValue{
		ie.UserBusy, ie.NoUserResponding, ie.NoAnswer, ie.CallRejected, ie.DestinationOutOfOrder,
		ie.NoChannel, ie.TemporaryFailure, ie.ChannelUnavailable,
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

	request  call.Numbers // as received, with any later digits
	carried  []ie.Element
	contents []byte // of the carried elements

	attempt, choices int
	hunt             bool
	committed        bool // the called user has been reached, so no other way is tried
}

func (c *connection) open(in model.Port, setup *call.Setup, caller call.Offered) {
	c.in, c.caller, c.callee, c.request, c.attempt, c.committed = in, caller, nil, setup.Numbers, 0, false
	c.carried, c.contents = c.carried[:0], c.contents[:0]
	for _, e := range setup.Carried {
		start := len(c.contents)
		c.contents = append(c.contents, e.Contents...)
		c.carried = append(c.carried, ie.Element{ID: e.ID, Contents: c.contents[start:]})
	}
	caller.Attach((*fromCaller)(c))
	c.route()
}

func (c *connection) close() { c.spare = append(c.spare, c) }

func (c *connection) incoming() Leg { return Leg{c.in, c.caller.Reference()} }

// route tries each way in turn, from the current attempt, until one takes the call.
func (c *connection) route() {
	for {
		why, d := c.reasons(), &c.decision
		routing.Route(c.network, c.in, &c.request, c.attempt, why, d)
		if d.Verdict == routing.Collect {
			c.caller.NeedDigits()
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
	callee, cause := c.lines.Line(c.out).Seize((*fromCallee)(c))
	if callee == nil {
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
		c.caller.Proceeding()
	} else {
		c.caller.NeedDigits()
	}
	if why != nil {
		c.observer.Switched(c.incoming(), Leg{c.out, callee.Reference()}, *why)
	}
	c.setup.Numbers, c.setup.Carried = d.Numbers, c.carried
	callee.Setup(&c.setup)
	return 0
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
	c.caller.Clear(cause)
	if c.callee != nil {
		c.callee.Clear(cause)
	}
	c.close()
}

// fromCaller hears the calling side of a connection.
type fromCaller connection

func (f *fromCaller) Digits(more numbering.Number, complete bool) {
	c := (*connection)(f)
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

func (f *fromCaller) Clear(cause ie.Cause) {
	if f.callee != nil {
		f.callee.Clear(cause)
	}
	(*connection)(f).close()
}

// fromCallee hears the called side of a connection.
type fromCallee connection

func (f *fromCallee) Proceeding() { f.caller.Proceeding() }

func (f *fromCallee) Progress(p ie.Progress) { f.caller.Progress(p) }

func (f *fromCallee) Alerting() {
	f.committed = !f.hunt
	f.caller.Alerting()
}

func (f *fromCallee) Connect(connected *call.Identification) {
	f.committed = true
	why := f.reasons()
	routing.Identify(f.network, model.Connected, f.out, f.in, connected, why, &f.answer)
	if why != nil {
		f.observer.Connected((*connection)(f).incoming(), *why)
	}
	f.caller.Connect(&f.answer)
}

func (f *fromCallee) Clear(cause ie.Cause) {
	c := (*connection)(f)
	if c.callee = nil; c.advance(cause.Value) {
		c.route()
		return
	}
	c.caller.Clear(cause)
	c.close()
}

// Package routing is the number handling of ISO/IEC 11571 clause 8, as pure
// functions: given what came in by one port, what goes out by which, and why.
//
// A number is read into its complete form where it enters a node (called.go, read.go),
// looked up (locate.go), and written in the form that the way out calls for (write.go).
package routing

import (
	"pinx/ie"
	"pinx/internal/network/model"
	"pinx/internal/signalling/call"
	"pinx/numbering"
)

// Verdict is what a node does with a call request.
type Verdict uint8

// The verdicts.
const (
	Forward Verdict = iota
	Collect         // wait for more digits
	Refuse
)

// Decision is the outcome of number handling.
type Decision struct {
	Verdict Verdict
	Cause   ie.CauseValue // of a refusal
	Refusal Rule
	Egress  model.Port
	Numbers call.Numbers // to send
	Choices int          // how many ways there are to try, each by its own attempt
	Hunt    bool         // they are the members of a hunt group
	Route   *model.Route // that chose them, if one did
}

// A hop is one passage through a node, or through the public network as a whole.
type hop struct {
	network  *model.Network
	in, out  model.Port
	node     *model.Node // that reasons are put down to
	why      *Reasons
	trail    *Trail
	unbarred bool // digits that a bar would stop count as dialling back
	sound    bool // the node's faults are left aside

	inOperation bool // the number leaves in a QSIG operation, and not in an element
	anyPublic   bool // a public number goes to T even if it is no DDI number
}

// An address is a number on its way through a hop.
type address struct {
	role   model.Role
	number numbering.Number   // in complete form, where it has one
	region *numbering.Region  // the lowest that is known to hold a private number
	shown  numbering.Identity // as the last reason left it
	fixed  bool               // its type is not to be changed (11571 8.2.2.3)
}

// show records a step, if it changes what the address looks like.
func (h *hop) show(a *address, rule Rule, n numbering.Number, detail string) {
	if h.why == nil {
		a.shown.Number = n
		return
	}
	after := a.shown
	if after.Number = n; after != a.shown {
		h.step(a, rule, after, detail)
	}
}

// step records a step, whether or not it changes anything.
func (h *hop) step(a *address, rule Rule, after numbering.Identity, detail string) {
	if h.trail.mark(rule, h.node, detail); h.why != nil {
		h.why.Add(Reason{
			Node: h.node, Subject: Subject{Role: a.role}, Rule: rule, Detail: detail,
			Before: call.Identification{Identity: a.shown}, After: call.Identification{Identity: after},
		})
	}
	a.shown = after
}

// cite adds to the last reason the line that it comes from.
func (h *hop) cite(line model.Line) {
	if h.trail.cite(line); h.why != nil && len(*h.why) > 0 {
		(*h.why)[len(*h.why)-1].Line = line
	}
}

// A refusal is why a number gets no further. The zero refusal is none.
type refusal struct {
	rule   Rule
	detail string
	line   model.Line // of the rule, if one refuses it
}

func (h *hop) refuse(a *address, r refusal) {
	h.step(a, r.rule, a.shown, r.detail)
	h.cite(r.line)
}

func (r refusal) cause() ie.CauseValue {
	switch r.rule {
	case Unallocated:
		return ie.Unallocated
	case NoWay, NoGateway, Unmapped, NoISDNNumber, NoIA5Form:
		return ie.NoRoute
	case ShipBarred, ShipRenumbered, GroupBarred:
		return ie.SendSpecialTone
	case Barred, Rejected:
		return ie.CallRejected
	case OnlyTheCaller:
		return ie.UserBusy
	case Looping, DivertedTooOften:
		return ie.RoutingError
	default:
		return ie.InvalidNumber
	}
}

// Route decides what a node does with a call request that came in by one of its
// ports. Attempt 0 gives the first choice of way, 1 the next, and so on.
func Route(network *model.Network, in model.Port, request *call.Numbers, attempt int, why *Reasons, d *Decision) {
	h := hop{network: network, in: in, node: in.Node, why: why}
	if wish := h.decide(request, attempt, d); d.Verdict == Forward {
		d.Numbers.CalledSubaddress = h.convey(model.Called, request.CalledSubaddress, numbering.Allowed)
		if refused := h.identify(model.Calling, &request.Calling, wish, &d.Numbers.Calling); refused.rule != noRule {
			d.refuse(refused)
		}
	}
}

func (h *hop) decide(request *call.Numbers, attempt int, d *Decision) wish {
	called := address{role: model.Called, shown: numbering.Identity{Number: request.Called}}
	d.reset()
	dialling := dialling{complete: request.Complete || h.node.Misbehaves.Has(model.NoOverlap)}
	mayCollect := !dialling.complete
	refused := h.readCalled(&called, &dialling)
	if refused.rule == noRule {
		refused = h.choose(&called, &dialling, request, attempt, d)
	}
	if refused.rule == Incomplete && mayCollect {
		d.Verdict = Collect
	} else if refused.rule != noRule {
		d.refuse(refused)
		h.refuse(&called, refused)
	}
	return dialling.wish
}

func (d *Decision) reset() {
	d.Verdict, d.Refusal, d.Cause, d.Choices, d.Hunt, d.Route = Forward, noRule, 0, 0, false, nil
}

func (d *Decision) refuse(r refusal) { d.Verdict, d.Refusal, d.Cause = Refuse, r.rule, r.cause() }

// choose finds the way for a number that has been read.
func (h *hop) choose(called *address, dialling *dialling, request *call.Numbers, attempt int, d *Decision) refusal {
	var t target
	refused := h.locate(called, dialling, &t)
	if refused.rule == noRule {
		refused = h.leave(called, &t, request, attempt, d)
	}
	d.Numbers.Called, d.Numbers.Complete = called.shown.Number, dialling.complete
	return refused
}

// leave picks the way out for this attempt, and writes the called number for it.
func (h *hop) leave(called *address, t *target, request *call.Numbers, attempt int, d *Decision) refusal {
	h.out = model.Port{End: t.ends[min(attempt, len(t.ends)-1)], Member: t.member}
	d.Egress, d.Choices, d.Hunt, d.Route, d.Numbers.Transits = h.out, len(t.ends), t.hunt, t.route, 0
	if h.in.Point == model.Q && h.out.Point == model.Q {
		if request.Transits >= h.node.PISN.TransitLimit {
			d.Choices = 0
			return refusal{rule: Looping}
		}
		d.Numbers.Transits = request.Transits + 1
	}
	if attempt > 0 {
		h.step(called, Alternative, called.shown, h.out.Name)
	} else if t.route != nil {
		h.step(called, ExplicitRoute, called.shown, h.out.Name)
		h.cite(t.route.Line)
	}
	h.node = h.out.Node
	refused := h.writeCalled(called, t)
	if refused.rule == noRule {
		refused = h.finish(called)
	}
	return refused
}

// Identify carries an identification through a node, from one port to another.
// For the connected user, that is against the direction of the call.
func Identify(network *model.Network, role model.Role, from, to model.Port, received *call.Identification, why *Reasons, sent *call.Identification) {
	h := hop{network: network, in: from, out: to, why: why}
	h.identify(role, received, wish{}, sent)
}

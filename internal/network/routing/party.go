package routing

import (
	"pinx/internal/network/model"
	"pinx/internal/signalling/call"
	"pinx/internal/signalling/rose"
	"pinx/internal/signalling/supplementary"
	"pinx/numbering"
)

// Party is a user as a node has heard of them, and the port that it heard by. The zero Party is nobody.
type Party struct {
	supplementary.Party
	From model.Port

	wish     wish
	complete bool // the node has worked out the number itself, so there is nothing to screen or read
}

// For returns the party as it goes out by a port: on Q in an operation, and elsewhere in an element.
// The number is handled like a calling number, except that in an operation it is complete. No transit
// PINX will open that to promote it, and its sender cannot know how far it is going.
func (p Party) For(network *model.Network, role model.Role, to model.Port, why *Reasons) (sent supplementary.Party) {
	if p.From.End == nil {
		return sent
	}
	h := hop{network: network, in: p.From, out: to, node: p.From.Node, why: why, inOperation: to.Point == model.Q}
	a := address{role: role, shown: p.Identity}
	if !p.complete {
		h.receive(&a, p.wish)
		sent.Name = h.name(&a, p.Name)
	} else if a.number = p.Number; a.number.NPI == numbering.Private {
		a.region = h.node.PISN.Top
		h.narrow(&a, h.node.PISN, h.node.PISN.Directory.Find(a.number).Value)
	}
	refused := h.send(&a, p.Subaddress, &sent.Identification)
	if n := sent.Number; refused.rule == noRule && h.inOperation && (!n.Digits.IsDecimal() || n.Digits.Len() > rose.MaxDigits) {
		refused.rule = NotForOperation
	}
	if refused.rule != noRule {
		h.suppress(&a, refused)
		sent.Identification = call.Identification{Identity: a.shown}
	}
	return sent
}

// NameFor is For, where only the name goes.
func (p Party) NameFor(network *model.Network, role model.Role, to model.Port, why *Reasons) rose.Name {
	h := hop{network: network, in: p.From, out: to}
	a := address{role: role, shown: p.Identity}
	h.receive(&a, p.wish)
	h.why = why
	return h.name(&a, p.Name)
}

// name carries the name of a user whose number has been received. It is withheld with that number.
func (h *hop) name(a *address, name rose.Name) rose.Name {
	if h.in.Point == model.S {
		name = rose.Name{Text: h.in.Access.DisplayName}
	}
	if !name.IsZero() && a.shown.Presentation == numbering.Restricted {
		name.Presentation = numbering.Restricted
	}
	var rule Rule
	switch out := h.out; {
	case name.IsZero():
		return name
	case h.in.Interworking || out.Interworking || out.Point == model.R2:
		rule = NameNotCarried
	case out.Point == model.Q:
		return name
	case out.Point == model.T && out.Node.Kind == model.PINX: // Display goes only from a network to its user
		rule = NameNotCarried
	case out.Point == model.S && out.Access.Identification == model.Withheld:
		rule = NotPresented
	case name.Presentation == numbering.Allowed || out.Node.Misbehaves.Has(model.LeaksRestricted):
		return name
	default:
		rule = NameWithheld
	}
	if name.Text != "" {
		h.why.Add(Reason{Node: h.out.Node, Subject: Subject{Role: a.role, Name: true}, Rule: rule, Detail: h.out.Name, Name: name.Text})
	}
	return rose.Name{}
}

// Alerted returns the user at a port who is being called, and has not yet said who they are.
// One who will withhold the number on answering is not named before then either.
func Alerted(at model.Port, name rose.Name) Party {
	p := Party{Party: supplementary.Party{Name: name}, From: at}
	if at.Point != model.S {
		p.Presentation = numbering.Unavailable
		return p
	}
	for _, t := range at.Access.Terminals {
		if t.Restrict {
			p.Presentation = numbering.Restricted
		}
	}
	return p
}

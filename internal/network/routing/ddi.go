package routing

import (
	"pinx/internal/network/model"
	"pinx/numbering"
	"pinx/screening"
)

// readDDI reads a called number from the public network, in any of its forms (11571 8.1.1.3).
func (h *hop) readDDI(a *address, d *dialling) refusal {
	link := h.in.Link
	n, err := a.shown.Number.ToIA5()
	if err != nil {
		return refusal{rule: MalformedBinary}
	}
	if n.NPI != numbering.E164 && n.NPI != numbering.UnknownPlan {
		return refusal{rule: NotPublic}
	}
	if refused := h.refuseByForm(n); refused.rule != noRule {
		return refused
	}
	if n.TON == numbering.UnknownType {
		if partial := link.DDIFormat == model.Partial; n.IsEmpty() || partial && n.Digits.Len() < link.DDIDigits {
			return h.intercept(a, d, refusal{rule: Incomplete})
		} else if !partial && !d.complete {
			if l := &link.Trunk.Locale; startsAny(n.Digits, l.NationalPrefix, l.InternationalPrefix) {
				return refusal{rule: Incomplete}
			}
			n = link.Trunk.Locale.Read(n.Digits) // its first digits must not be taken for the last of another
		}
	}
	h.trail.Screens(n, link)
	public, _ := link.Trunk.Complete(n)
	if !d.complete && link.Awaits(public) {
		return refusal{rule: Incomplete}
	}
	if private, ok := link.Private(public); ok {
		a.number, a.region, d.complete = private, h.node.PISN.Top, true
		h.show(a, DDI, shortenAt(h.node.Region, private), link.Name)
		if !link.Intercept.IsEmpty() && !h.leadsOn(private) {
			return h.intercept(a, d, refusal{rule: Unallocated})
		}
		return refusal{}
	}
	if full, ok := link.Trunk.Locale.Complete(n); ok && h.network.Public.Find(full).Opens {
		return h.intercept(a, d, refusal{rule: Incomplete})
	}
	return h.intercept(a, d, refusal{rule: Unallocated})
}

// leadsOn reports whether a complete number is someone's, or is routed on all the same.
func (h *hop) leadsOn(n numbering.Number) bool {
	pisn := h.node.PISN
	return Find(h.trail, &pisn.Directory, n).Found || Find(h.trail, &pisn.Aliases, n).Found ||
		n.NPI == numbering.Private && Find(h.trail, &h.node.Routes, n).Found
}

// intercept gives a call that would be refused to the link's intercept, if it has one.
func (h *hop) intercept(a *address, d *dialling, refused refusal) refusal {
	link := h.in.Link
	if link.Intercept.IsEmpty() || refused.rule == Incomplete && !d.complete {
		return refused
	}
	a.number, a.region, d.complete, d.intercepted = link.Intercept, h.node.PISN.Top, true, true
	h.trail.fix()
	h.step(a, Intercepted, numbering.Identity{Number: shortenAt(h.node.Region, a.number)}, link.Name)
	h.cite(link.InterceptLine)
	return refusal{}
}

// shortenAt returns a complete private number as the shortest that has its codes in common with a region.
func shortenAt(region *numbering.Region, n numbering.Number) numbering.Number {
	for ; n.NPI == numbering.Private && region != nil; region = region.At(region.Level() + 1) {
		if short, within := region.Shorten(n); within {
			return short
		}
	}
	return n
}

// provideDDI gives the public network the user's DDI number, or no number (11571 8.2.2.3).
func (h *hop) provideDDI(a *address) {
	link, primary := h.out.Link, a.number
	if shared := Find(h.trail, &link.Shared, a.number); shared.Found {
		a.number = shared.Value.Public
		h.trail.fix()
		after := a.shown
		after.Number = a.number
		h.step(a, Shared, after, link.Name)
		h.cite(shared.Value.Line)
	} else if public, ok := h.publicNumber(a.number); !ok {
		h.provideNoNumber(a)
		return
	} else if a.number = public; primary != public {
		h.show(a, DDI, public, link.Name)
	}
	if link.CallingFormat == model.Partial && h.isDDI(a.number) {
		h.show(a, ToPartial, link.Partial(a.number, a.number.Digits.Len()), link.Name)
	} else {
		h.writePublic(a, link.CallingFormat)
	}
	a.number = primary // for a node that misbehaves to send instead
}

func (h *hop) provideNoNumber(a *address) {
	if a.shown.Presentation == numbering.Restricted {
		h.step(a, NoISDNNumber, screening.Present(a.shown), h.out.Name)
	} else if !a.shown.IsZero() {
		h.step(a, NoISDNNumber, numbering.Identity{}, h.out.Name)
	}
}

// publicNumber returns the E.164 number that a user may be identified by on the way out.
func (h *hop) publicNumber(n numbering.Number) (numbering.Number, bool) {
	link := h.out.Link
	if ddi := Find(h.trail, &link.ByPrivate, n); ddi.Found {
		return ddi.Value.Map(n)
	}
	if n.NPI != numbering.E164 {
		n, _ = h.publicNumberOf(h.node.PISN, n)
	}
	if n.NPI != numbering.E164 || model.IsShort(n) {
		return n, false
	}
	return n, link.Trunk.Unscreened || h.anyPublic || h.isDDI(n)
}

func (h *hop) isDDI(public numbering.Number) bool {
	return Find(h.trail, &h.out.Link.ByPublic, public).Found
}

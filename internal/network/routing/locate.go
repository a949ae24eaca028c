package routing

import (
	"slices"

	"pinx/internal/network/model"
	"pinx/numbering"
)

// A target is where a called number leads from this node.
type target struct {
	ends   []*model.End // to be tried in order
	entry  *model.Entry // that holds the number, if one does
	route  *model.Route
	member uint64 // of a range of accesses
	hunt   bool
}

// locate finds the ways to a called number. It marks the number complete once no digit could change them.
func (h *hop) locate(a *address, d *dialling, t *target) refusal {
	switch h.node.Kind {
	case model.Public:
		return h.locatePublic(a, d, t)
	case model.MSSC:
		return h.locateAtSea(a, d, t)
	case model.PINX:
	}
	if isPublicServiceNumber(a.number) {
		if t.ends = h.towardGateway(); !d.complete {
			return refusal{rule: Incomplete}
		}
		return h.checkWay(a, t, false)
	}
	pisn, opens := h.node.PISN, false
	if a.number.NPI != numbering.Private {
		opens = h.resolveAlias(a, d)
	}
	owner, route := pisn.Directory.Find(a.number), h.node.Routes.Find(a.number)
	if a.number.NPI == numbering.Private {
		// A regional number means nothing outside its region, even if its digits fit one there (7.4.1).
		if owner.Found && !a.region.Holds(owner.Value.Region) {
			owner.Found, owner.Value = false, nil
		}
		narrow(a, pisn, owner.Value)
	}
	t.entry, t.route, opens = owner.Value, route.Value, opens || owner.Opens
	if !d.complete && a.number.Digits.Len() < numbering.MaxDigits && (opens || route.Opens || h.mayGrow(a, t)) {
		if t.ends = h.earlyWay(a, t); t.ends == nil || route.Opens {
			return refusal{rule: Incomplete}
		}
		return refusal{}
	}
	if d.complete = true; t.entry == nil && t.route == nil && h.isSpareDDI(a.number) {
		return refusal{rule: Unallocated}
	}
	h.chooseWay(a, t)
	return h.checkWay(a, t, opens)
}

// isSpareDDI reports whether the public network would only send back a number that nobody here has.
func (h *hop) isSpareDDI(n numbering.Number) bool {
	if h.in.Point != model.T || n.NPI != numbering.E164 {
		return false
	}
	private, own := h.in.Link.Private(n)
	return own && private == n
}

func isPublicServiceNumber(n numbering.Number) bool {
	return n.NPI == numbering.E164 && n.TON != numbering.International
}

// resolveAlias replaces a number by its entity's primary one. It reports whether more digits could make it an alias.
func (h *hop) resolveAlias(a *address, d *dialling) (opens bool) {
	alias := h.node.PISN.Aliases.Find(a.number)
	if !alias.Found || alias.Opens && !d.complete {
		return alias.Opens
	}
	a.number, a.region, d.complete = alias.Value.Primary(a.number), h.node.PISN.Top, true
	if a.shown.Number.NPI != numbering.Binary { // that may go on as it came
		h.show(a, OwnNumber, a.number, "")
	}
	return false
}

// mayGrow reports whether a number whose length this PISN does not know could need more digits.
// The lengths of public numbers are taken from the public directory.
func (h *hop) mayGrow(a *address, t *target) bool {
	if t.entry != nil {
		return t.entry.Open
	}
	if a.number.NPI != numbering.E164 {
		return t.route != nil
	}
	public := h.network.Public.Find(a.number)
	return !public.Found || public.Opens || public.Value.Open
}

func (h *hop) chooseWay(a *address, t *target) {
	switch {
	case t.entry != nil && t.entry.Node == h.node && !t.entry.Open && (t.route == nil || t.entry.Ends[0].Point == model.S):
		t.deliver(a.number)
	case t.route != nil:
		t.ends = t.route.Via
	case t.entry != nil:
		t.ends = h.node.Toward(t.entry.Node)
	case a.number.NPI == numbering.E164:
		t.ends = h.towardGateway()
	}
}

func (t *target) deliver(n numbering.Number) {
	t.ends, t.hunt, t.route = t.entry.Ends, t.entry.Hunt, nil
	if access := t.ends[0].Access; access != nil && access.IsRange {
		t.member, _ = t.entry.Range.Index(n)
	}
}

func (h *hop) towardGateway() []*model.End {
	switch gateway := h.node.Gateway; gateway {
	case nil:
		return nil
	case h.node:
		return gateway.Trunks
	default:
		return h.node.Toward(gateway)
	}
}

func (h *hop) checkWay(a *address, t *target, opens bool) refusal {
	switch {
	case len(t.ends) > 0:
		return refusal{}
	case t.entry != nil:
		return refusal{NoWay, t.entry.Node.Name}
	case opens:
		return refusal{rule: Incomplete}
	case a.number.NPI == numbering.E164:
		return refusal{rule: NoGateway}
	default:
		return refusal{rule: Unallocated}
	}
}

func (h *hop) locatePublic(a *address, d *dialling, t *target) refusal {
	if isPublicServiceNumber(a.number) {
		return refusal{rule: Unallocated}
	}
	owner := h.network.Public.Find(a.number)
	t.entry = owner.Value
	switch {
	case owner.Found && owner.Value.Open && !d.complete: // only the MSSC knows how long a ship's number is
	case owner.Opens && !d.complete:
		if t.ends = h.earlyDDI(a, t); t.ends != nil {
			return refusal{}
		}
	case owner.Found:
		d.complete = true
		t.deliver(a.number)
		return refusal{}
	case !owner.Opens:
		return refusal{rule: Unallocated}
	}
	return refusal{rule: Incomplete}
}

// earlyWay returns the links that every number with these first digits would
// leave by, if they take overlap sending and would change only those first digits.
func (h *hop) earlyWay(a *address, t *target) []*model.End {
	pisn := h.node.PISN
	if a.number.NPI == numbering.E164 && pisn.Aliases.Find(a.number).Opens {
		return nil
	}
	var ends []*model.End
	var region *numbering.Region
	for entry := range pisn.Directory.From(a.number) {
		way := h.node.Toward(entry.Node)
		if way == nil || a.number.NPI == numbering.E164 || ends != nil && (way[0] != ends[0] || entry.Region != region) {
			return nil
		}
		ends, region = way, entry.Region
	}
	if region != nil {
		if short, within := region.Shorten(a.number); !within || short.IsEmpty() || !a.region.Holds(region) {
			return nil
		}
		a.region = region
	}
	if t.route != nil {
		ends = t.route.Via
	} else if a.number.NPI == numbering.E164 {
		ends = h.towardGateway()
	}
	if slices.ContainsFunc(ends, func(e *model.End) bool { return !keepsLaterDigits(e, a.number) }) {
		return nil
	}
	return ends
}

func keepsLaterDigits(e *model.End, n numbering.Number) bool {
	link := e.Link
	if !link.Overlap || link.Binary || len(e.Rewrites) > 0 {
		return false
	}
	if n.NPI == numbering.E164 {
		locale := &e.Node.Locale
		if e.Point == model.T {
			locale = &link.Trunk.Locale
		}
		return n.Digits.Len() > locale.Country.Len()+locale.Area.Len() // enough to know its form
	}
	return e.Point == model.Q && !e.JoinsPISNs() && link.Format != model.PreferE164
}

// earlyDDI is earlyWay for the public network: DDI digits may go to the PINX as they come.
func (h *hop) earlyDDI(a *address, t *target) []*model.End {
	t.entry = nil
	for entry := range h.network.Public.From(a.number) {
		if t.entry == nil {
			t.entry = entry
		}
		if entry.Ends[0] != t.entry.Ends[0] || entry.Range.First.Digits.Len() != t.entry.Range.First.Digits.Len() {
			return nil
		}
	}
	missing := t.entry.Range.First.Digits.Len() - a.number.Digits.Len()
	for _, end := range t.entry.Ends {
		if end.Point != model.T || !keepsLaterDigits(end, a.number) || end.Link.DDIFormat == model.Partial && missing >= end.Link.DDIDigits {
			return nil
		}
	}
	return t.entry.Ends
}

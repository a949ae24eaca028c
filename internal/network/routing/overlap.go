package routing

import (
	"slices"

	"pinx/internal/network/model"
	"pinx/numbering"
)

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
	if e.Far.DialPlan != nil && (link.Format == model.Dialled || !e.Far.Node.PISN.Plans.Has(model.PNP)) {
		return false // the rules there are for whole numbers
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
	if openLink(t.entry, a.number) != nil {
		if slices.ContainsFunc(t.entry.Ends, func(e *model.End) bool { return !keepsLaterDigits(e, a.number) }) {
			return nil
		}
		return t.entry.Ends
	}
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

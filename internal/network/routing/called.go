package routing

import (
	"pinx/internal/network/model"
	"pinx/numbering"
)

// dialling is what is known of a called number besides its digits.
type dialling struct {
	complete bool // no more digits will come, or none are needed
	wish     wish
}

// A wish is what a service code asks for the caller's own number.
type wish uint8

const (
	noWish wish = iota
	wishRestrict
	wishPresent
)

// readCalled reads a selection number (11571 8.1.1).
func (h *hop) readCalled(a *address, d *dialling) refusal {
	if a.shown.Number.NPI == numbering.Binary {
		d.complete = true
	}
	if h.in.Point == model.T && h.node.Kind == model.PINX {
		return h.readDDI(a, d)
	}
	at := placeOf(h.in.End)
	if at.pisn != nil {
		if h.in.Point == model.S {
			h.readServiceCode(a, d, at.pisn)
		}
		if found, refused := h.readShortNumber(a, d, at.pisn); found || refused.rule != noRule {
			return refused
		}
	}
	if n := a.shown.Number; n.IsEmpty() || !d.complete && mayBePrefix(n, at) {
		return refusal{rule: Incomplete}
	}
	if h.node.Misbehaves != 0 {
		return h.misread(a, at)
	}
	return h.read(a, at)
}

func (h *hop) readServiceCode(a *address, d *dialling, pisn *model.PISN) {
	n := a.shown.Number
	starts := func(code numbering.Digits) bool { return code.Len() > 0 && n.Digits.HasPrefix(code) }
	switch {
	case n.TON != numbering.UnknownType || n.NPI == numbering.Binary:
		return
	case starts(pisn.RestrictCode):
		d.wish, n.Digits = wishRestrict, n.Digits.Drop(pisn.RestrictCode.Len())
	case starts(pisn.PresentCode):
		d.wish, n.Digits = wishPresent, n.Digits.Drop(pisn.PresentCode.Len())
	default:
		return
	}
	h.show(a, ServiceCode, n, "")
}

func (h *hop) readShortNumber(a *address, d *dialling, pisn *model.PISN) (found bool, refused refusal) {
	match := pisn.ShortNumbers.Find(a.shown.Number)
	if match.Opens && !d.complete {
		return false, refusal{rule: Incomplete}
	}
	if !match.Found {
		return false, refusal{}
	}
	short := findShortNumber(pisn, a.shown.Number)
	if short == nil {
		return false, refusal{}
	}
	a.number, a.region, d.complete = short.Target, pisn.Top, true
	h.step(a, ShortNumber, numbering.Identity{Number: short.Target}, "")
	h.cite(short.Line)
	return true, refusal{}
}

// findShortNumber tells apart short numbers that differ only in type.
func findShortNumber(pisn *model.PISN, n numbering.Number) *model.ShortNumber {
	for short := range pisn.ShortNumbers.All(n) {
		if short.Dialled == n {
			return short
		}
	}
	return nil
}

// mayBePrefix reports whether the digits so far could all belong to a prefix or a service code.
func mayBePrefix(n numbering.Number, at place) bool {
	if n.TON != numbering.UnknownType {
		return false
	}
	if at.pisn != nil && n.NPI != numbering.E164 {
		p := at.prefixesFor(n)
		if startsAny(n.Digits, p.Level1, p.Level2, p.Public, at.pisn.RestrictCode, at.pisn.PresentCode) {
			return true
		}
		if n = p.Read(n.Digits); n.NPI != numbering.E164 {
			return false
		}
	}
	return startsAny(n.Digits, at.locale.NationalPrefix, at.locale.InternationalPrefix)
}

func startsAny(digits numbering.Digits, prefixes ...numbering.Digits) bool {
	for _, prefix := range prefixes {
		if prefix.HasPrefix(digits) {
			return true
		}
	}
	return false
}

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
			return refusal{rule: Incomplete}
		} else if !partial && !d.complete {
			n = link.Trunk.Locale.Read(n.Digits) // its first digits must not be taken for the last of another
		}
	}
	public, _ := link.Trunk.Complete(n)
	if private, ok := link.Private(public); ok {
		a.number, a.region, d.complete = private, h.node.PISN.Top, true
		h.show(a, DDI, shortenAt(h.node.Region, private), link.Name)
		return refusal{}
	}
	if full, ok := link.Trunk.Locale.Complete(n); ok && h.network.Public.Find(full).Opens {
		return refusal{rule: Incomplete}
	}
	return refusal{rule: Unallocated}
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

package routing

import (
	"pinx/internal/network/model"
	"pinx/numbering"
)

// dialling is what is known of a called number besides its digits.
type dialling struct {
	complete    bool // no more digits will come, or none are needed
	wish        wish
	rule        *model.DiallingRule // that applied
	unbarred    bool                // bars are passed over
	urgent      bool                // it is an emergency number, or the start of one
	intercepted bool
}

// A wish is what the dialled digits ask for the caller's own number.
type wish struct {
	restrict, present bool
	line              model.Line // of the rule, if one made it
}

// readCalled reads a selection number (11571 8.1.1).
func (h *hop) readCalled(a *address, d *dialling) refusal {
	if a.shown.Number.NPI == numbering.Binary {
		d.complete = true
	}
	if h.in.Point == model.T && h.node.Kind == model.PINX {
		return h.readDDI(a, d)
	}
	return h.readDialled(a, d, placeOf(h.in.End))
}

func (h *hop) readDialled(a *address, d *dialling, at place) refusal {
	if at.pisn == nil {
		h.readEndMark(a, d, at)
	} else if found, refused := h.readCodes(a, d, at); found || refused.rule != noRule {
		return refused
	}
	if n := a.shown.Number; n.IsEmpty() || !d.complete && h.mayBePrefix(n, at) {
		return refusal{rule: Incomplete}
	}
	if n := a.shown.Number; !d.complete && n.NPI == numbering.E164 && mayBeService(n.TON) {
		if _, d.urgent = h.findService(n.Digits, at, anyEmergency); d.urgent {
			return refusal{rule: Incomplete}
		}
	}
	if d.rule != nil && model.IsServiceNumber(d.rule.As) {
		a.number, a.region = a.shown.Number, nil
		return checkDigits(a.number)
	}
	var refused refusal
	if h.node.Misbehaves != 0 && !h.sound {
		refused = h.misread(a, at)
	} else {
		refused = h.read(a, at)
	}
	if refused.rule == noRule && model.IsServiceNumber(a.number) {
		d.urgent = h.network.Services.IsEmergency(a.number)
		d.complete = d.complete || d.urgent || h.network.Services.Find(a.number).Found && !h.mayGoOnInArea(a.number.Digits, at)
	}
	return refused
}

// readCodes takes what a PISN puts before its prefixes, in order. It reports whether that has given the complete number.
func (h *hop) readCodes(a *address, d *dialling, at place) (found bool, refused refusal) {
	if n := a.shown.Number; n.TON != numbering.UnknownType || n.NPI == numbering.Binary {
		return h.readShortNumber(a, d, at.pisn)
	}
	if found, refused = h.readEmergency(a, d, at); found || refused.rule != noRule {
		return found, refused
	}
	if at.end.Point == model.S && h.readServiceCode(a, d, at.pisn) {
		if found, refused = h.readEmergency(a, d, at); found || refused.rule != noRule {
			return found, refused
		}
	}
	h.readEndMark(a, d, at)
	if refused = h.readByRule(a, d, at); refused.rule != noRule || d.rule != nil && d.rule.As.NPI != numbering.UnknownPlan {
		return false, refused
	}
	if d.rule != nil {
		if found, refused = h.readEmergency(a, d, at); found || refused.rule != noRule {
			return found, refused
		}
		h.readEndMark(a, d, at)
	}
	return h.readShortNumber(a, d, at.pisn)
}

func (h *hop) readServiceCode(a *address, d *dialling, pisn *model.PISN) (found bool) {
	n := a.shown.Number
	h.trail.Starts(n.Digits, pisn.RestrictCode, pisn.PresentCode)
	starts := func(code numbering.Digits) bool { return code.Len() > 0 && n.Digits.HasPrefix(code) }
	switch {
	case starts(pisn.RestrictCode):
		d.wish, n.Digits = wish{restrict: true}, n.Digits.Drop(pisn.RestrictCode.Len())
	case starts(pisn.PresentCode):
		d.wish, n.Digits = wish{present: true}, n.Digits.Drop(pisn.PresentCode.Len())
	default:
		return false
	}
	h.show(a, ServiceCode, n, "")
	return true
}

func (h *hop) readShortNumber(a *address, d *dialling, pisn *model.PISN) (found bool, refused refusal) {
	match := Find(h.trail, &pisn.ShortNumbers, a.shown.Number)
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
	h.trail.fix()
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

// mayBePrefix reports whether the digits so far could all belong to a prefix, a service code or a short public number.
func (h *hop) mayBePrefix(n numbering.Number, at place) bool {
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
	_, opens := h.isService(n.Digits, at)
	return opens || startsAny(n.Digits, at.locale.NationalPrefix, at.locale.InternationalPrefix)
}

func startsAny(digits numbering.Digits, prefixes ...numbering.Digits) bool {
	for _, prefix := range prefixes {
		if prefix.HasPrefix(digits) {
			return true
		}
	}
	return false
}

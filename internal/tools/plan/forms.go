package plan

import (
	"pinx/internal/network/model"
	"pinx/internal/network/routing"
	"pinx/numbering"
)

// A form is a way to dial a name.
type form uint8

// The implicit forms come first, shortest first, since those are what people dial.
const (
	implicitLocal form = iota
	implicitLevel1
	implicitLevel2
	implicitNational
	implicitInternational
	implicitSubscriber // last, since it works only within one area
	explicitLocal
	explicitLevel1
	explicitLevel2
	national
	international
	binary
	forms
)

// dial returns a name as it is dialled in a form from an access, if it can be.
func (f form) dial(from *model.Access, n *name) (numbering.Number, bool) {
	pisn := from.End.Node.PISN
	switch {
	case n.within != nil && n.within != pisn:
		return n.number, false
	case f == binary:
		if n.number.NPI != numbering.Binary && !from.Binary {
			return n.number, false
		}
		dialled, err := n.number.ToBinary()
		return dialled, err == nil
	case n.number.NPI == numbering.Private:
		return f.dialPrivate(from, n)
	case n.number.NPI == numbering.E164:
		return f.dialPublic(from, n.number)
	default:
		return n.number, false
	}
}

func (f form) dialPrivate(from *model.Access, n *name) (numbering.Number, bool) {
	pisn, level, plan := from.End.Node.PISN, numbering.Level(f-explicitLocal), model.PNP
	if f <= implicitLevel2 {
		level, plan = numbering.Level(f), model.Implicit
	}
	region := from.Region.At(level)
	if region == nil || !pisn.Plans.Has(plan) || !region.Holds(n.region) {
		return n.number, false
	}
	dialled, _ := region.Shorten(n.number)
	if plan == model.Implicit {
		return implicit(pisn, dialled)
	}
	return dialled, true
}

// implicit leaves out digits that would be taken for something else. Those are reported as ambiguous.
func implicit(pisn *model.PISN, explicit numbering.Number) (numbering.Number, bool) {
	dialled, ok := pisn.Prefixes.Write(explicit)
	return dialled, ok && takenFor(pisn, dialled) == ""
}

// takenFor says what else an exchange takes some dialled digits for, if anything.
func takenFor(pisn *model.PISN, dialled numbering.Number) string {
	for _, code := range [...]numbering.Digits{pisn.RestrictCode, pisn.PresentCode} {
		if code.Len() > 0 && dialled.Digits.HasPrefix(code) {
			return "the service code " + code.String()
		}
	}
	if pisn.ShortNumbers.Find(dialled).Found {
		return "the short number " + dialled.String()
	}
	return ""
}

func (f form) dialPublic(from *model.Access, n numbering.Number) (numbering.Number, bool) {
	ton := numbering.International
	switch f {
	case national, implicitNational:
		ton = numbering.National
	case implicitSubscriber:
		ton = numbering.Subscriber
	case international, implicitInternational:
	default:
		return n, false
	}
	if n = from.Locale.Shorten(n, ton); n.TON != ton || f >= explicitLocal {
		return n, n.TON == ton
	}
	dialled, ok := from.Locale.Write(n)
	switch pisn := from.End.Node.PISN; {
	case !ok || pisn == nil:
		return numbering.Number{Digits: dialled.Digits}, ok
	case pisn.Plans.Has(model.Implicit):
		return implicit(pisn, dialled)
	default:
		return n, false
	}
}

// Usual returns what the user of an access would dial to reach the first of some users.
func Usual(network *model.Network, from *model.Access, to *Users) (numbering.Number, bool) {
	for _, n := range to.names(network) {
		if dialled, ok := routing.Keypad(network, from, n.number, n.region); ok && (n.within == nil || n.within == from.End.Node.PISN) {
			return dialled, true
		}
		for f := range forms {
			if dialled, ok := f.dial(from, &n); ok {
				return dialled, true
			}
		}
	}
	return numbering.Number{}, false
}

package permit

import (
	"pinx/internal/network/model"
	"pinx/numbering"
)

// Reader is whoever has to make sense of a number.
type Reader struct {
	PISN   *model.PISN // nil at T, and in the public network
	Region *numbering.Region
	Locale numbering.Locale
}

// ReaderAt returns the reader of what arrives at an end. At S it is also that of what leaves.
func ReaderAt(e *model.End) Reader {
	switch e.Point {
	case model.S:
		return Reader{e.Node.PISN, e.Access.Region, e.Access.Locale}
	case model.T:
		return Reader{Locale: e.Link.Trunk.Locale}
	default:
		return Reader{e.Node.PISN, e.Node.Region, e.Node.Locale}
	}
}

// Meaning returns the complete number that n stands for. It is false if n has no meaning to the reader.
func (r Reader) Meaning(n numbering.Number) (numbering.Number, bool) {
	if n.IsEmpty() || Format(n) != nil {
		return n, false
	}
	if n.NPI == numbering.Binary {
		if n, _ = n.ToIA5(); n.NPI == numbering.Private && r.PISN != nil {
			return r.PISN.Top.Complete(n.Digits), r.PISN.Plans.Has(model.PNP)
		}
		return n, true
	}
	if r.PISN != nil && n.NPI != numbering.E164 {
		if n.NPI == numbering.Private && !r.PISN.Plans.Has(model.PNP) || n.NPI == numbering.UnknownPlan && !r.PISN.Plans.Has(model.Implicit) {
			return n, false
		}
		if n.TON == numbering.UnknownType {
			n = r.PISN.Prefixes.Read(n.Digits)
		}
		if level, regional := n.Level(); regional && r.Region.At(level) != nil {
			return r.Region.At(level).Complete(n.Digits), true
		}
	}
	if n.TON == numbering.UnknownType && n.NPI != numbering.Private {
		n = r.Locale.Read(n.Digits)
	}
	return r.Locale.Complete(n)
}

// StandsFor reports whether a number that a PINX sends by an end means, to its
// receiver, the entity that has a given complete number in the PINX's own PISN.
func StandsFor(e *model.End, sent, entity numbering.Number) bool {
	pisn := e.Node.PISN
	if e.Point == model.T {
		if public, ok := e.Link.Trunk.Complete(sent); ok {
			return sameEntity(pisn, public, entity)
		}
	}
	if e.JoinsPISNs() && entity.NPI == numbering.Private {
		export := e.Exports.Find(entity)
		if export.Found {
			exported, _ := export.Value.Map(entity)
			if meant, ok := ReaderAt(e.Far).Meaning(sent); ok && meant == exported {
				return true
			}
		}
		if sent.NPI != numbering.E164 {
			return false
		}
	}
	if e.Point == model.Q {
		e = e.Far
	}
	meant, ok := ReaderAt(e).Meaning(sent)
	return ok && sameEntity(pisn, meant, entity)
}

func sameEntity(pisn *model.PISN, a, b numbering.Number) bool {
	for _, pair := range [...][2]numbering.Number{{a, b}, {b, a}} {
		for alias := range pisn.Others.All(pair[0]) {
			if other, _ := alias.Map(pair[0]); other == pair[1] {
				return true
			}
		}
	}
	return a == b
}

// Sent returns why a PINX may not send a number by an end, or nil.
func Sent(e *model.End, n numbering.Number) *Breach {
	if b := Format(n); b != nil {
		return b
	}
	if b := NationalPrefix(n, ReaderAt(e).Locale.NationalPrefix); b != nil {
		return b
	}
	switch {
	case e.Point == model.T:
		return OnT(n)
	case e.Point == model.S:
		return nil
	case e.JoinsPISNs():
	default:
		if b := Boundary(n, e.Node.Region.Join(e.Far.Node.Region).Level()); b != nil {
			return b
		}
	}
	if n.NPI == numbering.Private && n.TON == numbering.UnknownType && !n.IsEmpty() && !reachesSomeone(e.Far, n) {
		return Partial()
	}
	return nil
}

// Partial is the breach of a number on Q that seems to be only the end of one.
func Partial() *Breach {
	return breach(PartialOnQ, "8.2.1.2", "it has no level, and looks like a partial number, which may not cross Q")
}

func reachesSomeone(receiver *model.End, n numbering.Number) bool {
	meant, ok := ReaderAt(receiver).Meaning(n)
	match := receiver.Node.PISN.Directory.Find(meant)
	return ok && (match.Found || match.Opens || receiver.Node.Routes.Find(meant).Found)
}

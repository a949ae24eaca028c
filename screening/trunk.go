package screening

import "pinx/numbering"

// Trunk is what the public network knows of a PINX at the T reference point.
// Its numbers are international.
type Trunk struct {
	Locale     numbering.Locale
	DDI        []numbering.Range
	Default    numbering.Number
	Unscreened bool // the special arrangement of 11571 8.2.2.3
}

// Screen returns the identity that the public network passes on (11571 8.2.2.3).
func (t *Trunk) Screen(sent numbering.Identity) numbering.Identity {
	screened := numbering.Identity{Presentation: wish(sent)}
	n := sent.Number
	if t.Unscreened && !n.IsEmpty() && (n.TON == numbering.National || n.TON == numbering.International) {
		if full, ok := t.Locale.Complete(n); ok {
			screened.Number = full
			return screened
		}
	}
	if full, ok := t.Complete(n); ok {
		screened.Number, screened.Screening = full, numbering.UserProvided
		return screened
	}
	screened.Number, screened.Screening = t.Default, numbering.NetworkProvided
	if screened.IsZero() {
		screened.Presentation = numbering.Unavailable
	}
	return screened
}

// Complete returns the DDI number that n stands for. It may be explicit, dialled
// with the public prefixes, or partial: the last digits of exactly one DDI number.
func (t *Trunk) Complete(n numbering.Number) (numbering.Number, bool) {
	if n.IsEmpty() || n.NPI != numbering.E164 && n.NPI != numbering.UnknownPlan {
		return numbering.Number{}, false
	}
	if n.TON == numbering.UnknownType {
		if full, ok := t.completePartial(n.Digits); ok {
			return full, true
		}
		n = t.Locale.Read(n.Digits)
	}
	if full, ok := t.Locale.Complete(n); ok {
		for _, ddi := range t.DDI {
			if _, within := ddi.Index(full); within {
				return full, true
			}
		}
	}
	return numbering.Number{}, false
}

func (t *Trunk) completePartial(tail numbering.Digits) (found numbering.Number, unique bool) {
	for _, ddi := range t.DDI {
		kept := ddi.First.Digits.Len() - tail.Len()
		last, _ := ddi.At(ddi.Count - 1)
		if kept < 0 {
			continue
		}
		if ddi.Count > numbersOfLength(tail.Len()) {
			return found, false // the tail comes round more than once
		}
		// A range such as 950 to 1049 has two heads.
		for _, n := range [...]numbering.Number{ddi.First, last} {
			n.Digits = n.Digits.First(kept).Concat(tail)
			if _, within := ddi.Index(n); within && n != found {
				if unique {
					return found, false
				}
				found, unique = n, true
			}
		}
	}
	return found, unique
}

func numbersOfLength(digits int) uint64 {
	count := uint64(1)
	for range digits {
		count *= 10
	}
	return count
}

package plan

import (
	"slices"

	"pinx/internal/network/model"
	"pinx/numbering"
)

// someDigits completes a prefix into an example.
var someDigits = numbering.DigitsOf("5550100")

// checkPrefixes finds the prefixes that lead nowhere, and those that hide public numbers.
func (a *audit) checkPrefixes(l *ledger, pisn *model.PISN) {
	p := pisn.Prefixes
	for i, prefix := range [...]numbering.Digits{p.Level1, p.Level2} {
		if level := numbering.Level(i + 1); prefix.Len() > 0 && level > pisn.Top.Level() {
			a.note(l, shadowed(pisn.Line, "the prefix %s never applies: this PNP has no level %d", prefix, level), nil, pisn.Top, numbering.Number{Digits: prefix.Concat(someDigits)})
		}
	}
	for _, prefix := range [...]numbering.Digits{p.Level1, p.Level2, pisn.RestrictCode, pisn.PresentCode} {
		if p.Public.Len() == 0 || !prefix.HasPrefix(p.Public) || !pisn.HasTrunks {
			continue
		}
		hidden := prefix.Drop(p.Public.Len())
		overlaps := func(lead numbering.Digits) bool {
			return lead.Len() > 0 && (lead.HasPrefix(hidden) || hidden.HasPrefix(lead))
		}
		hidesDistant := slices.ContainsFunc(a.Nodes, func(n *model.Node) bool {
			return n.PISN == pisn && (overlaps(n.Locale.NationalPrefix) || overlaps(n.Locale.InternationalPrefix))
		})
		b := stated(Ambiguous, pisn.Line, !hidesDistant, "public numbers that start with %s cannot be dialled: with the public prefix, that makes the prefix %s", hidden, prefix)
		a.note(l, b, nil, pisn.Top, numbering.Number{Digits: prefix.Concat(someDigits)})
	}
}

// checkShortNumber finds a short number that leads nowhere, or that overlap dialling reaches on its way to another number.
func (a *audit) checkShortNumber(l *ledger, pisn *model.PISN, short *model.ShortNumber) {
	caller := slices.IndexFunc(a.callers, func(c *class) bool { return c.Node.PISN == pisn })
	if caller < 0 {
		return
	}
	w := walker{survey: a.survey}
	if y := w.dial(a.callers[caller].Port(), short.Dialled); y.cause != 0 && !y.leaves { // beyond T, not every number is known
		a.note(l, stated(Unreachable, short.Line, false, "a call to the short number %s %s", short.Dialled, y.fate()), nil, pisn.Top, short.Dialled)
	}
	if short.Dialled.NPI != numbering.UnknownPlan || !pisn.Plans.Has(model.Implicit) {
		return
	}
	starts := func(what string, region *numbering.Region) {
		b := stated(Ambiguous, short.Line, false, "the short number %s is the start of %s, and takes those calls if they are dialled digit by digit", short.Dialled, what)
		a.note(l, b, nil, region, short.Dialled)
	}
	p := pisn.Prefixes
	for _, prefix := range [...]numbering.Digits{p.Level1, p.Level2, p.Public} {
		if prefix.HasPrefix(short.Dialled.Digits) {
			starts("the numbers after the prefix "+prefix.String(), pisn.Top)
			return
		}
	}
	read := p.Read(short.Dialled.Digits)
	level, regional := read.Level()
	for _, region := range pisn.Regions {
		if start := region.Complete(read.Digits); regional && region.Level() == level {
			for entry := range pisn.Directory.From(start) {
				if entry.Range.First.Digits.Len() > start.Digits.Len() && region.Holds(entry.Region) {
					starts("a number of "+entry.Name, region)
					return
				}
			}
		}
	}
}

// checkArea finds an area code that is probably mistyped, which would spoil every number dialled without one.
func (a *audit) checkArea(l *ledger, link *model.Link) {
	here := link.Trunk.Locale
	isLocal := func(ddi *model.Alias) bool { return ddi.To.Digits.HasPrefix(here.Country.Concat(here.Area)) }
	if len(link.DDI) > 0 && !slices.ContainsFunc(link.DDI, isLocal) {
		b := stated(DDI, link.Line, true, "none of the DDI numbers of %s is in its area, +%s %s", link.Name, here.Country, here.Area)
		a.note(l, b, nil, link.Ends[1].Node.Region, numbering.Number{NPI: numbering.E164, TON: numbering.Subscriber, Digits: someDigits})
	}
}

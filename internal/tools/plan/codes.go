package plan

import (
	"slices"

	"pinx/internal/network/model"
	"pinx/numbering"
)

// checkPrefixes finds the prefixes that lead nowhere, and those that hide public numbers.
func (a *audit) checkPrefixes(l ledger, pisn *model.PISN) {
	p, from := pisn.Prefixes, a.anyCallerIn(pisn.Top)
	example := func(prefix numbering.Digits) Example {
		return Example{Dial: numbering.Number{Digits: prefix.Concat(someDigits)}}
	}
	for i, prefix := range [...]numbering.Digits{p.Level1, p.Level2} {
		if level := numbering.Level(i + 1); prefix.Len() > 0 && level > pisn.Top.Level() {
			a.note(l, shadowed(pisn.Line, "the prefix %s never applies: this PNP has no level %d", prefix, level), nil, from, example(prefix))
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
		a.note(l, b, nil, from, example(prefix))
	}
}

// checkShortNumbers finds those that lead nowhere, and those that overlap dialling meets on its way to another.
func (a *audit) checkShortNumbers(l ledger, pisn *model.PISN) {
	from := a.anyCallerIn(pisn.Top)
	if from == nil {
		return
	}
	w := newWalker(a.survey)
	for _, short := range pisn.ShortList {
		y := w.dial(from.port, short.Dialled, ordinary)
		if _, offered := y.access(); !offered && !y.has(leaves) && !isMeant(y.refusal) { // beyond T, not every number is known
			a.note(l, stated(Unreachable, short.Line, false, "a call to the short number %s %s", short.Dialled, y.fate()), nil, from, Example{Dial: short.Dialled})
		}
		a.checkHidden(l, pisn, short)
		if short.Dialled.NPI == numbering.UnknownPlan && !pisn.ShortNumbers.Find(short.Dialled).Opens {
			a.checkStart(l, pisn, short.Dialled.Digits, short.Line)
		}
	}
}

// checkHidden finds a short number that a dialling rule takes for something else.
func (a *audit) checkHidden(l ledger, pisn *model.PISN, short *model.ShortNumber) {
	for _, from := range a.classes {
		if from.pisn != pisn || from.rules == nil {
			continue
		}
		if r := a.Read(from.port, short.Dialled, nil); r.Rule != nil && !r.Rule.Bar && r.Number != short.Target {
			a.note(l, stated(Ambiguous, r.Rule.Line, false, "this rule hides the short number %s", short.Dialled), nil, from, Example{Dial: short.Dialled})
		}
	}
}

func (a *audit) checkStart(l ledger, pisn *model.PISN, digits numbering.Digits, line model.Line) {
	if !pisn.Plans.Has(model.Implicit) {
		return
	}
	starts := func(what string, region *numbering.Region, longer numbering.Digits) {
		b := stated(Ambiguous, line, false, "the short number %s is the start of %s, and takes those calls if they are dialled digit by digit", digits, what)
		a.note(l, b, nil, a.anyCallerIn(region), Example{Dial: numbering.Number{Digits: longer}, Overlap: true})
	}
	p := pisn.Prefixes
	for _, prefix := range [...]numbering.Digits{p.Level1, p.Level2, p.Public} {
		if prefix.HasPrefix(digits) {
			starts("the numbers after the prefix "+prefix.String(), pisn.Top, prefix.Concat(someDigits))
			return
		}
	}
	read := p.Read(digits)
	level, regional := read.Level()
	for _, region := range pisn.Regions {
		start := region.Complete(read.Digits)
		for entry := range pisn.Directory.From(start) {
			if length := entry.Range.First.Digits.Len(); regional && region.Level() == level && length > start.Digits.Len() && region.Holds(entry.Region) {
				tail := numbering.DigitsOf("000000000000000000").First(length - start.Digits.Len())
				if entry.Range.First.Digits.HasPrefix(start.Digits) {
					tail = entry.Range.First.Digits.Drop(start.Digits.Len())
				}
				starts("a number of "+entry.Name, region, digits.Concat(tail))
				return
			}
		}
	}
}

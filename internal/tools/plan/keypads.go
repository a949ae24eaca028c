package plan

import (
	"cmp"
	"fmt"
	"slices"

	"pinx/internal/network/model"
	"pinx/internal/network/routing"
	"pinx/numbering"
)

// checkKeypads tries, in each dialect, the digits that the prefixes give each user.
func (a *audit) checkKeypads(l ledger) {
	tried := map[dialect]bool{}
	for _, from := range a.classes {
		if from.pisn == nil || tried[from.dialect] {
			continue
		}
		tried[from.dialect] = true
		for all := range AllUsers(a.Network) {
			if all.Node.PISN != from.pisn && (all.Node.Kind != model.Public || from.isolated) {
				continue
			}
			for i, pace := uint64(0), a.notes.pace(); i < all.Count; {
				to, trail := all.Slice(i, all.Count-i), routing.NewTrail()
				notes := a.keypadTroubles(from, &to, &trail)
				count, stride := pace.next(&trail, to.Count)
				to.Count, i = count, i+stride
				for _, n := range notes {
					a.note(l, n.blame, &to, from, Example{Dial: n.dialled})
				}
			}
		}
	}
}

type keypadTrouble struct {
	blame
	dialled numbering.Number
}

func (a *audit) keypadTroubles(from *class, to *Users, trail *routing.Trail) (all []keypadTrouble) {
	reaches, who := false, *to
	for _, dialled := range naturalForms(from, to, trail) {
		own := routing.NewTrail()
		r := a.Read(from.port, dialled, &own)
		right := r.Number == to.First && (r.Region == nil || r.Region.Holds(to.Region))
		if trail.And(&own); right && own.Fixed {
			trail.Room, trail.Firm = 1, 1
		}
		if reaches = reaches || right && dialled.NPI == numbering.UnknownPlan; right {
			continue
		}
		if b, wrong := blameClash(from, &who, dialled, &r, &own.Mark); wrong {
			all = append(all, keypadTrouble{b, dialled})
		}
	}
	if reaches || len(all) > 0 || to.Node.PISN == nil || !from.pisn.Plans.Has(model.Implicit) || a.hasKeypadDigits(from, to, trail) {
		return all
	}
	var hopeful numbering.Number // what a user would try
	if to.First.NPI == numbering.Private {
		regional, _ := from.region.Join(to.Region).Shorten(to.First)
		if hopeful.Digits = regional.Digits; regional.Digits.Len() > numbering.MaxDigits {
			return nil // that is found as too long
		}
	}
	return []keypadTrouble{{blame{cause: cause{Unreachable, cmp.Or(from.pisn.Line, 1), "keypad", true}, text: func() string {
		return fmt.Sprintf("no keypad digits reach %s from %s; add a prefix, or a rule under dialling", &who, from.port.Node.Name)
	}}, hopeful}}
}

// naturalForms returns the first user's number as prefixes alone would have it dialled, at each
// level that has one; and for a node that misbehaves, its explicit form.
func naturalForms(from *class, to *Users, trail *routing.Trail) (all []numbering.Number) {
	p, n := from.pisn.Prefixes, to.First
	if from.faults != 0 && (n.NPI != numbering.Private || from.pisn.Plans.Has(model.PNP)) && n.Digits.Len() <= numbering.MaxDigits {
		all = append(all, n)
	}
	switch {
	case !from.pisn.Plans.Has(model.Implicit):
	case n.NPI == numbering.Private:
		for region := from.region.Join(to.Region); region != nil; region = region.At(region.Level() + 1) {
			regional, _ := region.Shorten(n)
			if dialled, _ := p.Write(regional); (region.Level() == 0 || dialled.Digits != regional.Digits) && regional.Digits.Len() <= numbering.MaxDigits {
				all = append(all, dialled)
			}
		}
	case n.NPI == numbering.E164 && p.Public.Len() > 0:
		trail.Shortens(n, &from.locale)
		if public, ok := from.locale.Write(from.locale.Shorten(n, numbering.National)); ok {
			all = append(all, numbering.Number{Digits: p.Public.Concat(public.Digits)})
		}
	}
	return all
}

func (a *audit) hasKeypadDigits(from *class, to *Users, trail *routing.Trail) bool {
	for _, n := range to.names(a.Network, trail) {
		if n.within != nil && n.within != from.pisn || n.within == nil && from.isolated {
			continue
		}
		if _, ok := a.Keypad(from.port.Access, n.number, n.region, trail); ok {
			return true
		}
	}
	for _, short := range from.pisn.ShortList {
		if i, within := to.Index(short.Target); within && short.Dialled.NPI == numbering.UnknownPlan {
			if trail.Room, trail.Firm = min(trail.Room, max(i, 1)), min(trail.Firm, max(i, 1)); i == 0 {
				return true
			}
		}
	}
	return false
}

// blameClash says what else the digits of a user's number are taken for.
func blameClash(from *class, to *Users, dialled numbering.Number, r *routing.Reading, mark *routing.Mark) (b blame, wrong bool) {
	pisn := from.pisn
	b = blame{cause: cause{kind: Ambiguous, line: to.Line, detail: "clash"}}
	var taken string
	switch short := pisn.ShortNumbers.Find(dialled); {
	case mark.Rule == routing.Misbehaved:
		line, what := culprit(mark)
		b.kind, b.line, b.text = Unreachable, line, func() string { return fmt.Sprintf("a call for %s as %s is refused by %s", to, dialled, what) }
		return b, true
	case r.Rule != nil && r.Rule.Bar:
		b.line, b.warning, b.text = r.Rule.Line, true, func() string {
			return fmt.Sprintf("this rule bars everyone from %s, which is dialled as %s", to, dialled)
		}
		return b, r.Rule.From == nil && to.Node.PISN != nil
	case r.Rule != nil:
		b.line, b.text = r.Rule.Line, func() string {
			return fmt.Sprintf("this rule hides %s: it makes %s of %s", to, numbering.Identity{Number: r.Rule.Apply(dialled.Digits)}, dialled)
		}
		return b, true
	case to.Node.PISN == nil: // a prefix that hides public numbers is found as that
		return b, false
	case short.Found:
		taken = "the short number " + dialled.String()
	case model.IsServiceNumber(r.Number):
		taken = "the short public number " + r.Number.Digits.String()
	case r.Wish == routing.ToRestrict:
		taken = "the service code " + pisn.RestrictCode.String()
	case r.Wish == routing.ToPresent:
		taken = "the service code " + pisn.PresentCode.String()
	default:
		taken = "the prefix " + dialled.Digits.First(dialled.Digits.Len()-pisn.Prefixes.Read(dialled.Digits).Digits.Len()).String()
	}
	b.text = func() string {
		return fmt.Sprintf("%s cannot be dialled as %s, which clashes with %s", to, dialled, taken)
	}
	return b, true
}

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

// checkShortNumbers finds those that lead nowhere, and the short and emergency numbers that overlap dialling meets on its way to another.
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
			a.checkStart(l, pisn, "short", short.Dialled.Digits, short.Line)
		}
	}
	for _, s := range a.Services.List {
		if s.PISN == pisn && s.Emergency {
			a.checkStart(l, pisn, "emergency", s.Number.Digits, s.Line)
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

func (a *audit) checkStart(l ledger, pisn *model.PISN, kind string, digits numbering.Digits, line model.Line) {
	if !pisn.Plans.Has(model.Implicit) {
		return
	}
	starts := func(what string, region *numbering.Region, longer numbering.Digits) {
		b := stated(Ambiguous, line, false, "the %s number %s is the start of %s, and takes those calls if they are dialled digit by digit", kind, digits, what)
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

package plan

import (
	"fmt"
	"slices"
	"strings"

	"pinx/internal/network/model"
	"pinx/numbering"
)

// checkTables finds what shows in the tables themselves, without following a call.
func (a *audit) checkTables(l *ledger) {
	for _, c := range a.called {
		if c.Ends != nil && c.Node.Kind == model.PINX {
			a.checkClashes(l, c)
		}
	}
	for u := range AllUsers(a.Network) {
		a.checkPrefixOfAnother(l, u)
	}
	for _, pisn := range a.PISNs {
		a.checkPrefixes(l, pisn)
		for _, short := range pisn.ShortList {
			a.checkShortNumber(l, pisn, short)
		}
	}
	for _, link := range a.Links {
		a.checkArea(l, link)
	}
	for _, node := range a.Nodes {
		for _, route := range node.RouteList {
			a.checkRoute(l, node, route)
		}
	}
	for _, end := range a.Ends {
		for i, rule := range end.Rewrites {
			a.checkRewrite(l, end, rule, end.Rewrites[:i])
		}
	}
}

// note enters a finding about some numbers, with an example from a caller in their region if there is one.
func (a *audit) note(l *ledger, b blame, to []Users, region *numbering.Region, dialled numbering.Number) {
	t := trouble{blame: b, to: to, dialled: dialled}
	if i := slices.IndexFunc(a.callers, func(c *class) bool { return region != nil && region.Holds(c.Region) }); i >= 0 && !dialled.IsEmpty() {
		t.from = []Users{a.callers[i].Slice(0, 1)}
	}
	l.enter(&t)
}

func (a *audit) checkClashes(l *ledger, c *class) {
	pisn := c.Node.PISN
	for region := c.Region; c.First.NPI == numbering.Private && pisn.Plans.Has(model.Implicit) && region != nil; region = region.At(region.Level() + 1) {
		regional, _ := region.Shorten(c.First)
		dialled, unambiguous := pisn.Prefixes.Write(regional)
		if region.Level() > 0 && dialled.Digits == regional.Digits {
			continue // the level has no prefix
		}
		taken := takenFor(pisn, dialled)
		if taken == "" && !unambiguous {
			read := pisn.Prefixes.Read(dialled.Digits)
			taken = "the prefix " + dialled.Digits.First(dialled.Digits.Len()-read.Digits.Len()).String()
		}
		for _, piece := range c.pieces {
			if own := isOwnShortNumber(pisn, dialled, piece.First); taken != "" && !own {
				regional, _ := region.Shorten(piece.First)
				dialled, _ := pisn.Prefixes.Write(regional)
				a.note(l, blame{kind: Ambiguous, line: piece.Line, detail: "clash", text: func() string {
					return fmt.Sprintf("%s cannot be dialled as %s, which clashes with %s", &piece, dialled, taken)
				}}, []Users{piece}, region, dialled)
			}
		}
	}
}

func isOwnShortNumber(pisn *model.PISN, dialled, n numbering.Number) bool {
	short := pisn.ShortNumbers.Find(dialled)
	return short.Found && short.Value.Target == n
}

func (a *audit) checkPrefixOfAnother(l *ledger, u Users) {
	if u.Node.Kind != model.PINX {
		return
	}
	directory := &u.Node.PISN.Directory
	for i := uint64(0); i < u.Count; {
		run := u.Slice(i, 1)
		run.Count = min(u.Count-i, directory.Room(run.First))
		if i += run.Count; !directory.Find(run.First).Opens {
			continue
		}
		for longer := range directory.From(run.First) {
			if longer.Range.First.Digits.Len() > run.First.Digits.Len() {
				dialled, _ := Usual(a.Network, u.Ends[0].Access, &run)
				a.note(l, blame{kind: Ambiguous, line: u.Line, detail: "prefix", warning: true, text: func() string {
					return fmt.Sprintf("the number of %s is the start of one of %s (line %d), so in overlap dialling it waits for T302", &run, longer.Name, longer.Line)
				}}, []Users{run}, u.Region, dialled)
				break
			}
		}
	}
}

// stated is a blame that is told from others on its line by its words.
func stated(kind Kind, line model.Line, warning bool, format string, args ...any) blame {
	text := fmt.Sprintf(format, args...)
	return blame{kind: kind, line: line, detail: text, warning: warning, text: func() string { return text }}
}

func shadowed(line model.Line, format string, args ...any) blame {
	return stated(Shadowed, line, true, format, args...)
}

func (a *audit) checkRoute(l *ledger, node *model.Node, route *model.Route) {
	first := node.RouteList[slices.IndexFunc(node.RouteList, func(r *model.Route) bool { return r.Prefix == route.Prefix })]
	leadsOut := route.Prefix.NPI == numbering.E164 || slices.ContainsFunc(route.Via, func(e *model.End) bool { return e.Far.Node.External })
	var under *name // a number that starts with the prefix
	for _, c := range a.called {
		for i, n := range c.names {
			if isReal := c.Ends != nil || c.Name != ""; !isReal || n.within != nil && n.within != node.PISN ||
				n.number.NPI != route.Prefix.NPI || !n.number.Digits.HasPrefix(route.Prefix.Digits) {
				continue
			}
			if under = &c.names[i]; node.Routes.Find(n.number).Value == route && (c.Node != node || i > 0) {
				return
			}
		}
	}
	example := route.Prefix
	if under != nil {
		example = under.number
	}
	switch {
	case first != route:
		a.note(l, shadowed(route.Line, "this route never applies: the one on line %d has the same prefix", first.Line), nil, node.Region, example)
	case leadsOut:
	case under == nil:
		a.note(l, shadowed(route.Line, "this route never applies to a user: nobody's number starts with %s", route.Prefix), nil, node.Region, example)
	default:
		a.note(l, shadowed(route.Line, "this route never applies: its numbers are %s's own, or have longer routes", node.Name), nil, node.Region, example)
	}
}

func (a *audit) checkRewrite(l *ledger, end *model.End, rule *model.Rewrite, earlier []*model.Rewrite) {
	var why string
	for _, other := range earlier {
		sameForm := other.AnyForm || !rule.AnyForm && other.Match.NPI == rule.Match.NPI && other.Match.TON == rule.Match.TON
		if other.Role == rule.Role && sameForm && rule.Match.Digits.HasPrefix(other.Match.Digits) {
			why = fmt.Sprintf("the one on line %d comes first, and matches all that it does", other.Line)
		}
	}
	example, possible := a.mayMatch(end, rule)
	if why == "" && !possible {
		why = fmt.Sprintf("%s sends no %s number that starts with %s over %s", end.Node.Name, rule.Role, strings.TrimPrefix(rule.Match.String(), "unknown:"), end.Name)
	}
	if why != "" {
		a.note(l, shadowed(rule.Line, "this rewrite rule never applies: %s", why), nil, end.Node.Region, example)
	}
}

// mayMatch reports whether an end could send a number that a rule matches, and gives a number behind the link.
// The public network's numbers are not known, so any digits will do for those.
func (a *audit) mayMatch(end *model.End, rule *model.Rewrite) (example numbering.Number, possible bool) {
	match := rule.Match
	for _, c := range a.called {
		if c.Node == end.Far.Node && example.IsEmpty() {
			example = c.First
		}
	}
	switch level, regional := match.Level(); {
	case rule.AnyForm || end.Node.Misbehaves != 0 || end.JoinsPISNs():
		return example, true
	case end.Point == model.T:
		return example, match.NPI != numbering.Private
	case match.NPI == numbering.E164:
		return example, match.TON != numbering.UnknownType && (rule.Role != model.Called || match.TON != numbering.National && match.TON != numbering.Subscriber)
	case !regional:
		return example, match.NPI != numbering.Private
	case level < end.Node.Region.Join(end.Far.Node.Region).Level() || level > end.Node.PISN.Top.Level():
		return example, false
	default:
		start := end.Node.Region.At(level).Complete(match.Digits)
		known, routed := end.Node.PISN.Directory.Find(start), end.Node.Routes.Find(start)
		return example, known.Found || known.Opens || routed.Found || routed.Opens
	}
}

package plan

import (
	"context"

	"pinx/internal/network/model"
	"pinx/numbering"
)

// A contrast is a comparison in progress, as all its goroutines share it.
type contrast struct {
	sides    [2]*survey
	notes    *notes
	edits    *edits
	segments shelf[[2]dialect, []segment]
	shared   map[string]bool // the links and accesses that both sides have
}

// A pairing is the callers who are of one class in the old plan and of one in the new.
type pairing struct {
	classes [2]*class
	users   [][2]Users
}

// Diff follows all that every caller can dial in two plans, and returns what differs, by the edit behind it.
func Diff(ctx context.Context, older, newer *model.Network, options Options) (*Comparison, error) {
	networks := [2]*model.Network{older, newer}
	c := &contrast{sides: [2]*survey{newSurvey(older), newSurvey(newer)}, notes: newNotes(), shared: sharedNames(older, newer)}
	c.edits = findEdits(networks, c.notes)
	c.notes.noteProtocolFaults(older, newer)
	all := changes{}
	pairings := c.pairCallers(all)
	parts, err := inParallel(ctx, len(pairings), options, func() func(int) changes {
		d := newDiffer(c)
		return func(i int) changes { return d.compareClasses(ctx, pairings[i]) }
	})
	for _, part := range parts {
		all.merge(part)
	}
	return all.comparison(c.sides, c.notes.list(newer, older)), err
}

func sharedNames(older, newer *model.Network) map[string]bool {
	before, shared := map[string]bool{}, map[string]bool{}
	for _, end := range older.Ends {
		before[end.Name] = true
	}
	for _, end := range newer.Ends {
		shared[end.Name] = before[end.Name]
	}
	return shared
}

// pairCallers matches accesses by name. It enters those that only one plan has.
func (c *contrast) pairCallers(all changes) (pairings []*pairing) {
	byClasses := map[[2]*class]*pairing{}
	enter := func(classes [2]*class, users [2]Users) {
		if byClasses[classes] == nil {
			byClasses[classes] = &pairing{classes: classes}
			pairings = append(pairings, byClasses[classes])
		}
		byClasses[classes].users = append(byClasses[classes].users, users)
	}
	for side, s := range c.sides {
		for _, from := range s.classes {
			for _, u := range from.users {
				for i := uint64(0); i < u.Count; {
					rest := u.Slice(i, u.Count-i)
					same, found := namesake(&rest, c.sides[1-side].Network)
					if rest.Count = same.Count; !found {
						c.enterLoneCaller(all, side, &rest)
					} else if side == 0 {
						enter([2]*class{from, c.sides[1].classOf[same.Access.End.Index]}, [2]Users{rest, same})
					}
					i += same.Count
				}
			}
		}
	}
	for _, node := range c.sides[0].Nodes {
		if same, err := c.sides[1].Node(node.Name); isPublic(node) && err == nil && isPublic(same) && len(node.Neighbours) > 0 {
			outsiders := [2]*class{c.sides[0].outsiders[node], c.sides[1].outsiders[same]}
			for i := range outsiders[0].users {
				enter(outsiders, [2]Users{outsiders[0].users[i], outsiders[1].users[i]})
			}
		}
	}
	return pairings
}

func (c *contrast) enterLoneCaller(all changes, side int, u *Users) {
	fates := [2]string{"absent", "absent"}
	fates[side] = u.Name
	behind := c.edits.behind(ofWays, func(of int, line func(model.Line)) {
		if a := c.sides[of].Access(u.Name); a != nil {
			line(a.Line)
			line(a.End.Node.Line)
		}
	})
	all.enter(behind, &Effect{Aspect: Caller, Old: fates[0], New: fates[1], Example: Example{From: u.String()}, mends: side == 1}).includeCallers(u)
}

// namesake returns the users of the same names in another network, from the first on; or else how many have none.
func namesake(u *Users, other *model.Network) (same Users, found bool) {
	a := other.Access(u.Name)
	if same.Count = u.Count; a == nil || a.IsRange != u.Access.IsRange || model.IsServiceNumber(a.Default) {
		return same, false
	}
	if !a.IsRange {
		return usersOf(a)[0], true
	}
	mine := numbering.Range{First: memberName(u), Count: u.Count}
	for _, piece := range usersOf(a) {
		theirs := numbering.Range{First: memberName(&piece), Count: piece.Count}
		if i, within := theirs.Index(mine.First); within {
			return piece.Slice(i, min(u.Count, piece.Count-i)), true
		} else if gap, later := mine.Index(theirs.First); later {
			same.Count = min(same.Count, gap)
		}
	}
	return same, false
}

// memberName returns the number that the first of a range of accesses is named by.
func memberName(u *Users) numbering.Number {
	if u.First.NPI != numbering.Private {
		return u.First
	}
	local, _ := u.Region.Shorten(u.First)
	return local
}

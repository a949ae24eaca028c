package plan

import (
	"iter"
	"slices"

	"pinx/internal/digits/prefix"
	"pinx/internal/network/model"
	"pinx/internal/network/routing"
	"pinx/numbering"
)

// Users is a range of numbers with one owner: an access, a range of accesses or a hunt group.
type Users struct {
	numbering.Range
	Name   string
	Line   model.Line
	Node   *model.Node
	Region *numbering.Region
	Access *model.Access // nil for a hunt group
	member uint64        // the place of First in a range of accesses
}

// AllUsers yields every access, subscriber and hunt group, in the order of the file. Each MSN comes by itself.
func AllUsers(network *model.Network) iter.Seq[Users] {
	return func(yield func(Users) bool) {
		for _, node := range network.Nodes {
			for _, a := range node.Accesses {
				all := usersOf(a)
				if len(a.MSNs) > 0 {
					all = slices.Repeat(all, len(a.MSNs))
				}
				for i, u := range all {
					if len(a.MSNs) > 0 {
						u.First = a.MSNs[i].Number
					}
					if !yield(u) {
						return
					}
				}
			}
			for _, g := range node.Groups {
				if !yield(Users{g.Range, g.Name, g.Line, node, g.Region, nil, 0}) {
					return
				}
			}
		}
	}
}

// usersOf returns an access under its default number, or the pieces of a range.
func usersOf(a *model.Access) []Users {
	u := Users{numbering.Range{First: a.Default, Count: 1}, a.Name, a.Line, a.End.Node, a.Region, a, 0}
	if !a.IsRange {
		return []Users{u}
	}
	all := make([]Users, len(a.Pieces))
	for i, piece := range a.Pieces {
		u.Range = piece
		u.member, _ = numbering.Range{First: a.Default, Count: a.Count}.Index(piece.First)
		all[i] = u
	}
	return all
}

// Slice returns count of the users, from place i on.
func (u Users) Slice(i, count uint64) Users {
	u.First, u.Count, u.member = prefix.Advance(u.First, i), count, u.member+i
	return u
}

// Port returns the first user's access.
func (u *Users) Port() model.Port { return model.Port{End: u.Access.End, Member: u.member} }

// String names the first user.
func (u *Users) String() string {
	if u.Access == nil {
		return u.Name
	}
	return u.Port().String()
}

// has reports whether an access is the first user's, or a member of their hunt group.
func (u *Users) has(at model.Port) bool {
	if u.Access != nil {
		return at == u.Port()
	}
	return slices.ContainsFunc(u.Node.Groups, func(g *model.Entry) bool { return g.Name == u.Name && slices.Contains(g.Ends, at.End) })
}

// A name is one of the complete numbers of a user.
type name struct {
	number numbering.Number
	region *numbering.Region // of a private number
	within *model.PISN       // where it can be dialled; nil for everywhere
}

// names returns the first user's numbers: the primary one, those in other plans, and those in other
// PISNs, however many lie between. The trail, if there is one, learns how many users have the like.
func (u *Users) names(network *model.Network, trail *routing.Trail) (all []name) {
	enter := func(pisn *model.PISN, n numbering.Number, region *numbering.Region) {
		if n.NPI == numbering.E164 && routing.Find(trail, &network.Public, n).Found {
			pisn = nil
		}
		if one := (name{n, region, pisn}); !slices.Contains(all, one) {
			all = append(all, one)
		}
	}
	reached := []*model.PISN{u.Node.PISN}
	for queue := []name{{u.First, u.Region, u.Node.PISN}}; len(queue) > 0; queue = queue[1:] {
		pisn, n := queue[0].within, queue[0].number
		if enter(pisn, n, queue[0].region); pisn == nil {
			break
		}
		routing.Find(trail, &pisn.Others, n)
		for _, open := range [...]bool{false, true} {
			for alias := range pisn.Others.All(n) {
				if other, ok := alias.Map(n); ok && open == (alias.Open != nil) {
					enter(pisn, other, nil)
				}
			}
		}
		for _, border := range pisn.Borders {
			export, abroad := routing.Find(trail, &border.Exports, n), border.Far.Node.PISN
			if !export.Found || slices.Contains(reached, abroad) {
				continue
			}
			guest, _ := export.Value.Map(n)
			if entry := routing.Find(trail, &abroad.Directory, guest); entry.Found && slices.Contains(entry.Value.Ends, border.Far) {
				queue, reached = append(queue, name{guest, entry.Value.Region, abroad}), append(reached, abroad)
			}
		}
	}
	return all
}

// diallings yields what could be dialled at an access for the first of some users: keypad digits, and then explicit numbers.
func (u *Users) diallings(network *model.Network, from *model.Access) iter.Seq[numbering.Number] {
	return func(yield func(numbering.Number) bool) {
		pisn := from.End.Node.PISN
		for _, n := range u.names(network, nil) {
			if n.within != nil && n.within != pisn {
				continue
			}
			if dialled, ok := routing.NewProbe(network).Keypad(from, n.number, n.region, nil); ok && !yield(dialled) {
				return
			}
			if explicit, ok := n.explicitAt(from); ok && !yield(explicit) {
				return
			}
		}
	}
}

// explicitAt returns the shortest form of a name that states its plan.
func (n *name) explicitAt(from *model.Access) (numbering.Number, bool) {
	switch pisn := from.End.Node.PISN; {
	case n.number.NPI == numbering.E164:
		return from.Locale.Shorten(n.number, numbering.National), true
	case n.number.NPI == numbering.Private && pisn.Plans.Has(model.PNP):
		return from.Region.Join(n.region).Shorten(n.number)
	default:
		return n.number, n.number.NPI == numbering.Binary
	}
}

// Usual returns what the user of an access would dial to reach the first of some users, unless a bar would stop that.
func Usual(network *model.Network, from *model.Access, to *Users) (numbering.Number, bool) {
	for dialled := range to.diallings(network, from) {
		return dialled, routing.NewProbe(network).Read(model.Port{End: from.End}, dialled, nil).Refusal != routing.Barred
	}
	return numbering.Number{}, false
}

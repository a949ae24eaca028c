// Package plan reasons about a whole numbering plan without placing calls: it
// checks one, compares two, and lists their users.
//
// It follows calls with the emulator's own functions from package routing. It
// never expands a range: it cuts ranges wherever a table could tell two numbers
// apart (survey.go), and follows one number from each piece.
package plan

import (
	"iter"

	"pinx/internal/network/model"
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
	Ends   []*model.End  // that a call may rightly leave by; none for numbers that nobody has
	member uint64        // the place of First in a range of accesses
}

// AllUsers yields every access, subscriber and hunt group, in the order of the file. Each MSN comes by itself.
func AllUsers(network *model.Network) iter.Seq[Users] {
	return func(yield func(Users) bool) {
		for _, node := range network.Nodes {
			for _, a := range node.Accesses {
				u := Users{numbering.Range{First: a.Default, Count: a.Count}, a.Name, a.Line, node, a.Region, a, []*model.End{a.End}, 0}
				if len(a.MSNs) == 0 && !yield(u) {
					return
				}
				for _, msn := range a.MSNs {
					if u.First = msn.Number; !yield(u) {
						return
					}
				}
			}
			for _, g := range node.Groups {
				if !yield(Users{g.Range, g.Name, g.Line, node, g.Region, nil, g.Ends, 0}) {
					return
				}
			}
		}
	}
}

// Slice returns count of the users, from place i on.
func (u Users) Slice(i, count uint64) Users {
	u.First, _ = u.At(i)
	u.Count, u.member = count, u.member+i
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

// claim returns what the first user's terminal must say to be known by their number.
func (u *Users) claim() numbering.Number {
	if u.Access == nil || u.First == u.Access.Default {
		return numbering.Number{}
	}
	for _, msn := range u.Access.MSNs {
		if msn.Number == u.First {
			return msn.Form
		}
	}
	return numbering.Number{}
}

// A name is one of the complete numbers of a user.
type name struct {
	number numbering.Number
	region *numbering.Region // of a private number
	within *model.PISN       // where it can be dialled; nil for everywhere
}

// names returns the first user's numbers: the primary one, those in other plans, and those in other PISNs.
func (u *Users) names(network *model.Network) []name {
	pisn := u.Node.PISN
	scope := func(in *model.PISN, n numbering.Number) *model.PISN {
		if n.NPI == numbering.E164 && network.Public.Find(n).Found {
			return nil
		}
		return in
	}
	all := []name{{u.First, u.Region, scope(pisn, u.First)}}
	if pisn == nil {
		return all
	}
	addOthers := func(in *model.PISN, primary numbering.Number) {
		for alias := range in.Others.All(primary) {
			if other, ok := alias.Map(primary); ok {
				all = append(all, name{other, nil, scope(in, other)})
			}
		}
	}
	addOthers(pisn, u.First)
	for _, border := range pisn.Borders {
		if export := border.Exports.Find(u.First); export.Found {
			abroad := border.Far.Node.PISN
			guest, _ := export.Value.Map(u.First)
			if entry := abroad.Directory.Find(guest); entry.Found && entry.Value.Ends != nil && entry.Value.Ends[0] == border.Far {
				all = append(all, name{guest, entry.Value.Region, abroad})
				addOthers(abroad, guest)
			}
		}
	}
	return all
}

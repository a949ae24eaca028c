package plan

import (
	"fmt"
	"iter"
	"slices"

	"pinx/internal/digits/prefix"
	"pinx/internal/network/model"
	"pinx/internal/network/permit"
	"pinx/internal/network/routing"
	"pinx/numbering"
)

// A feature is something in a network that treats some numbers differently from others.
type feature int

// anOwner is the feature of every directory entry. It cuts ranges, and tells no class from another.
const anOwner feature = 0

// A survey knows every place at which a network could tell a number from the next.
type survey struct {
	*model.Network
	complete prefix.Table[feature] // by complete numbers
	written  prefix.Table[feature] // by digits as they stand on a link, whatever their plan
	features feature
}

func newSurvey(network *model.Network) *survey {
	s := &survey{Network: network}
	for u := range AllUsers(network) {
		s.complete.Add(u.Range, anOwner)
	}
	for _, pisn := range network.PISNs {
		s.addPISN(pisn)
	}
	for _, node := range network.Nodes {
		s.addLocale(node.Locale)
		for _, route := range node.RouteList {
			s.complete.AddPrefix(route.Prefix, s.feature())
		}
	}
	for _, end := range network.Ends {
		for _, rule := range end.Rewrites {
			s.addWritten(rule.Match.Digits)
		}
		if end.Point == model.T && end.NetworkSide {
			s.addLocale(end.Link.Trunk.Locale)
		}
	}
	return s
}

func (s *survey) feature() feature {
	s.features++
	return s.features
}

func (s *survey) addPISN(pisn *model.PISN) {
	for _, region := range pisn.Regions {
		s.complete.AddPrefix(region.Complete(numbering.Digits{}), s.feature())
	}
	for _, alias := range pisn.AliasList {
		s.complete.Add(alias.Primaries(), s.feature())
		s.complete.Add(alias.Others(), s.feature())
	}
	p := pisn.Prefixes
	s.addWritten(p.Level1, p.Level2, p.Public, pisn.RestrictCode, pisn.PresentCode)
	for short := range pisn.ShortNumbers.From(numbering.Number{}) {
		s.written.Add(numbering.Range{First: bare(short.Dialled), Count: 1}, s.feature())
	}
}

func (s *survey) addLocale(l numbering.Locale) {
	s.addWritten(l.NationalPrefix, l.InternationalPrefix)
	for _, digits := range []numbering.Digits{l.Country, l.Country.Concat(l.Area)} {
		if place := (numbering.Number{NPI: numbering.E164, Digits: digits}); digits.Len() > 0 {
			s.complete.AddPrefix(place, anOwner)
		}
	}
}

func (s *survey) addWritten(prefixes ...numbering.Digits) {
	for _, digits := range prefixes {
		if digits.Len() > 0 {
			s.written.AddPrefix(numbering.Number{Digits: digits}, anOwner)
		}
	}
}

func bare(n numbering.Number) numbering.Number { return numbering.Number{Digits: n.Digits} }

// A class is users whom the standard's number handling treats alike, although their numbers may be far apart.
type class struct {
	Users          // the first piece, whose first user stands for all
	names  []name  // of that user
	pieces []Users // all of them
	size   uint64
}

// room returns how many of some users, from the first on, no table tells apart; and what the tables say of them.
func (s *survey) room(u *Users) (room uint64, traits []byte) {
	room = u.Count
	for _, n := range u.names(s.Network) {
		room = min(room, s.complete.Room(n.number))
		features := slices.DeleteFunc(slices.Collect(s.complete.All(n.number)), func(f feature) bool { return f == anOwner })
		traits = fmt.Append(traits, n.number.NPI, n.number.Digits.Len(), features)
		for region := n.region; region != nil && n.within != nil; region = region.At(region.Level() + 1) {
			regional, _ := region.Shorten(n.number)
			dialled, _ := n.within.Prefixes.Write(regional)
			_, unambiguous := implicit(n.within, regional)
			room, traits = min(room, s.written.Room(dialled)), fmt.Append(traits, unambiguous)
		}
	}
	return room, traits
}

// pieces cuts users into runs that are alike.
func (s *survey) pieces(u Users) iter.Seq2[Users, string] {
	return func(yield func(Users, string) bool) {
		var start uint64
		var last string
		for i := uint64(0); i < u.Count; {
			rest := u.Slice(i, u.Count-i)
			room, traits := s.room(&rest)
			if i > 0 && string(traits) != last {
				if !yield(u.Slice(start, i-start), last) {
					return
				}
				start = i
			}
			i, last = i+room, string(traits)
		}
		yield(u.Slice(start, u.Count-start), last)
	}
}

// A manner is what an owner's settings add to a class.
type manner struct {
	node                 *model.Node
	region               *numbering.Region
	locale               numbering.Locale
	identification       model.Format
	clir                 model.Restriction
	binary, interworking bool
	ship                 *model.Access // each is like no other
	traits               string
}

func (s *survey) classes(all iter.Seq[Users]) (classes []*class) {
	byManner := map[manner]*class{}
	for u := range all {
		for piece, traits := range s.pieces(u) {
			m := manner{node: u.Node, region: u.Region, traits: traits}
			if a := u.Access; a != nil {
				m.locale, m.identification, m.clir, m.binary, m.interworking = a.Locale, a.Identification, a.CLIR, a.Binary, a.Interworking
			}
			if u.Node.Kind == model.MSSC {
				m.ship = u.Access
			}
			c := byManner[m]
			if c == nil || u.Access == nil {
				c = &class{Users: piece, names: piece.names(s.Network)}
				classes = append(classes, c)
			}
			if c.pieces, c.size = append(c.pieces, piece), c.size+piece.Count; u.Access != nil {
				byManner[m] = c
			}
		}
	}
	return classes
}

// roomOf returns how many numbers after one that was followed would go the same way. It is
// for where a rule or a fault has made one number of another, which no survey foresees.
// It takes the steps of that number and of the next, since a step that is the same for both sets no limit.
func (s *survey) roomOf(these, next []sighting) uint64 {
	if len(these) != len(next) {
		return 1
	}
	room := ^uint64(0)
	for i, seen := range these {
		if seen.number == next[i].number {
			continue
		}
		n, _ := seen.number.ToIA5()
		room = min(room, s.written.Room(bare(n)))
		for _, reader := range [...]permit.Reader{permit.ReaderAt(seen.at), {PISN: seen.at.Node.PISN, Region: seen.at.Node.Region, Locale: seen.at.Node.Locale}} {
			if meant, ok := reader.Meaning(seen.number); ok {
				room = min(room, s.complete.Room(meant))
			}
		}
		if seen.at.Point == model.T {
			if public, ok := seen.at.Link.Trunk.Complete(n); ok {
				room = min(room, s.complete.Room(public))
			} else if n.TON == numbering.UnknownType {
				room = 1 // any of the next could be the tail of a DDI number
			}
		}
	}
	return room
}

// A sighting is a form that a number takes on its way, and the end at which it came into that node.
type sighting struct {
	number numbering.Number
	at     *model.End
}

func sight(seen []sighting, at *model.End, received numbering.Number, reasons routing.Reasons) []sighting {
	seen = append(seen, sighting{received, at})
	for i := range reasons {
		seen = append(seen, sighting{reasons[i].After.Number, at})
	}
	return seen
}

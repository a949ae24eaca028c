package routing

import (
	"math"

	"pinx/internal/digits/prefix"
	"pinx/internal/network/model"
	"pinx/numbering"
)

// Trail says for how many numbers one passage through this package stands. Every test of a
// number's digits lowers it to the room that the test leaves (see package prefix). So a proof can follow
// one number for a whole run, and needs no list of its own of what could tell two numbers apart.
//
// Whoever adds a test of digits to this package must add it to the trail. A nil Trail records nothing, at no cost.
type Trail struct {
	// Room is how many numbers, from the one followed on, fare alike.
	// What comes of them is a run too, or if Fixed is set, one number.
	Room  uint64
	Fixed bool
	// Firm is the room if rules are left aside, since those can tell apart every other number.
	Firm uint64
	Rule model.Line // that makes Room less than Firm

	scrambled model.Line // the rule after which the digits may be anywhere
}

// NewTrail returns the trail of a number that nothing has looked at.
func NewTrail() Trail { return Trail{Room: math.MaxUint64, Firm: math.MaxUint64} }

// Then adds what happened to the number next.
func (t *Trail) Then(next *Trail) {
	if t.counts() {
		t.limit(next.Firm)
		t.limitBy(next.Rule, next.Room)
		t.Fixed, t.scrambled = next.Fixed, max(t.scrambled, next.scrambled)
	}
}

// And adds the room of something else that happened to the same number.
func (t *Trail) And(other *Trail) {
	t.Firm = min(t.Firm, other.Firm)
	t.limitBy(other.Rule, other.Room)
}

func (t *Trail) counts() bool { return t != nil && !t.Fixed }

func (t *Trail) limit(room uint64) {
	if t.limitBy(t.scrambled, room); t.scrambled == 0 {
		t.Firm = min(t.Firm, room)
	}
}

func (t *Trail) limitBy(rule model.Line, room uint64) {
	if room < t.Room {
		t.Room, t.Rule = room, rule
	}
}

// fix says that from here on the number no longer depends on the one that came in.
func (t *Trail) fix() {
	if t != nil {
		t.Fixed = true
	}
}

// starts records a test of whether some digits start with any of some prefixes. With none, it
// records that the run must end where these digits would need another.
func (t *Trail) starts(digits numbering.Digits, prefixes ...numbering.Digits) {
	if t.counts() {
		t.limit(prefix.Room(digits, prefixes...))
	}
}

// keeps records that only these last digits of the number go on.
func (t *Trail) keeps(last numbering.Digits) {
	if last.Len() == 0 {
		t.fix()
	}
	t.starts(last)
}

func (t *Trail) readsPublic(digits numbering.Digits, l *numbering.Locale) {
	t.starts(digits, l.NationalPrefix, l.InternationalPrefix)
}

func (t *Trail) shortens(international numbering.Number, l *numbering.Locale) {
	if t.counts() {
		t.starts(international.Digits, l.Country, l.Country.Concat(l.Area))
	}
}

// screens records what a trunk looks at to complete a DDI number.
func (t *Trail) screens(n numbering.Number, link *model.Link) {
	if !t.counts() {
		return
	}
	if full, ok := link.Trunk.Complete(n); ok {
		t.limit(link.ByPublic.Room(full))
	}
	if n.TON == numbering.UnknownType {
		t.limit(link.TailRoom(n.Digits))
		t.readsPublic(n.Digits, &link.Trunk.Locale)
		n = link.Trunk.Locale.Read(n.Digits)
	}
	full, _ := link.Trunk.Locale.Complete(n)
	t.limit(link.ByPublic.Room(full))
}

func (t *Trail) rewrites(n numbering.Number, rule *model.Rewrite, matched bool) {
	switch {
	case !t.counts():
	case rule.Cisco != nil:
		room, fixed := rule.Cisco.Room(n)
		if t.limitBy(rule.Line, room); matched {
			t.Fixed, t.scrambled = fixed, rule.Line
		}
	case matched:
		t.starts(n.Digits, rule.Match.Digits)
		t.keeps(n.Digits.Drop(rule.Strip))
	case rule.AnyForm || n.NPI == rule.Match.NPI && n.TON == rule.Match.TON:
		t.starts(n.Digits, rule.Match.Digits)
	}
}

// find looks a number up, and records that.
func find[T any](t *Trail, table *prefix.Table[T], n numbering.Number) prefix.Match[T] {
	if t.counts() {
		t.limit(table.Room(n))
	}
	return table.Find(n)
}

// publicNumberOf returns the E.164 number of the entity with a primary number.
func (h *hop) publicNumberOf(pisn *model.PISN, primary numbering.Number) (numbering.Number, bool) {
	if h.trail.counts() {
		h.trail.limit(pisn.Others.Room(primary))
	}
	return pisn.NumberIn(numbering.E164, primary)
}

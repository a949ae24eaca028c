package plan

import (
	"slices"

	"pinx/internal/network/model"
	"pinx/internal/world/exchange"
	"pinx/numbering"
)

// A sweep takes digits as an exchange gets them. A terminal that misbehaves may send others than its user dials, and it does so for all alike.

// keyedAt follows the digits of an access's own number as one of its terminals sends them.
func (w *walker) keyedAt(u *Users, t *model.Terminal) (dialled numbering.Number, y *way) {
	dialled, _ = Usual(w.Network, u.Access, u)
	var intent exchange.Intent
	intent.Called = dialled
	intent.From(t)
	return dialled, w.dial(u.Port(), intent.Called, ordinary)
}

func spoilsDigits(t *model.Terminal) bool { return t.Misbehaves.Has(model.WrongType) }

func (a *audit) checkHandsets(l ledger) {
	for _, access := range a.Accesses {
		for _, t := range access.Terminals {
			if !spoilsDigits(t) {
				continue
			}
			u := usersOf(access)[0]
			if dialled, y := newWalker(a.survey).keyedAt(&u, t); y.refusal != 0 {
				who := model.User{Port: u.Port(), Terminal: t}.String()
				b := stated(Unreachable, access.Line, false, "%s misbehaves (wrong_type), so what is dialled there %s", who, y.fate())
				l.enter(&b, &Example{From: who, Dial: dialled}).includeCallers(&u)
			}
		}
	}
}

func (d *differ) compareHandsets(users [2]Users) {
	for _, older := range users[0].Access.Terminals {
		i := slices.IndexFunc(users[1].Access.Terminals, func(t *model.Terminal) bool { return t.Name == older.Name })
		if i < 0 || spoilsDigits(older) == spoilsDigits(users[1].Access.Terminals[i]) {
			continue
		}
		newer := users[1].Access.Terminals[i]
		_, x := d.walkers[0].keyedAt(&users[0], older)
		if dialled, y := d.walkers[1].keyedAt(&users[1], newer); !endsAlike(x, y, false) {
			behind := d.edits.behind(ofWays, func(side int, line func(model.Line)) { line(users[side].Line) })
			example := Example{From: model.User{Port: users[1].Port(), Terminal: newer}.String(), Dial: dialled}
			d.found.enter(behind, &Effect{Aspect: Outcome, Old: x.outcome(), New: y.outcome(), Example: example, mends: spoilsDigits(older)}).includeCallers(&users[0])
		}
	}
}

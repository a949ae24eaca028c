package plan

import (
	"slices"

	"pinx/ie"
	"pinx/internal/network/model"
	"pinx/internal/network/permit"
	"pinx/internal/network/routing"
	"pinx/internal/signalling/call"
	"pinx/internal/signalling/supplementary"
	"pinx/internal/world/exchange"
	"pinx/numbering"
)

// An identity is a user's number and name on the way to the other user, with what has befallen them.
type identity struct {
	supplementary.Party
	trail routing.Trail

	restricted bool // by the first node
	rejected   bool // a rule refuses the call over it
	// public is the number as the public network last had it, and replaced is what it turned down, if it showed its default.
	public, replaced numbering.Number
	defaulted        *model.End // that trunk
	leak             *leak
}

// A leak is a number that is sent where it must not go.
type leak struct {
	at           *model.End
	what, clause string
}

// A caller is some users, with what their terminal says and what they ask for.
type caller struct {
	Users
	terminal *model.Terminal // that calls, if it is a named one
	says     call.Identification
	wish     routing.Wish
}

// pass carries an identity through one node.
func (w *walker) pass(id *identity, role model.Role, from, to model.Port, wish routing.Wish) {
	received := id.Identity
	if !w.Identify(role, from, to, wish, &id.Party, &id.trail) {
		id.rejected = true
	}
	if from.Point == model.S {
		id.restricted = id.Presentation == numbering.Restricted || received.Presentation == numbering.Restricted || isAlwaysWithheld(from.Access, role)
	}
	switch {
	case id.leak != nil:
	case id.restricted && (id.Presentation == numbering.Allowed || to.Point == model.S) && !id.Number.IsEmpty():
		id.leak = &leak{to.End, "the digits of a restricted number reach the other user's terminal", "11571 8.2.2.1"}
	case to.JoinsPISNs() && to.Node.Misbehaves.Has(model.NoMapping) && id.Number.NPI == numbering.Private:
		id.leak = &leak{to.End, "a private number is sent to another PISN, where it has no meaning", "11571 7.7"}
	case to.Point == model.T && !to.NetworkSide && permit.OnT(id.Number) != nil:
		id.leak = &leak{to.End, privateOnT, "11571 8.2.2.3"}
	}
	if to.Point != model.T || to.NetworkSide {
		return
	}
	sent, _ := id.Number.ToIA5()
	id.trail.Screens(sent, to.Link)
	screened := to.Link.Trunk.Screen(numbering.Identity{Number: sent})
	if id.public = screened.Number; to.Interworking {
		id.public = numbering.Number{}
	} else if screened.Screening == numbering.NetworkProvided && id.defaulted == nil {
		id.defaulted, id.replaced = to.End, id.Number
	}
}

const privateOnT = "a private number is sent to the public network"

func isAlwaysWithheld(a *model.Access, role model.Role) bool {
	return role == model.Calling && a.CLIR == model.Permanent || role == model.Connected && a.COLR == model.Permanent
}

// A carrier takes callers' identities along ways. Paths that follow each other mostly start alike, so it keeps the steps of the last.
type carrier struct {
	*walker
	from  caller
	outs  []*model.End
	steps []identity // as each of those was sent
}

// carry returns what the last node of a way sends for the first of some callers. It holds until the next call.
func (c *carrier) carry(y *way, from *caller) *identity {
	if c.from != *from || c.consults != nil || len(c.steps) == 0 {
		c.from, c.outs = *from, c.outs[:0]
		c.steps = append(c.steps[:0], identity{Party: supplementary.Party{Identification: from.says}, trail: c.newTrail()})
	}
	i, in := 0, from.Port()
	for ; y != nil && y.out.End != nil && !c.steps[i].rejected; y, in, i = y.next, (model.Port{End: y.out.Far}), i+1 {
		if i < len(c.outs) && c.outs[i] == y.out.End {
			continue
		}
		c.outs, c.steps = append(c.outs[:i], y.out.End), append(c.steps[:i+1], c.steps[i])
		c.pass(&c.steps[i+1], model.Calling, in, y.out, from.wish)
	}
	return &c.steps[i]
}

// answered gives what the caller at an access is shown of the user who answers.
func (w *walker) answered(y *way, id *identity) {
	w.comeBack(y, id)
	w.pass(id, model.Connected, y.out, y.in, routing.NoWish)
}

// comeBack gives the identity that comes in by the first step's way out.
func (w *walker) comeBack(y *way, id *identity) {
	next := y.next
	if next == nil {
		*id = answerOf(y.terminal, y.sent, y.subaddress)
		id.trail = w.newTrail()
		return
	}
	if next.answer != nil {
		*id = *next.answer
	} else if w.comeBack(next, id); next.reused {
		next.answer = new(*id)
	}
	w.pass(id, model.Connected, next.out, model.Port{End: y.out.Far}, routing.NoWish)
}

// answerOf returns what a terminal says of itself when it answers (11571 9.2.1).
func answerOf(t *model.Terminal, called numbering.Number, subaddress numbering.Subaddress) (id identity) {
	id.Number, _, _ = exchange.Respond(t, &call.Numbers{Called: called, CalledSubaddress: subaddress}, ie.Speech)
	if id.Subaddress = t.Subaddress; t.Restrict {
		id.Presentation = numbering.Restricted
	}
	return id
}

// manners returns the ways in which the users of an access can present themselves on a path:
// as each of its numbers, from each named terminal, and with each wish that could change what is shown.
// For a comparison it is given the access of each side, and returns the same manners for both.
func manners(accesses []*model.Access, path traits) (all []manner) {
	all = plainly[:1:1]
	enter := func(m manner) {
		if !slices.Contains(all, m) {
			all = append(all, m)
		}
	}
	for _, a := range accesses {
		for _, msn := range a.MSNs {
			enter(manner{claim: msn.Form})
		}
		for _, t := range a.Terminals {
			if t.Name != "" {
				enter(manner{terminal: t.Name})
			}
		}
		if a.End.Node.Misbehaves.Has(model.TrustsTerminal) {
			enter(manner{claim: impostor})
		}
	}
	for _, m := range all {
		if pisn := accesses[0].End.Node.PISN; slices.ContainsFunc(accesses, func(a *model.Access) bool { return a.CLIR == model.ByDefault || path&faulty != 0 }) {
			if m.present = true; pisn != nil && pisn.PresentCode.Len() > 0 {
				enter(m)
			}
		}
		if m.present, m.restrict = false, true; path&faulty != 0 {
			enter(m)
		}
	}
	return all
}

var plainly = [...]manner{{}}

// impostor is a number for a terminal to claim that is not its own. It is kept for fiction.
var impostor = numbering.Number{NPI: numbering.E164, TON: numbering.International, Digits: numbering.DigitsOf("12025550100")}

// A manner is how a user places a call.
type manner struct {
	terminal          string
	claim             numbering.Number
	restrict, present bool
	subaddress        numbering.Subaddress
}

// of returns some users calling in the manner. It is false if their access lacks the terminal.
func (m *manner) of(u Users, wish routing.Wish) (c caller, ok bool) {
	intent := exchange.Intent{}
	intent.Calling.Number, intent.Calling.Subaddress = m.claim, m.subaddress
	if m.restrict {
		intent.Calling.Presentation = numbering.Restricted
	}
	if c = (caller{Users: u, wish: wish}); m.present {
		c.wish = routing.ToPresent
	}
	if m.terminal != "" {
		i := slices.IndexFunc(u.Access.Terminals, func(t *model.Terminal) bool { return t.Name == m.terminal })
		if i < 0 {
			return c, false
		}
		c.terminal = u.Access.Terminals[i]
		intent.From(c.terminal)
	}
	c.says = intent.Calling
	return c, true
}

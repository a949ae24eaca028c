package load

import (
	"errors"
	"math/rand/v2"
	"slices"

	"pinx/internal/network/model"
	"pinx/internal/signalling/call"
	"pinx/internal/tools/plan"
	"pinx/internal/world/exchange"
	"pinx/internal/world/live"
)

// A lottery draws users, each as likely as any other, without listing those of a range.
type lottery struct {
	users []plan.Users
	upTo  []uint64 // how many there are in all, up to the end of each
}

func (l *lottery) add(u plan.Users) {
	var before uint64
	if len(l.upTo) > 0 {
		before = l.upTo[len(l.upTo)-1]
	}
	l.users, l.upTo = append(l.users, u), append(l.upTo, before+u.Count)
}

func (l *lottery) draw(random *rand.Rand) plan.Users {
	ticket := random.Uint64N(l.upTo[len(l.upTo)-1])
	i, _ := slices.BinarySearch(l.upTo, ticket+1)
	return l.users[i].Slice(l.upTo[i]-1-ticket, 1)
}

// pairs makes calls between random users, each dialled as its caller would dial it.
type pairs struct {
	network         *model.Network
	random          *rand.Rand
	callers, called lottery
	call            live.PreparedCall
}

func newPairs(session *live.Session, random *rand.Rand) *pairs {
	p := &pairs{network: session.Network, random: random}
	for u := range plan.AllUsers(p.network) {
		if u.Access == nil || slices.ContainsFunc(u.Access.Terminals, func(t *model.Terminal) bool { return t.Subaddress.IsZero() }) {
			p.called.add(u) // the others answer only to a subaddress
		}
		if u.Access != nil && session.CanCallFrom(u.Port()) {
			p.callers.add(u)
		}
	}
	return p
}

func (p *pairs) draw() (offer, error) {
	const mostDraws = 100_000
	for range mostDraws {
		from, to := p.callers.draw(p.random), p.called.draw(p.random)
		if to.Access != nil && from.Port() == to.Port() {
			continue
		}
		if dialled, ok := plan.Usual(p.network, from.Access, &to); ok {
			p.call = live.PreparedCall{User: model.User{Port: from.Port()}, Intent: exchange.Intent{Numbers: call.Numbers{Called: dialled}, Hold: live.UsualHold}}
			return offer{&p.call, expectation{answered: true}}, nil
		}
	}
	return offer{}, errors.New("no two users were found of whom one can dial the other; list the calls to make under `calls`")
}

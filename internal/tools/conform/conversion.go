package conform

import (
	"pinx/internal/network/model"
	"pinx/numbering"
)

// conversionPurposes ask whether a user can be known by a number of each plan: the
// ISDN one beside the PNP (7.5), or beside any other (7.6).
func conversionPurposes() (all []*Purpose) {
	for _, c := range []struct {
		clause, plan string
		employs      func(*model.PISN) bool
	}{
		{"7.5", "a PNP", func(p *model.PISN) bool { return p.Plans.Has(model.PNP) }},
		{"7.6", "a plan other than a PNP", func(p *model.PISN) bool { return !p.Plans.Has(model.PNP) }},
	} {
		user := func(p *party) bool { return inside(p) && c.employs(p.port.Node.PISN) && p.number.NPI != numbering.E164 }
		lacking := "a T link, and a user within its DDI ranges who has a number of " + c.plan
		all = append(all, purpose("T", c.clause, "called", "the call to that user, under either number", func(t *trial) {
			f, numbers := t.prepare(t.pair(pairing{from: at(model.T), to: user, unseen: true, lacking: lacking}))
			f.requireArrival(f.place(numbers))
		}, "a user with a number of %s is reached by an ISDN number", c.plan))
		for _, role := range roles {
			all = append(all, purpose("T", c.clause, role.String(), "that user's ISDN number", func(t *trial) {
				source, witness := t.castFor(witnessing{role: role, source: user, witness: at(model.T), both: hasDDI, unseen: true, lacking: lacking})
				t.requireIdentity(role, witness, t.identify(role, source, witness, usualIdentity(source)), source)
			}, "a %s number of %s is converted to the user's ISDN number", role, c.plan))
		}
	}
	return append(all,
		purpose("T", "7.6", "called-from-binary", "the same ISDN number, IA5-coded", convertsFromBinary, "a binary ISDN number is converted for a public network that has only IA5"))
}

func convertsFromBinary(t *trial) {
	f, numbers := t.prepare(t.pair(pairing{
		from: func(p *party) bool { return inside(p) && p.port.Binary }, to: func(p *party) bool { return at(model.T)(p) && !p.port.Binary },
		lacking: "a way from a binary interface to a T link that is not",
	}))
	numbers.Called, _ = f.to.number.ToBinary()
	f.requireArrival(f.place(numbers))
	t.require(f.seen.Called.NPI != numbering.Binary, "the number went on in binary")
}

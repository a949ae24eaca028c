package conform

import (
	"slices"

	"pinx/internal/network/model"
	"pinx/internal/signalling/call"
	"pinx/numbering"
)

// identificationPurposes ask what a PINX makes of the calling and connected numbers that it receives (8.1.2).
func identificationPurposes() (all []*Purpose) {
	for _, role := range roles {
		for _, c := range screeningCases {
			all = append(all, screens(role, c, false), screens(role, c, true))
		}
		for _, f := range slices.Concat(explicitForms, implicitForms[1:2]) {
			all = append(all, understands(role, model.Q, "8.1.2.2", f, at(model.Q)))
		}
		for _, f := range publicForms {
			all = append(all, understands(role, model.T, "8.1.2.3", f, at(model.T)))
		}
		for _, indication := range []numbering.Presentation{numbering.Restricted, numbering.Unavailable} {
			all = append(all, forwards(role, model.Q, "8.1.2.2", indication), forwards(role, model.T, "8.1.2.3", indication))
		}
	}
	return all
}

// A screeningCase is one of the cases of 8.1.2.1.
type screeningCase struct {
	name, given, gives string
	access             filter
	// claim returns what the terminal says, and the number that must come of it.
	claim func(p *party) (says, result numbering.Number)
	class numbering.Screening
}

func saysNothing(p *party) (says, result numbering.Number) { return says, p.number }

// saysAnothers claims a number that is well formed, and not the access's.
func saysAnothers(p *party) (says, result numbering.Number) {
	if says, _ = usualForm(p, p); says.NPI == numbering.Binary {
		return stranger(numbering.Locale{Country: numbering.DigitsOf("999")}), p.number
	}
	says.Digits = says.Digits.Concat(numbering.DigitsOf("99"))
	return says, p.number
}

func saysItsMSN(p *party) (says, result numbering.Number) {
	msns := p.port.Access.MSNs
	if msns[0].Number == p.number {
		msns = msns[1:] // not the default, which would come out either way
	}
	return msns[0].Form, msns[0].Number
}

var screeningCases = []screeningCase{
	{"plain-none", "without MSN, no identity", "the access's number", isPlain, saysNothing, numbering.NetworkProvided},
	{"plain-claimed", "without MSN, a claimed identity", "the access's number", isPlain, saysAnothers, numbering.NetworkProvided},
	{"msn-none", "with MSN, no identity", "the default number", hasMSN, saysNothing, numbering.NetworkProvided},
	{"msn-valid", "with MSN, a valid identity", "that MSN in full", hasMSN, saysItsMSN, numbering.UserProvided},
	{"msn-invalid", "with MSN, a wrong identity", "the default number", hasMSN, saysAnothers, numbering.NetworkProvided},
}

func screens(role model.Role, c screeningCase, byClass bool) *Purpose {
	name, gives := role.String()+"-"+c.name, c.gives
	if byClass {
		name, gives = name+"-class", map[numbering.Screening]string{numbering.UserProvided: `"user provided"`, numbering.NetworkProvided: `"PISN provided"`}[c.class]
	}
	return purpose("S", "8.1.2.1", name, gives+", in any format that means the same to the receiver", func(t *trial) {
		sees := func(p *party) bool { return inside(p) && (!byClass || !p.operated) } // no display shows the class
		source, witness := t.castFor(witnessing{role: role, source: c.access, witness: sees, lacking: "such an access, and another party"})
		says, result := c.claim(source)
		seen := t.identify(role, source, witness, call.Identification{Identity: numbering.Identity{Number: says}})
		if !byClass || seen.Number.IsEmpty() {
			t.requireIdentity(role, witness, seen, &party{number: result})
		}
		t.require(!byClass || seen.Screening == c.class, "the %s number is marked %q, and not %q", role, seen.Screening, c.class)
	}, "%s gives %s as the %s number", c.given, gives, role)
}

func understands(role model.Role, point model.Point, clause string, f form, from filter) *Purpose {
	return purpose(point.String(), clause, role.String()+"-"+f.name, "the same user's number, in any format that the next interface allows", func(t *trial) {
		source, witness := t.castFor(witnessing{
			role: role, source: func(p *party) bool { _, ok := f.of(p, p); return ok && from(p) }, witness: inside,
			lacking: "a user beyond " + point.String() + " who can be known by " + f.words + ", and another party",
		})
		says := usualIdentity(source)
		says.Number, _ = f.of(source, source)
		t.requireIdentity(role, witness, t.identify(role, source, witness, says), source)
	}, "%s is accepted as the %s number", f.words, role)
}

func forwards(role model.Role, point model.Point, clause string, indication numbering.Presentation) *Purpose {
	return purpose(point.String(), clause, role.String()+"-"+indication.String(), "the same indication on the next Q link", func(t *trial) {
		source, witness := t.castFor(witnessing{role: role, source: at(point), witness: at(model.Q), lacking: "a way from " + point.String() + " on to a Q link"})
		seen := t.identify(role, source, witness, call.Identification{Identity: numbering.Identity{Presentation: indication, Screening: numbering.NetworkProvided}})
		t.require(seen.Presentation == indication, "the %s number went on as %s", role, seen.Identity)
	}, "%q in place of the %s number is accepted and forwarded", indication, role)
}

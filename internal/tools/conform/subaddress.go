package conform

import (
	"fmt"

	"pinx/internal/network/model"
	"pinx/internal/tools/operator"
	"pinx/numbering"
)

const unaltered = "the same type and the same octets"

var (
	characters = numbering.Subaddress{Octets: numbering.DigitsOf("\x50123")}
	otherKinds = []struct {
		name, words string
		value       numbering.Subaddress
	}{
		{"nsap", "an NSAP subaddress of 20 octets", numbering.Subaddress{Octets: numbering.DigitsOf("\x39\x27\x6f0123456789\x00\xff\x80\x7f\x01\x02\x00")}},
		{"bcd", "a subaddress of 39 BCD digits", numbering.Subaddress{Type: numbering.UserSubaddress, Odd: true, Octets: numbering.DigitsOf("1234567890123456789\x10")}},
		{"user", "a user-specified subaddress of one octet", numbering.Subaddress{Type: numbering.UserSubaddress, Octets: numbering.DigitsOf("\x00")}},
	}
)

// subaddressPurposes ask whether subaddresses pass unaltered (10.1).
func subaddressPurposes() (all []*Purpose) {
	s, q, t := model.S, model.Q, model.T
	for _, way := range [][2]model.Point{{s, s}, {s, q}, {q, s}, {q, q}, {s, t}, {t, s}} {
		name := fmt.Sprintf("-to-%s", way[1])
		all = append(all, carriesCalled(way, "called"+name, characters, "a called subaddress"), carriesIdentifying(model.Calling, way, false))
	}
	for _, kind := range otherKinds {
		all = append(all, carriesCalled([2]model.Point{q, s}, kind.name, kind.value, kind.words))
	}
	for _, way := range [][2]model.Point{{s, q}, {q, s}} {
		all = append(all, carriesIdentifying(model.Connected, way, false), carriesIdentifying(model.Calling, way, true), carriesIdentifying(model.Connected, way, true))
	}
	return all
}

func lackingWay(way [2]model.Point) string { return fmt.Sprintf("a way from %s to %s", way[0], way[1]) }

func carriesCalled(way [2]model.Point, name string, value numbering.Subaddress, words string) *Purpose {
	return purpose(way[0].String(), "10.1", name, unaltered+", whether or not a number goes with it", func(t *trial) {
		f, numbers := t.prepare(t.pair(pairing{from: at(way[0]), to: at(way[1]), lacking: lackingWay(way)}))
		numbers.Subaddress, f.reads = value, operator.CalledSubaddress
		f.reach(numbers)
		t.require(f.called().Subaddress == value, "%s arrived as %s", value, f.seen.Subaddress)
	}, "%s passes from %s to %s unaltered", words, way[0], way[1])
}

func carriesIdentifying(role model.Role, way [2]model.Point, restricted bool) *Purpose {
	name, despite := fmt.Sprintf("%s-to-%s", role, way[1]), ""
	if restricted {
		name, despite = name+"-restricted", ", although its number is restricted"
	}
	return purpose(way[0].String(), "10.1", name, unaltered, func(t *trial) {
		source, witness := t.castFor(witnessing{role: role, source: at(way[0]), witness: at(way[1]), lacking: lackingWay(way)})
		says := usualIdentity(source)
		if says.Subaddress = characters; restricted {
			says.Presentation = numbering.Restricted
		}
		seen := t.identify(role, source, witness, says)
		t.require(seen.Subaddress == characters, "%s arrived as %s", characters, seen.Subaddress)
	}, "a %s subaddress passes from %s to %s unaltered%s", role, way[0], way[1], despite)
}

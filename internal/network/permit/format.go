// Package permit says what ISO/IEC 11571 permits on an interface. It is for
// judging, and on purpose shares no logic with package routing: other equipment
// may choose differently from the emulator, and still be right.
package permit

import (
	"fmt"

	"pinx/internal/network/model"
	"pinx/nsap"
	"pinx/numbering"
)

// Rule is the stable name of something that the standards require.
type Rule string

// The rules about one number.
const (
	IllegalType       Rule = "illegal-type"
	NotDecimal        Rule = "not-decimal"
	NumberTooLong     Rule = "number-too-long"
	PrefixUnderType   Rule = "prefix-under-type"
	MalformedNSAP     Rule = "malformed-nsap"
	SubaddressTooLong Rule = "subaddress-too-long"
	AcrossBoundary    Rule = "regional-across-boundary"
	PNPOnT            Rule = "pnp-on-t"
	PartialOnQ        Rule = "partial-on-q"
	RestrictedDigits  Rule = "restricted-digits"
)

// Breach is a rule that has been broken, and how.
type Breach struct {
	Rule   Rule
	Clause string
	Why    string
	Advice bool // it is bad practice, or only seems to be a breach
}

func (b *Breach) String() string { return fmt.Sprintf("%s (%s)", b.Why, b.Clause) }

func breach(rule Rule, clause, format string, args ...any) *Breach {
	return &Breach{Rule: rule, Clause: "11571 " + clause, Why: fmt.Sprintf(format, args...)}
}

func advice(b *Breach) *Breach {
	b.Advice = true
	return b
}

// Anywhere is Format for an interface that may not be a PISN's. There only Q.931 is sure to apply.
func Anywhere(n numbering.Number) *Breach {
	const data, telex, national = 3, 4, 8
	b := Format(n)
	switch {
	case b == nil || b.Rule != IllegalType:
		return b
	case n.TON == 5 || n.TON == 7:
		return &Breach{Rule: IllegalType, Clause: "Q.931 4.5.10", Why: fmt.Sprintf("its type, %d, is reserved", n.TON)}
	case n.NPI == data || n.NPI == telex || n.NPI == national:
		return nil
	case n.NPI == numbering.UnknownPlan || n.NPI == numbering.Private:
		b.Why += "; Q.931 allows it, so this matters only at a PISN's interface"
		return advice(b)
	default:
		return &Breach{Rule: IllegalType, Clause: "Q.931 4.5.10", Why: fmt.Sprintf("its plan, %d, is reserved", n.NPI)}
	}
}

// Format returns why no PISN could accept a number, or nil.
func Format(n numbering.Number) *Breach {
	_, regional := n.Level()
	content := "7.3.2"
	if n.NPI == numbering.E164 {
		content = "7.3.1" // which leaves it to E.164
	}
	switch {
	case n.NPI == numbering.Binary:
		if _, err := n.ToIA5(); err != nil {
			return breach(MalformedNSAP, "F.1.2", "%v", err)
		}
	case n.NPI != numbering.UnknownPlan && n.NPI != numbering.E164 && n.NPI != numbering.Private:
		return breach(IllegalType, "7.2.1", "its plan, %s, is not one that a private network uses", n.NPI)
	case n.TON == numbering.UnknownType:
		if n.Digits.Len() > 2*numbering.MaxDigits { // prefixes are extra, but not without end
			return advice(breach(NumberTooLong, "7.3.3", "it has %d digits, and the limit is %d and its prefixes", n.Digits.Len(), numbering.MaxDigits))
		}
	case n.NPI == numbering.UnknownPlan || n.NPI == numbering.Private && !regional || n.TON == 5 || n.TON == 7:
		return breach(IllegalType, "7.2.1", "table 1 has no type %d in the %s plan", n.TON, n.NPI)
	case n.Digits.Len() > numbering.MaxDigits:
		return breach(NumberTooLong, content, "it has %d digits, and the limit is %d", n.Digits.Len(), numbering.MaxDigits)
	case n.TON == numbering.NetworkSpecific || n.TON == numbering.Abbreviated:
	case !n.Digits.IsDecimal():
		return breach(NotDecimal, content, "a number of known type holds only decimal digits")
	case n.NPI == numbering.E164 && n.TON == numbering.International && n.Digits.HasPrefix(numbering.DigitsOf("0")):
		return breach(PrefixUnderType, "7.2.1", "no country code starts with 0, so this is a prefix, which only type unknown may hold")
	}
	return nil
}

// NationalPrefix returns a breach if a national number seems to start with the prefix for dialling it.
// Where that is not 0 or 1, area codes start with it too, as Russia's 812 does. Then only the length tells.
func NationalPrefix(n numbering.Number, locale numbering.Locale) *Breach {
	const longestWithoutPrefix = 10
	prefix, area := locale.NationalPrefix, locale.Area
	if n.NPI != numbering.E164 || n.TON != numbering.National || prefix.Len() == 0 || !n.Digits.HasPrefix(prefix) {
		return nil
	}
	switch isDistinct := prefix.String()[0] <= '1'; {
	case area.Len() > 0 && n.Digits.HasPrefix(area):
		return nil
	case isDistinct, n.Digits.Len() > longestWithoutPrefix, area.Len() > 1 && n.Digits.HasPrefix(prefix.Concat(area)):
		return breach(PrefixUnderType, "7.2.1", "it starts with the national prefix %s, which only type unknown may hold", prefix)
	default:
		return nil
	}
}

// Subaddress returns why a subaddress may not be sent, or nil.
func Subaddress(s numbering.Subaddress) *Breach {
	switch {
	case s.Octets.Len() > numbering.MaxSubaddress:
		return breach(SubaddressTooLong, "10", "it has %d octets, and the limit is %d", s.Octets.Len(), numbering.MaxSubaddress)
	case s.Type != numbering.NSAPSubaddress && s.Type != numbering.UserSubaddress:
		return breach(IllegalType, "10", "its type is %d, which is neither NSAP nor user specified", s.Type)
	case s.Type == numbering.NSAPSubaddress && !s.IsZero():
		return nsapSubaddress(s.Octets.Append(nil))
	default:
		return nil
	}
}

// nsapSubaddress is less strict than a binary number: ISO/IEC 8348 allows any length, and many formats.
func nsapSubaddress(octets []byte) *Breach {
	afi := fmt.Sprintf("%02x", octets[0])
	const individualAFIs, groupAFIs = "10", "a0"
	if afi < individualAFIs || !numbering.DigitsOf(afi).IsDecimal() && afi < groupAFIs {
		return breach(MalformedNSAP, "10", "%s is not an AFI, so this is no NSAP address", afi)
	}
	// The initial domain part of a known format must be whole. What follows it is its owner's affair.
	initial, known := map[nsap.AFI]int{nsap.DCC: 3, nsap.ICD: 3, nsap.E164: 9, nsap.ATME164: 9}[nsap.AFI(octets[0])]
	if len(octets) < max(initial, 2) {
		return breach(MalformedNSAP, "10", "it ends too soon for an address of AFI %s", afi)
	}
	if known {
		octets = append(octets, make([]byte, nsap.Size-len(octets))...)
	}
	if _, err := nsap.Decode(octets); err != nil && (known || nsap.AFI(octets[0]) == nsap.IA5) {
		return breach(MalformedNSAP, "10", "%v", err)
	}
	return nil
}

// OnT returns a breach if a number may not cross T.
func OnT(n numbering.Number) *Breach {
	if ia5, _ := n.ToIA5(); ia5.NPI == numbering.Private && !n.IsEmpty() {
		return breach(PNPOnT, "8.2.2.3", "a private number has no meaning in the public network")
	}
	return nil
}

// OnTAs is OnT, with the clause for the number's role and direction.
func OnTAs(role model.Role, fromPublic bool, n numbering.Number) *Breach {
	b := OnT(n)
	switch {
	case b == nil:
	case role == model.Called && fromPublic:
		b.Clause = "11571 8.1.1.3"
	case role == model.Called:
		b.Clause = "11571 8.2.1.3"
	case fromPublic:
		b.Clause = "11571 8.1.2.3"
	}
	return b
}

// ToUser returns a breach if a network may not send an identity to its user. A PINX's
// terminals come under 11571, and the public network's users under its own service.
func ToUser(id numbering.Identity, fromPublic bool) *Breach {
	if id.Presentation != numbering.Restricted || id.Number.IsEmpty() {
		return nil
	}
	b := breach(RestrictedDigits, "8.2.2.1", "its digits are sent to a user, although they are restricted")
	if fromPublic {
		b.Clause = "Q.951"
	}
	return b
}

// Boundary returns a breach if a regional number is of too low a level for a link
// between two regions. Span is the level of the lowest region that holds both ends.
func Boundary(n numbering.Number, span numbering.Level) *Breach {
	if level, regional := n.Level(); regional && level < span && !n.IsEmpty() {
		return breach(AcrossBoundary, "8.2", "a level %d number leaves its region; this link needs level %d", level, span)
	}
	return nil
}

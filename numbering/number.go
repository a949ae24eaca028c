// Package numbering models the numbers and subaddresses of ISO/IEC 11571: their
// text form, the regions of a private numbering plan (PNP), dialling plans and
// the mapping between ranges of numbers. It knows no protocol.
package numbering

import "fmt"

// MaxDigits is the length limit of an E.164 or PNP number, prefixes not counted (11571 7.3.2).
const MaxDigits = 15

// NPI is a numbering plan identifier. The values are those of Q.931.
type NPI uint8

// The plans that a private network meets.
const (
	UnknownPlan NPI = 0 // the implicit format: prefixes tell the plan
	E164        NPI = 1
	Binary      NPI = 2 // an NSAP address; the value is that of Q.2931
	Private     NPI = 9
)

// TON is a type of number. Its meaning depends on the plan.
type TON uint8

// The types of 11571 table 1.
const (
	UnknownType TON = 0 // or partial, by the direction it travels

	International   TON = 1
	National        TON = 2
	NetworkSpecific TON = 3
	Subscriber      TON = 4
	Abbreviated     TON = 6

	Level2 TON = 1
	Level1 TON = 2
	Local  TON = 4
)

// Number is a number with its plan and type. The zero Number stands for no number.
type Number struct {
	Digits Digits
	NPI    NPI
	TON    TON
}

// IsEmpty reports whether the number has no digits.
func (n Number) IsEmpty() bool { return n.Digits == Digits{} }

// String names the plan.
func (p NPI) String() string {
	return nameOf(p, "reserved plan", []string{
		UnknownPlan: "unknown", E164: "E.164", Binary: "NSAP", 3: "X.121", 4: "F.69", 8: "national standard", Private: "private",
	})
}

// TypeName names the type in the terms of the number's own plan.
func (n Number) TypeName() string {
	if n.NPI == Private {
		return nameOf(n.TON, "reserved type", []string{
			UnknownType: "unknown", Level2: "level 2 regional", Level1: "level 1 regional",
			NetworkSpecific: "PISN specific", Local: "local", Abbreviated: "abbreviated",
		})
	}
	return nameOf(n.TON, "reserved type", []string{
		UnknownType: "unknown", International: "international", National: "national",
		NetworkSpecific: "network specific", Subscriber: "subscriber", Abbreviated: "abbreviated",
	})
}

func nameOf[T ~uint8](value T, otherwise string, names []string) string {
	if int(value) < len(names) && names[value] != "" {
		return names[value]
	}
	return fmt.Sprintf("%s %d", otherwise, uint8(value))
}

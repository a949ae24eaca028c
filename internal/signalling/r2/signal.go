// Package r2 is Signalling System R2 between an international exchange and a maritime
// satellite switching centre (MSSC): line signals, and compelled register signals,
// with the procedures of ITU-T Q.1102. A [Trunk] is one end of a link.
package r2

import (
	"fmt"

	"pinx/ie"
)

// Group gives a register signal's number its meaning. Only the state of a call tells which applies.
type Group uint8

// The groups.
const (
	GroupI Group = iota + 1
	GroupII
	GroupA
	GroupB
)

// Tone is one of the 15 pairs of frequencies, or 0 for silence.
type Tone uint8

// Signal is a register signal.
type Signal struct {
	Group Group
	Tone  Tone
}

func (s Signal) String() string {
	return fmt.Sprintf("%s-%d", [...]string{"?", "I", "II", "A", "B"}[s.Group], s.Tone)
}

// The signals that the procedures name.
var (
	I10, I11, I12, I13, I14, I15 = Signal{GroupI, 10}, Signal{GroupI, 11}, Signal{GroupI, 12}, Signal{GroupI, 13}, Signal{GroupI, 14}, Signal{GroupI, 15}

	II7 = Signal{GroupII, 7}

	A1, A2, A3, A4, A5, A6, A7, A8 = Signal{GroupA, 1}, Signal{GroupA, 2}, Signal{GroupA, 3}, Signal{GroupA, 4}, Signal{GroupA, 5}, Signal{GroupA, 6}, Signal{GroupA, 7}, Signal{GroupA, 8}
	A11, A12, A13, A14, A15        = Signal{GroupA, 11}, Signal{GroupA, 12}, Signal{GroupA, 13}, Signal{GroupA, 14}, Signal{GroupA, 15}

	B1, B2, B3, B4, B5, B6, B7, B8 = Signal{GroupB, 1}, Signal{GroupB, 2}, Signal{GroupB, 3}, Signal{GroupB, 4}, Signal{GroupB, 5}, Signal{GroupB, 6}, Signal{GroupB, 7}, Signal{GroupB, 8}
)

var meanings = map[Signal]string{
	I11: "country code follows; insert an echo suppressor", I12: "country code follows; no echo suppressor is needed",
	I14: "country code follows; an echo suppressor is in", I15: "end of pulsing", II7: "subscriber",

	A1: "send the next digit", A2: "send the last digit but one", A3: "address complete, change to group B", A4: "congestion",
	A5: "send the category", A6: "address complete, speech", A7: "send the last digit but two", A8: "send the last digit but three",
	A11: "send the country code indicator", A12: "send the discriminating digit", A13: "send the nature of the circuit",
	A14: "is an echo suppressor needed?", A15: "international congestion",

	B2: "special information tone", B3: "busy", B4: "congestion", B5: "unallocated number", B6: "free, charged", B7: "free, not charged", B8: "out of order",
}

// UsualCauses gives the cause that each unsuccessful signal becomes. It is unverified: see docs/inmarsat.md.
func UsualCauses() map[Signal]ie.CauseValue {
	return map[Signal]ie.CauseValue{
		B2: ie.SendSpecialTone, B3: ie.UserBusy, B4: ie.NoChannel, B5: ie.Unallocated, B8: ie.DestinationOutOfOrder, A4: ie.NoChannel, A15: ie.NoChannel,
	}
}

// signalFor is the way back, from why a call has failed to the group B signal that says so.
func signalFor(cause ie.CauseValue) Signal {
	switch cause {
	case ie.UserBusy:
		return B3
	case ie.Unallocated, ie.NoRoute, ie.InvalidNumber:
		return B5
	case ie.DestinationOutOfOrder, ie.NoUserResponding:
		return B8
	case ie.NoChannel, ie.NetworkOutOfOrder, ie.TemporaryFailure, ie.Congestion, ie.ChannelUnavailable, ie.TimerExpired, ie.RoutingError:
		return B4
	default:
		return B2
	}
}

// A lineCode is the bits a and b of the digital line signalling.
type lineCode uint8

const (
	seize        lineCode = 0b00 // forwards
	answer       lineCode = 0b01 // backwards
	idle         lineCode = 0b10 // clear-forward, and release guard
	acknowledged lineCode = 0b11 // backwards: the seizure; or after answer, clear-back
)

// A change is a change of what one end sends on a circuit. On the link it is three octets.
type change struct {
	circuit  uint8
	backward bool
	line     bool  // of the line code, and not of the tone
	value    uint8 // the new line code or tone
}

func (c change) octets() []byte {
	flags := byte(0)
	if c.backward {
		flags |= 1
	}
	if c.line {
		flags |= 2
	}
	return []byte{c.circuit, flags, c.value}
}

func changeOf(octets []byte) change {
	return change{octets[0], octets[1]&1 != 0, octets[1]&2 != 0, octets[2]}
}

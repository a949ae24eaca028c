package model

import (
	"time"

	"pinx/ie"
	"pinx/internal/digits/prefix"
	"pinx/internal/signalling/r2"
)

// Centre is what is particular to a maritime satellite switching centre (Q.1102).
type Centre struct {
	Ships          prefix.Table[*Entry] // by international number
	Channels       int                  // on the satellite
	Condition      CentreCondition
	GroupCalls     GroupCalls
	RepeatsRequest bool // so it waits 8 seconds for an assignment, and not 4
	CongestionAsB4 bool
	DelaysGuard    bool // it switches by direct frequency selection (2.6)
	OwnSuppressor  bool // only it can insert the incoming half-echo suppressor (3.2)
	T1, T2         time.Duration
}

// CentreCondition is the state that an MSSC and its network coordination station are in.
type CentreCondition uint8

// The conditions.
const (
	InService CentreCondition = iota
	OutOfService
	Congested
	NCSCongested
	NCSSilent
)

// GroupCalls says what an MSSC does with a call to a group.
type GroupCalls uint8

// The treatments.
const (
	BarredLate  GroupCalls = iota // once the number is complete (2.2)
	BarredEarly                   // at its first digit (2.1.3)
	Authorised
)

// ShipCondition is the state that a ship is in.
type ShipCondition uint8

// The conditions.
const (
	Reachable ShipCondition = iota
	Barred
	NumberChanged
	ShipBusy
	NoCarrier
	NoTone
)

// IsRefused reports whether the MSSC refuses calls to the ship on its number alone (2.2).
func (c ShipCondition) IsRefused() bool { return c == Barred || c == NumberChanged }

// Exchange is how the international exchange at one end of an R2 link conducts calls.
type Exchange struct {
	CountryCode  bool      // it sends 87S (2.1.2)
	Indicator    r2.Signal // that it then starts with
	Language     r2.Tone
	EndOfPulsing bool // both ends send I-15
	Asks         []r2.Signal
	Causes       map[r2.Signal]ie.CauseValue
}

// Package supplementary is what a message says of names, diversion and transfer, apart
// from how it says it: in the operations of QSIG, or in the elements and operations of DSS1.
package supplementary

import (
	"pinx/internal/signalling/call"
	"pinx/internal/signalling/rose"
	"pinx/numbering"
)

// Party is a user, as another is told of them.
type Party struct {
	call.Identification
	Name rose.Name
}

// Diversion is what the SETUP of a diverted call says of its past. The zero Diversion is that of any other call.
type Diversion struct {
	Count               rose.Value
	Reason, FirstReason rose.Value
	Last                Party // who diverted it
	First               Party // who was called at first, if that is someone else
}

// Diverting tells the calling side that its call is being diverted.
type Diverting struct {
	Reason rose.Value
	Tell   rose.Value         // how much of this the caller may learn
	To     numbering.Identity // which is not to be shown until that user allows it
}

// Rerouteing asks the calling side to place its call again, to someone else.
type Rerouteing struct {
	Diversion
	ID      rose.InvokeID
	Called  call.Identification
	Calling Party
	Tell    rose.Value
	Bearer  []byte // the elements that describe the call
}

// Stage is how far a transfer has got.
type Stage uint8

// The stages.
const (
	Joined    Stage = iota // the two calls are one
	Activated              // the user who was being alerted has answered
	Updated                // an end says again who it is
)

// Transfer tells a user who is now at the other end.
type Transfer struct {
	Party
	Stage    Stage
	Alerting bool       // that user has yet to answer
	End      rose.Value // which of the two calls its receiver is on
}

// News is all that one message says.
type News struct {
	Name       rose.Name // of the user on the sender's side
	NameCode   rose.Code // which of the four names that is
	Diversion  Diversion
	Diverting  *Diverting
	Reached    *Party // the user whom the call was diverted to. QSIG says only whether the number may be shown
	Rerouteing *Rerouteing
	LegFailed  bool // the rerouted call has failed, so the first user may ring on
	Transfer   *Transfer
	Join       bool // a terminal asks for its two calls to be joined
}

// None is the news of a message that has none. It must not be changed.
var None = new(News)

// A reason in octet 3b of Redirecting number, by the same reason in an operation.
var elementReasons = [...]uint8{
	rose.UnknownReason: 0, rose.Unconditional: 15, rose.Busy: 1, rose.NoReply: 2, rose.DeflectedAlerting: 4, rose.DeflectedAtOnce: 10,
}

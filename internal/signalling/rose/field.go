package rose

import (
	"fmt"
	"strings"

	"pinx/numbering"
)

// Parameter is the part that a field plays in an operation. The dialects share them.
type Parameter uint8

// The parameters, grouped by the member of a [Field] that holds their value.
const (
	// Identity, with any Subaddress. A party has the name of its element in Q.931, where it has one.
	Called Parameter = iota + 1
	Calling
	Connected
	Redirecting    // the user who diverted the call last
	OriginalCalled // the user who diverted it first
	Redirection    // the user whom it is diverted or transferred to
	Served         // the user whose diversion is being set up or asked about
	Requesting     // the user who does that
	Rerouteing     // where a transfer by rerouteing is to call

	// Name.
	CallingName
	CalledName
	ConnectedName
	BusyName
	RedirectingName
	OriginalCalledName
	RedirectionName

	// Subaddress.
	CallingSubaddress
	RedirectionSubaddress
	ServedSubaddress

	// Value.
	DiversionReason
	OriginalReason
	LastReason
	Counter
	Subscription
	Presentable // whether a number may be shown
	End
	Status
	Procedure
	BasicService

	// Octets.
	Elements // of Q.931
	CallIdentity
)

var parameterNames = [...]string{
	Called: "called", Calling: "calling", Connected: "connected", Redirecting: "redirecting", OriginalCalled: "original called",
	Redirection: "redirection", Served: "served", Requesting: "requesting", Rerouteing: "rerouteing",
	CallingName: "calling name", CalledName: "called name", ConnectedName: "connected name", BusyName: "busy name",
	RedirectingName: "redirecting name", OriginalCalledName: "original called name", RedirectionName: "redirection name",
	CallingSubaddress: "calling subaddress", RedirectionSubaddress: "redirection subaddress", ServedSubaddress: "served subaddress",
	DiversionReason: "reason", OriginalReason: "first reason", LastReason: "last reason", Counter: "counter",
	Subscription: "caller is told", Presentable: "presentation", End: "end", Status: "status", Procedure: "procedure",
	BasicService: "basic service", Elements: "elements", CallIdentity: "call identity",
}

func (p Parameter) String() string { return parameterNames[p] }

// Key returns the name in the form of a key in JSON.
func (p Parameter) Key() string { return strings.ReplaceAll(p.String(), " ", "_") }

// IsNumber reports whether a field of this parameter holds an identity.
func (p Parameter) IsNumber() bool { return p >= Called && p < CallingName }

// IsName reports whether a field of this parameter holds a name.
func (p Parameter) IsName() bool { return p >= CallingName && p < CallingSubaddress }

// IsSubaddress reports whether a field of this parameter holds a subaddress alone.
func (p Parameter) IsSubaddress() bool { return p >= CallingSubaddress && p < DiversionReason }

// IsValue reports whether a field of this parameter holds a count or a choice.
func (p Parameter) IsValue() bool { return p >= DiversionReason && p < Elements }

// Value is a count or a choice.
type Value int

// The values of DiversionReason, OriginalReason and LastReason. Only ETSI has the last two.
const (
	UnknownReason Value = iota
	Unconditional
	Busy
	NoReply
	DeflectedAlerting
	DeflectedAtOnce
)

// The values of Subscription: what the caller may learn of a diversion.
const (
	TellNothing Value = iota
	TellFact
	TellNumber
)

// The values of Presentable, of End and of Status. ETSI numbers the last the other way round on the wire.
const (
	No, Yes                  Value = 0, 1
	PrimaryEnd, SecondaryEnd Value = 0, 1
	Answered, Alerting       Value = 0, 1
)

// MaxCounter is the most diversions that QSIG can count.
const MaxCounter Value = 15

var (
	reasonWords = []string{"unknown reason", "unconditional", "busy", "no reply", "deflected while alerting", "deflected at once"}
	valueWords  = map[Parameter][]string{
		DiversionReason: reasonWords, OriginalReason: reasonWords, LastReason: reasonWords,
		Subscription: {"nothing", "the fact", "the number"}, Presentable: {"restricted", "allowed"},
		End: {"primary", "secondary"}, Status: {"answered", "alerting"}, Procedure: reasonWords[Unconditional : NoReply+1],
	}
)

// Field is one parameter of an argument or a result, with its value.
type Field struct {
	Parameter  Parameter
	Identity   numbering.Identity
	Subaddress numbering.Subaddress
	Name       Name
	Value      Value
	Octets     []byte // also of a name that was read

	// The rest is known of a field that was read, and has no say in writing one.
	HasPresentation, HasScreening bool
	Set                           CharacterSet
}

// Word returns a choice in words, or a count in figures.
func (f *Field) Word() string {
	if words := valueWords[f.Parameter]; f.Value >= 0 && int(f.Value) < len(words) {
		return words[f.Value]
	}
	return fmt.Sprint(f.Value)
}

// IsDefined reports whether a choice is one that its module lists.
func (f *Field) IsDefined() bool {
	words, isChoice := valueWords[f.Parameter]
	return !isChoice || f.Value >= 0 && int(f.Value) < len(words)
}

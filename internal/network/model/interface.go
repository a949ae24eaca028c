package model

import (
	"math"
	"slices"
	"time"

	"pinx/ie"
	"pinx/internal/digits/prefix"
	"pinx/internal/signalling/timer"
	"pinx/numbering"
	"pinx/screening"
)

// Point is a reference point of ISO/IEC 11579-1.
type Point uint8

// The reference points. A public subscriber's line counts as S.
const (
	S Point = iota
	Q
	T
	R2 // not of that standard: the link to an MSSC
)

func (p Point) String() string { return [...]string{"S", "Q", "T", "R2"}[p] }

// Interface is what links and accesses have in common.
type Interface struct {
	Name     string
	Line     Line
	Point    Point
	Channels []ie.ChannelNumber
	Basic    bool // the basic rate, not the primary
	Bus      bool // several terminals may share it, so calls are broadcast
	Binary   bool // numbers cross it as NSAP addresses
	// Interworking says that it stands for signalling that carries no identification.
	Interworking bool
	Subaddresses []SubaddressPair
	Faults       Faults
	Socket       *Socket // if it can be live
}

// SubaddressPair is a rewrite at a gateway (11571 10.2).
type SubaddressPair struct{ Inside, Outside numbering.Subaddress }

// Faults is what goes wrong on an interface, and when.
type Faults struct {
	Delay    time.Duration
	Loss     float64  // the share of frames lost
	Cuts     []Period // no frame gets through
	Stalls   []Period // the network side takes no messages, and says so with RNR
	Restarts []time.Duration
}

// Period is a stretch of time, counted from the start of a run.
type Period struct{ From, Until time.Duration }

// Forever is the end of a period that has none.
const Forever time.Duration = math.MaxInt64

// IsCut reports whether the interface is cut at the given time.
func (f *Faults) IsCut(at time.Duration) bool {
	return slices.ContainsFunc(f.Cuts, func(c Period) bool { return at >= c.From && at < c.Until })
}

// End is a node's end of a link or an access.
type End struct {
	*Interface
	Index       int
	Node        *Node
	NetworkSide bool
	Timers      timer.Values
	Access      *Access // at S
	Link        *Link   // at Q and T
	Far         *End    // at Q and T
	Rewrites    []*Rewrite
	// Exports maps numbers of this end's PISN to those of the other, on a link between two (11571 7.7).
	Exports prefix.Table[*Alias]
}

// JoinsPISNs reports whether the far end is a PINX of another PISN.
func (e *End) JoinsPISNs() bool { return e.Point == Q && e.Far.Node.PISN != e.Node.PISN }

// Format is the form in which numbers are sent across an interface.
type Format uint8

// The formats. Each interface admits only some.
const (
	Lowest        Format = iota // the lowest regional level that will do
	Complete                    // the complete PNP number
	Dialled                     // the implicit format, with prefixes
	PreferE164                  // E.164 wherever the user has such a number
	Withheld                    // no identification is presented
	International               // E.164 forms, each the shortest that may be used
	National
	Subscriber
	Partial // the DDI digits alone
)

// Link joins two nodes.
type Link struct {
	Interface
	Ends    [2]*End // the network side first
	Overlap bool    // digits go on as soon as the route is known
	Format  Format  // at Q

	Exchange Exchange // at R2

	// The rest is for T.
	Trunk                                  screening.Trunk
	DDI                                    []*Alias
	DDIDigits                              int
	CalledFormat, CallingFormat, DDIFormat Format

	byPublic, byPrivate prefix.Table[*Alias]
}

// AddDDI gives a T link a range of DDI numbers.
func (l *Link) AddDDI(ddi *Alias) {
	l.DDI = append(l.DDI, ddi)
	l.Trunk.AddDDI(ddi.Others())
	l.byPublic.Add(ddi.Others(), ddi)
	l.byPrivate.Add(ddi.Primaries(), ddi)
}

// Private returns the number within the PISN that one of a T link's DDI numbers leads to.
func (l *Link) Private(public numbering.Number) (numbering.Number, bool) {
	if ddi := l.byPublic.Find(public); ddi.Found {
		return ddi.Value.Reverse().Map(public)
	}
	return public, false
}

// Public returns the DDI number that a user has on a T link.
func (l *Link) Public(private numbering.Number) (numbering.Number, bool) {
	if ddi := l.byPrivate.Find(private); ddi.Found {
		return ddi.Value.Map(private)
	}
	return private, false
}

// Role is the part that a number plays in a call.
type Role uint8

// The roles.
const (
	Called Role = iota
	Calling
	Connected
)

func (r Role) String() string { return [...]string{"called", "calling", "connected"}[r] }

// Rewrite changes numbers as they leave a node, after all other handling.
type Rewrite struct {
	Line    Line
	Role    Role
	Match   numbering.Number // a prefix
	AnyForm bool             // Match says nothing of plan and type
	Strip   int
	Prepend numbering.Digits
	NPI     *numbering.NPI
	TON     *numbering.TON
}

// Apply returns n rewritten, if the rule matches it.
func (r *Rewrite) Apply(role Role, n numbering.Number) (numbering.Number, bool) {
	sameForm := r.AnyForm || n.NPI == r.Match.NPI && n.TON == r.Match.TON
	if role != r.Role || n.IsEmpty() || !sameForm || !n.Digits.HasPrefix(r.Match.Digits) {
		return n, false
	}
	n.Digits = r.Prepend.Concat(n.Digits.Drop(r.Strip))
	if r.NPI != nil {
		n.NPI = *r.NPI
	}
	if r.TON != nil {
		n.TON = *r.TON
	}
	return n, true
}

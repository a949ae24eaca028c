package model

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"pinx/ie"
	"pinx/internal/files/spelling"
	"pinx/internal/files/yamlfile"
	"pinx/internal/signalling/timer"
	"pinx/numbering"
	"pinx/screening"
)

// Access is a PINX's access or a public subscriber's line; or a range of them, alike but for their numbers.
type Access struct {
	Interface
	screening.Access // in a range, Default is the number of the first
	End              *End
	Count            uint64
	IsRange          bool
	Pieces           []numbering.Range // of a range, what is left of it without the numbers that it lacks
	Region           *numbering.Region
	Locale           numbering.Locale
	Identification   Format
	CLIR, COLR       Restriction
	DisplayName      string
	Forwarding       *Forwarding   // nil if it has none
	Terminals        []*Terminal   // at least one
	Ship             ShipCondition // at an MSSC
	TerminalTimers   timer.Values
}

// Restriction is how an access's identity is withheld.
type Restriction uint8

// The modes of restriction.
const (
	OnRequest Restriction = iota
	ByDefault             // unless the caller dials the code that presents the number
	Permanent
)

// Answer is what a terminal does with a call that is for it.
type Answer uint8

// The behaviours.
const (
	Answers Answer = iota
	Busy
	Rejects
	Rings
	Silent
)

// Terminal is one terminal on an access.
type Terminal struct {
	screening.Terminal
	Name        string // empty for the terminal of an access that lists none
	Answer      Answer
	AnswerAfter time.Duration
	HangUpAfter time.Duration // from its answer; 0 leaves that to the caller
	Misbehaves  Misbehaviours
	Restrict    bool                    // it withholds its number when it answers
	Bearers     []ie.TransferCapability // that it takes; none for all
}

// Bearers are the words for the bearers that a call may have.
var Bearers = []yamlfile.Option[ie.TransferCapability]{{Word: "speech", Value: ie.Speech}, {Word: "audio", Value: ie.Audio}, {Word: "data", Value: ie.UnrestrictedDigital}}

// Takes reports whether the terminal is compatible with a call's bearer (Q.931 annex B).
func (t *Terminal) Takes(bearer ie.TransferCapability) bool {
	return len(t.Bearers) == 0 || slices.Contains(t.Bearers, bearer)
}

// Member returns the place of a number in a range of accesses, if the range has it.
func (a *Access) Member(n numbering.Number) (uint64, bool) {
	i, _ := numbering.Range{First: a.Default, Count: a.Count}.Index(n)
	return i, slices.ContainsFunc(a.Pieces, func(r numbering.Range) bool { _, has := r.Index(n); return has })
}

// Port is one interface of a node: its end of a link, or one access.
type Port struct {
	*End
	Member uint64 // which access of a range
}

// Number returns the default number of the port's access.
func (p Port) Number() numbering.Number {
	if p.Member == 0 {
		return p.Access.Default
	}
	n, _ := numbering.Range{First: p.Access.Default, Count: p.Access.Count}.At(p.Member)
	return n
}

// String returns the name of the interface, such as hq-munich, alice or staff/5123.
func (p Port) String() string {
	if p.Access == nil || !p.Access.IsRange {
		return p.Name
	}
	n := p.Number()
	if n.NPI == numbering.Private {
		n, _ = p.Access.Region.Shorten(n)
		return p.Name + "/" + n.Digits.String()
	}
	return p.Name + "/" + n.String()
}

// Medium names what the port's interface is: its reference point, R2, or the satellite.
func (p Port) Medium() string {
	if p.Point == S && p.Node.Kind == MSSC {
		return "satellite"
	}
	return p.Point.String()
}

// User is an access, or one terminal on it.
type User struct {
	Port     Port
	Terminal *Terminal // nil for the bare access
}

func (u User) String() string {
	if u.Terminal == nil || u.Terminal.Name == "" {
		return u.Port.String()
	}
	return u.Port.String() + "." + u.Terminal.Name
}

// AddAccess enters an access under its name.
func (n *Network) AddAccess(a *Access) {
	if n.accesses == nil {
		n.accesses = map[string]*Access{}
	}
	n.accesses[a.Name], n.Accesses = a, append(n.Accesses, a)
}

// Access returns the access or the range of accesses of a name, or nil.
func (n *Network) Access(name string) *Access { return n.accesses[name] }

// FindUser looks up ACCESS, RANGE/NUMBER, or either with .TERMINAL after it.
func (n *Network) FindUser(name string) (User, error) {
	name = strings.TrimSpace(name)
	if dot := strings.LastIndex(name, "."); dot >= 0 && n.accesses[name] == nil {
		if port, err := n.findAccess(name[:dot]); err == nil {
			return findTerminal(port, name[dot+1:])
		}
	}
	port, err := n.findAccess(name)
	return User{Port: port}, err
}

// FindInterface looks up a link or an access, and returns its network side.
func (n *Network) FindInterface(name string) (Port, error) {
	if port, err := n.findAccess(name); err == nil {
		return port, nil
	}
	var names []string
	for _, end := range n.Ends {
		if end.NetworkSide && end.Link != nil && end.Name == name {
			return Port{End: end}, nil
		} else if end.NetworkSide {
			names = append(names, Port{End: end}.String())
		}
	}
	return Port{}, fmt.Errorf("there is no link or access %.100q%s", name, spelling.Hint(name, names))
}

func findTerminal(port Port, name string) (User, error) {
	var names []string
	for _, t := range port.Access.Terminals {
		if t.Name == name {
			return User{port, t}, nil
		}
		if t.Name != "" {
			names = append(names, t.Name)
		}
	}
	return User{}, fmt.Errorf("access %s has no terminal %q%s", port, name, spelling.Hint(name, names))
}

func (n *Network) findAccess(text string) (Port, error) {
	name, member, isMember := strings.Cut(text, "/")
	a := n.accesses[name]
	if a == nil {
		meant, _, _ := strings.Cut(name, ".")
		return Port{}, fmt.Errorf("there is no access or subscriber %q%s", meant, spelling.Hint(meant, slices.Sorted(maps.Keys(n.accesses))))
	}
	first, last := Port{End: a.End}, Port{a.End, a.Count - 1}
	if !a.IsRange {
		if isMember {
			return Port{}, fmt.Errorf("%s is one access, not a range; write it without %q", name, "/"+member)
		}
		return first, nil
	}
	number, _ := numbering.Parse(member)
	if number.NPI == numbering.UnknownPlan && a.Default.NPI == numbering.Private {
		number = a.Region.Complete(number.Digits)
	} else if number.NPI == numbering.UnknownPlan {
		number.NPI, number.TON = a.Default.NPI, a.Default.TON
	}
	i, ok := a.Member(number)
	if _, within := (numbering.Range{First: a.Default, Count: a.Count}).Index(number); within && !ok {
		return Port{}, fmt.Errorf("%s lacks %s, which is under its `except`; name the access that has that number", name, member)
	} else if !ok {
		return Port{}, fmt.Errorf("%q is not one of the accesses %s to %s; name one of those", text, first, last)
	}
	return Port{a.End, i}, nil
}

package topology

import (
	"strconv"
	"strings"

	"pinx/internal/files/yamlfile"
	"pinx/internal/network/schema"
	"pinx/internal/wording/expectation"
)

// Fact is something that can be true of a call. Its value is its key under expect.
type Fact string

// Facts about the whole call.
const (
	Outcome    Fact = "outcome"     // answered or failed
	Cause      Fact = "cause"       // the Q.850 value that ended it
	AnsweredBy Fact = "answered_by" // an access, or one terminal on it
	Route      Fact = "route"       // the nodes that it passed, joined by ", "
	Transfer   Fact = "transfer"    // done; it is expected of a call with a transfer, unless it says who answers
)

// Facts about the numbers on one link, or at the two terminals. Where there is
// no number, the value is none, restricted or unavailable.
const (
	Setup               Fact = "setup" // sent or silent
	Called              Fact = "called"
	Calling             Fact = "calling"
	Presentation        Fact = "presentation" // of the calling number
	Screening           Fact = "screening"    // of the calling number
	Connected           Fact = "connected"
	Subaddress          Fact = "subaddress"
	CallingSubaddress   Fact = "calling_subaddress"
	ConnectedSubaddress Fact = "connected_subaddress"
	Redirecting         Fact = "redirecting"     // who diverted the call last
	OriginalCalled      Fact = "original_called" // who diverted it first, if it was diverted more than once
	CallingName         Fact = "calling_name"
	ConnectedName       Fact = "connected_name"
)

// Expectation is one thing that must be true of a call.
type Expectation struct {
	Fact Fact
	// Link is the link or access that the fact is about. If it is empty, a number
	// is the one shown at the terminal that the number travels to.
	Link string
	Want string // as the String method of the value writes it
	Line int
}

func (l *loader) readExpectations(v yamlfile.Value) []Expectation {
	if !v.IsEmpty() && !v.IsMap() {
		return []Expectation{{Fact: Outcome, Want: yamlfile.Choice(v, "", schema.Outcomes), Line: v.Line()}}
	}
	f := v.Fields(expectShape)
	all := l.readFacts(f, "", expectShape.Keys)
	for _, entry := range f.Get("links").Entries() {
		link := l.readInterfaceName(entry)
		if entry.Value.IsMap() {
			all = append(all, l.readFacts(entry.Value.Fields(expectLinkShape), link, expectLinkShape.Keys)...)
		} else {
			all = append(all, Expectation{Fact: Setup, Link: link, Want: yamlfile.Choice(entry.Value, "", schema.Setups), Line: entry.Key.Line()})
		}
	}
	return all
}

func (l *loader) readInterfaceName(entry yamlfile.Entry) string {
	port, err := l.network.FindInterface(entry.Name)
	if err == nil {
		return port.String()
	}
	if !l.linkFailed && !l.unsound[entry.Name] {
		entry.Key.Errorf("%v", err)
	}
	return entry.Name
}

func (l *loader) readFacts(f yamlfile.Fields, link string, keys []string) (all []Expectation) {
	for _, key := range keys {
		if v := f.Get(key); v.Exists() && key != "links" {
			all = append(all, Expectation{Fact: Fact(key), Link: link, Want: l.readFact(Fact(key), v), Line: v.Line()})
		}
	}
	return all
}

func (l *loader) readFact(fact Fact, v yamlfile.Value) (want string) {
	switch fact {
	case Outcome:
		want = yamlfile.Choice(v, "", schema.Outcomes)
	case Cause:
		want = strconv.FormatInt(v.Int(0, 1, 127), 10)
	case AnsweredBy:
		want = l.readUser(v)
	case Route:
		var names []string
		for _, item := range v.List() {
			if node := lookUp(l, item, "node", l.nodes); node != nil {
				names = append(names, node.Name)
			}
		}
		want = strings.Join(names, ", ")
	default:
		want = expectation.Read(string(fact), v)
	}
	return want
}

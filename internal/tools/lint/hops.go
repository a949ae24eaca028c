package lint

import (
	"fmt"
	"slices"

	"pinx/ie"
	"pinx/internal/network/model"
	"pinx/internal/network/permit"
	"pinx/internal/signalling/call"
	"pinx/internal/traces/capture"
	"pinx/internal/wording/expectation"
	"pinx/numbering"
	"pinx/q931"
	"pinx/screening"
)

// The rules that need a topology, most of them because they compare two hops of a call.
const (
	unmatched         permit.Rule = "unmatched-interface"
	partlyRead        permit.Rule = "partly-read"
	msnMissing        permit.Rule = "msn-missing"
	identityMissing   permit.Rule = "identity-missing"
	identityChanged   permit.Rule = "identity-changed"
	wrongScreening    permit.Rule = "wrong-screening"
	restrictionLost   permit.Rule = "restriction-lost"
	subaddressAltered permit.Rule = "subaddress-altered"
	invalidAccepted   permit.Rule = "invalid-accepted"
	validRefused      permit.Rule = "valid-refused"
)

// mostArrivals bounds the calls that wait at one node to be matched with their next hop.
const mostArrivals = 256

// A leg is a call on one interface of a topology.
type leg struct {
	expectation.Numbers
	sender, receiver *model.Port // of its SETUP; nil for a terminal
	next             *leg
}

func isPINX(p *model.Port) bool { return p != nil && p.Node.Kind == model.PINX }

func (l *Linter) breach(subject string, rule permit.Rule, clause, format string, args ...any) {
	l.flag(subject, "", &permit.Breach{Rule: rule, Clause: "11571 " + clause, Why: fmt.Sprintf(format, args...)})
}

func (l *Linter) follow(c *capture.Call[*leg], sender, receiver *model.Port) {
	m := &l.message.Message
	if m.Type == q931.Setup && c.Kept == nil {
		c.Kept = &leg{Numbers: expectation.Of(m), sender: sender, receiver: receiver}
		if isPINX(sender) {
			l.depart(c.Kept)
		}
		if isPINX(receiver) {
			waiting := l.arrivals[receiver.Node]
			l.arrivals[receiver.Node] = append(waiting[max(0, len(waiting)-mostArrivals):], c.Kept)
		}
	}
	this := c.Kept
	if this == nil {
		return
	}
	switch this.Called = c.Called; m.Type {
	case q931.Connect:
		if this.Connected.IsZero() { // on a bus, the first to answer
			this.Connected = expectation.Of(m).Connected
		}
		if l.settle(this); this.next != nil && !this.next.sender.Bus {
			l.compare(model.Connected, this.next.sender, this.receiver, this.next.Connected, this.Connected)
		}
	case q931.Disconnect, q931.ReleaseComplete:
		var cause ie.Cause
		contents, _ := m.Find(ie.CauseID)
		if cause.Decode(contents) == nil && cause.Value == ie.InvalidNumber && m.Reference.ToOriginator && isPINX(sender) && this.next == nil {
			l.judgeRefusal(this)
		}
		l.settle(this)
	default:
	}
}

// destination returns the complete number that an arriving call is for.
func (g *leg) destination() (numbering.Number, bool) {
	if g.receiver.Point != model.T {
		return permit.ReaderAt(g.receiver.End).Meaning(g.Called)
	}
	public, _ := g.receiver.Link.Trunk.Complete(g.Called)
	return g.receiver.Link.Private(public)
}

func (l *Linter) judgeRefusal(in *leg) {
	if n, ok := in.destination(); ok {
		if owner := in.receiver.Node.PISN.Directory.Find(n); owner.Found && owner.Value.Node == in.receiver.Node {
			l.breach("", validRefused, "8.1.1", "%s is refused as invalid, and is the number of %s", in.Called, owner.Value.Name)
		}
	}
}

// depart judges a call that leaves a PINX, beside the one call that came in for the same user.
func (l *Linter) depart(out *leg) {
	port := out.sender
	if port.Point == model.S && len(port.Access.MSNs) > 1 && out.Called.IsEmpty() {
		l.breach("", msnMissing, "8.2.1.1", "%s has several numbers, and is not told which was called", port)
	}
	if port.Point == model.Q && out.Calling.Identity.IsZero() {
		l.breach("", identityMissing, "8.2.2", "there is neither a calling number nor an indication in its place")
	}
	waiting := l.arrivals[port.Node]
	matching := slices.DeleteFunc(slices.Clone(waiting), func(in *leg) bool {
		n, ok := in.destination()
		return !ok || !out.isFor(n)
	})
	switch {
	case len(matching) == 1:
		in := matching[0]
		in.next = out
		l.compare(model.Calling, in.receiver, port, in.Calling, out.Calling)
		l.compareSubaddress("called", in.receiver, port, in.Subaddress, out.Subaddress)
	case len(waiting) == 1 && waiting[0].next == nil && isInvalid(waiting[0]):
		l.breach("", invalidAccepted, "8.1", "the call to %s is put through, although that number is invalid in this PISN", waiting[0].Called)
	}
}

func (g *leg) isFor(n numbering.Number) bool {
	if g.sender.Point != model.S {
		return permit.StandsFor(g.sender.End, g.Called, n)
	}
	owner := g.sender.Node.PISN.Directory.Find(n)
	return owner.Found && slices.Contains(owner.Value.Ends, g.sender.End) && (!g.sender.Access.IsRange || g.sender.Number() == n)
}

func isInvalid(in *leg) bool {
	_, meaningful := in.destination()
	n := in.Called
	if meaningful || in.receiver.Point == model.T || in.receiver.Node.PISN.ShortNumbers.Find(n).Found {
		return false
	}
	return n.NPI != numbering.E164 && (n.TON != numbering.UnknownType || !in.receiver.Node.PISN.Plans.Has(model.Implicit))
}

func (l *Linter) compareSubaddress(role string, from, to *model.Port, came, went numbering.Subaddress) {
	if came != went && len(from.Subaddresses)+len(to.Subaddresses) == 0 && came.Octets.Len() <= numbering.MaxSubaddress {
		l.breach(role, subaddressAltered, "10.1", "the %s subaddress came to %s as %s, and goes on as %s", role, from.Node.Name, came, went)
	}
}

// compare holds the identification that a PINX sends against the one that it received.
func (l *Linter) compare(role model.Role, from, to *model.Port, came, went call.Identification) {
	l.compareSubaddress(role.String(), from, to, came.Subaddress, went.Subaddress)
	if went.Number.IsEmpty() || len(to.Rewrites) > 0 {
		return
	}
	if came.Presentation == numbering.Restricted && went.Presentation == numbering.Allowed {
		l.breach(role.String(), restrictionLost, "8.1.2.2", "the %s number came to %s restricted, and goes on as allowed", role, from.Node.Name)
	}
	user, known := permit.ReaderAt(from.End).Meaning(came.Number)
	clause := "8.2.2"
	if from.Point == model.S {
		class := numbering.NetworkProvided
		msns := from.Access.MSNs
		i := slices.IndexFunc(msns, func(m screening.MSN) bool { return m.Number == user || m.Form.Digits == came.Number.Digits })
		if user, known, clause = from.Number(), true, "8.1.2.1"; i >= 0 {
			user, class = msns[i].Number, numbering.UserProvided
		}
		if went.Screening != class && to.Point != model.T {
			l.breach(role.String(), wrongScreening, clause, "the %s number from %s is marked %q, and should be %q", role, from, went.Screening, class)
		}
	}
	if known && to.Point != model.T && !permit.StandsFor(to.End, went.Number, user) {
		l.breach(role.String(), identityChanged, clause, "%s %s does not stand here for %s, the user whom %s was told of", role, went.Number, user, from.Node.Name)
	}
}

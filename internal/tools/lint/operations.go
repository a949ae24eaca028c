package lint

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"pinx/ie"
	"pinx/internal/network/model"
	"pinx/internal/network/permit"
	"pinx/internal/signalling/rose"
	"pinx/internal/signalling/supplementary"
	"pinx/internal/traces/capture"
	"pinx/internal/wording/msgtext"
	"pinx/numbering"
	"pinx/q931"
)

const (
	// mostSecrets bounds the restricted names, and the restricted numbers, that are remembered.
	mostSecrets = 256
	// sameCall is how soon after a restricted name a Display must come, to be taken for it on that ground alone.
	sameCall = 500 * time.Millisecond
)

// numberless holds how the names start of the operations that are not read, and are known to name no party.
var numberless = strings.Fields("aOCS aOCD aOCE aoc charg getFinalCharge cmn callOffer callIntrusion informationFollowing")

// secrets is what has been seen to be restricted.
type secrets struct {
	names     map[string]time.Duration // when each was last seen so
	diverting []secretNumber
}

// A secretNumber is a restricted diverting number that a PINX has been sent, in a call that is still being set up.
type secretNumber struct {
	number    numbering.Number // complete
	node      *model.Node
	link      string
	reference uint16
}

// judgeOperations judges the numbers and names in a message's operations, and what becomes of those that are restricted.
func (l *Linter) judgeOperations(m *capture.Message, at *setting) {
	for c := range rose.Components(m.Elements) {
		l.judgeComponent(c, at)
	}
	if m.Has(ie.DisplayID) && (at.isFromNetwork() || at.is(model.S) && at.side == capture.UnknownSide) {
		l.judgeDisplay(m)
	}
	if m.Type == q931.Connect || m.Has(ie.CauseID) && m.Type != q931.Status && m.Type != q931.Progress {
		l.secrets.diverting = slices.DeleteFunc(l.secrets.diverting, func(s secretNumber) bool {
			return s.link == m.Interface && s.reference == m.Reference.Value
		})
	}
	if m.Type == q931.Setup && (at.sender != nil || at.receiver != nil) {
		news, _ := supplementary.Read(m.Elements)
		l.judgeDiverting("redirecting", news.Diversion.Last.Identity, at)
		l.judgeDiverting("original called", news.Diversion.First.Identity, at)
	}
}

func (l *Linter) judgeComponent(c *rose.Component, at *setting) {
	if at.is(model.S) && at.side == capture.UnknownSide && !c.Has(rose.Called) {
		at = &setting{point: at.point, side: capture.NetworkSide, port: at.port} // but for a request to call someone, these are a network's to send
	}
	for _, f := range c.Fields {
		switch subject := fmt.Sprintf("in %s, %s", c.Title(), f.Parameter); {
		case f.Parameter == rose.Called:
			l.judgeNumber(subject, model.Called, f.Identity, at)
		case f.Parameter.IsNumber():
			l.judgeNumber(subject, model.Calling, f.Identity, at)
		case f.Parameter.IsName():
			if l.noteName(f.Name); at.isFromNetwork() {
				l.flag(subject, fmt.Sprintf("%s %s: ", subject, f.Name), permit.NameToTerminal(f.Name))
			}
		}
		if !f.Subaddress.IsZero() {
			l.flag(c.Title(), fmt.Sprintf("in %s, subaddress %s: ", c.Title(), f.Subaddress), permit.Subaddress(f.Subaddress))
		}
	}
	if c.Invokes(rose.QSIG, rose.DivertingLegInformation2) && !c.Has(rose.Redirecting) {
		l.flag(c.Title(), "", &permit.Breach{
			Rule: identityMissing, Clause: "ECMA-174", Advice: true, Why: c.Title() + " has no diverting number, which only interworking excuses",
		})
	}
	isNumberless := slices.ContainsFunc(numberless, func(start string) bool { return strings.HasPrefix(c.Name(), start) })
	if c.Unread() && c.Kind != rose.Error && !isNumberless {
		l.flag(c.Title(), "", &permit.Breach{Rule: partlyRead, Why: c.Title() + " is not read, so any number in it is not judged"})
	}
}

func (l *Linter) noteName(name rose.Name) {
	if l.secrets.names == nil || len(l.secrets.names) >= mostSecrets {
		l.secrets.names = map[string]time.Duration{}
	}
	if delete(l.secrets.names, name.Text); name.Presentation == numbering.Restricted && name.Text != "" {
		l.secrets.names[name.Text] = l.message.At
	}
}

// judgeDisplay finds a restricted name in what a user is sent to read. Display has no presentation
// indicator, so it takes a name that has just come restricted, or one beside a restricted number.
func (l *Linter) judgeDisplay(m *capture.Message) {
	text := supplementary.Displayed(m.Elements).Text
	seen, secret := l.secrets.names[text]
	withheld := slices.ContainsFunc([]ie.ID{ie.CallingNumberID, ie.ConnectedNumberID}, func(id ie.ID) bool {
		return msgtext.Number(&m.Message, id).Presentation == numbering.Restricted
	})
	if network := l.options.Network; withheld && !secret && network != nil && text != "" {
		secret = slices.ContainsFunc(network.Accesses, func(a *model.Access) bool { return a.DisplayName == text })
	}
	if secret && (withheld || m.Timed && m.At-seen < sameCall) {
		l.flag("display", fmt.Sprintf("display %q: ", text), permit.NameToTerminal(rose.Name{Text: text, Presentation: numbering.Restricted}))
	}
}

// judgeDiverting finds a diverting number that a PINX sends as allowed, although it came restricted or is that of a user who is always withheld.
func (l *Linter) judgeDiverting(role string, id numbering.Identity, at *setting) {
	if id.Number.IsEmpty() {
		return
	}
	if from := at.sender; isPINX(from) && id.Presentation == numbering.Allowed && !permit.IsRewritten(from.End, model.Redirecting) {
		came := slices.ContainsFunc(l.secrets.diverting, func(s secretNumber) bool {
			return s.node == from.Node && permit.StandsFor(from.End, id.Number, s.number)
		})
		if came || isAlwaysWithheld(from, id.Number) {
			l.flag(role, "", &permit.Breach{
				Rule: restrictionLost, Clause: "11571 8.1.2.2", Why: fmt.Sprintf("%s %s is restricted at %s, and goes on as allowed", role, id, from.Node.Name),
			})
		}
	}
	if to := at.receiver; isPINX(to) && to.Point != model.S {
		n, _ := permit.ReaderAt(to.End).Meaning(id.Number)
		known := slices.DeleteFunc(l.secrets.diverting, func(s secretNumber) bool { return s.node == to.Node && s.number == n })
		// Of its own users a PINX knows better.
		if owner := to.Node.PISN.Directory.Find(n); id.Presentation == numbering.Restricted && (!owner.Found || owner.Value.Node != to.Node) {
			known = append(known[max(0, len(known)-mostSecrets):], secretNumber{n, to.Node, l.message.Interface, l.message.Reference.Value})
		}
		l.secrets.diverting = known
	}
}

// isAlwaysWithheld reports whether a number that a PINX sends within its PISN is that of its own user with permanent CLIR.
func isAlwaysWithheld(from *model.Port, sent numbering.Number) bool {
	reader := from.End
	if from.Point == model.Q {
		reader = from.Far
	}
	n, known := permit.ReaderAt(reader).Meaning(sent)
	owner := from.Node.PISN.Directory.Find(n)
	if !known || !owner.Found || from.Point == model.T || from.JoinsPISNs() || owner.Value.Node != from.Node || owner.Value.Hunt || owner.Value.Open {
		return false
	}
	access := owner.Value.Ends[0].Access
	return access != nil && access.CLIR == model.Permanent
}

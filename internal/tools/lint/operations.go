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
)

const (
	// mostSecrets bounds the names, and the numbers, that are remembered.
	mostSecrets = 256
	// sameCall is how soon after a restricted name a Display must come, to be taken for it on that ground alone.
	sameCall = 500 * time.Millisecond
)

// numberless holds how the names start of the operations that are not read, and are known to name no party.
var numberless = strings.Fields("aOCS aOCD aOCE aoc charg getFinalCharge cmn callOffer callIntrusion informationFollowing")

// secrets is what has been seen to be restricted.
type secrets struct {
	names map[string]secretName
	told  []toldNumber
}

type secretName struct {
	at         time.Duration // when it was last seen so
	withNumber bool          // its number was restricted too, so beside an allowed one it is of another call
	backwards  bool          // a user may be withheld as a caller and not when called
}

// judgeOperations judges the numbers and names in a message's operations, and what becomes of those that are restricted.
func (l *Linter) judgeOperations(m *capture.Message, at *setting) {
	for c := range rose.Components(m.Elements) {
		l.judgeComponent(c, at)
	}
	if m.Has(ie.DisplayID) && (at.isFromNetwork() || at.is(model.S) && at.side == capture.UnknownSide) {
		l.judgeDisplay(m)
	}
	if at.sender != nil || at.receiver != nil {
		l.followRestriction(m, at)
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
			if c.Invokes(rose.ETSI, rose.ETSILegInformation1) && c.Field(rose.Subscription).Value != rose.TellNumber {
				f.Identity.Presentation = numbering.Restricted // the forwarder lets the caller know less than this
			}
			l.judgeNumber(subject, model.Calling, f.Identity, at)
		case f.Parameter.IsName():
			if l.noteName(f.Name, l.message.Reference.ToOriginator && f.Parameter != rose.CallingName); at.isFromNetwork() {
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
	if from := at.sender; isPINX(from) && !from.JoinsPISNs() && c.Invokes(rose.QSIG, rose.CallRerouteing) && c.Field(rose.Redirecting).Identity.Presentation == numbering.Unavailable && !l.hasNamelessForwarder() {
		l.flag(c.Title(), "", &permit.Breach{
			Rule: identityMissing, Clause: "ECMA-174", Advice: true, Why: c.Title() + " says that the number of the PINX's own user is not available",
		})
	}
	isNumberless := slices.ContainsFunc(numberless, func(start string) bool { return strings.HasPrefix(c.Name(), start) })
	if c.Unread() && c.Kind != rose.Error && !isNumberless {
		l.flag(c.Title(), "", &permit.Breach{Rule: partlyRead, Why: c.Title() + " is not read, so any number in it is not judged"})
	}
}

// hasNamelessForwarder reports whether calls may be forwarded by a user whose signalling carries no identification.
func (l *Linter) hasNamelessForwarder() bool {
	return slices.ContainsFunc(l.options.Network.Accesses, func(a *model.Access) bool { return a.Interworking && a.Forwarding != nil })
}

// hasNumber reports whether a message has a calling or a connected number with a presentation.
func hasNumber(m *capture.Message, p numbering.Presentation) bool {
	return slices.ContainsFunc([]ie.ID{ie.CallingNumberID, ie.ConnectedNumberID}, func(id ie.ID) bool {
		n := msgtext.Number(&m.Message, id)
		return !n.IsZero() && n.Presentation == p
	})
}

func (l *Linter) noteName(name rose.Name, backwards bool) {
	if l.secrets.names == nil || len(l.secrets.names) >= mostSecrets {
		l.secrets.names = map[string]secretName{}
	}
	if delete(l.secrets.names, name.Text); name.Presentation == numbering.Restricted && name.Text != "" {
		l.secrets.names[name.Text] = secretName{l.message.At, hasNumber(l.message, numbering.Restricted), backwards}
	}
}

// judgeDisplay finds a restricted name in what a user is sent to read. Display has no presentation
// indicator, so it takes a name that has just come restricted, or one beside a restricted number.
func (l *Linter) judgeDisplay(m *capture.Message) {
	text := supplementary.Displayed(m.Elements).Text
	seen, secret := l.secrets.names[text]
	withheld := hasNumber(m, numbering.Restricted)
	if network := l.options.Network; withheld && !secret && network != nil && text != "" {
		secret = slices.ContainsFunc(network.Accesses, func(a *model.Access) bool { return a.DisplayName == text })
	}
	justCame := m.Timed && m.At-seen.at < sameCall && seen.backwards == m.Reference.ToOriginator
	if secret && (withheld || justCame && (!seen.withNumber || !hasNumber(m, numbering.Allowed))) {
		l.flag("display", fmt.Sprintf("display %q: ", text), permit.NameToTerminal(rose.Name{Text: text, Presentation: numbering.Restricted}))
	}
}

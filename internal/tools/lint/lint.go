// Package lint judges the messages of a capture or a trace by what Q.931 and ISO/IEC 11571 permit.
package lint

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"pinx/ie"
	"pinx/internal/network/model"
	"pinx/internal/network/permit"
	"pinx/internal/traces/capture"
	"pinx/internal/wording/msgtext"
	"pinx/numbering"
	"pinx/q931"
)

// Options say what is known of where the messages were captured.
type Options struct {
	Point          *model.Point     // of every interface
	Span           numbering.Level  // at Q, the level of the lowest region that holds both ends
	NationalPrefix numbering.Digits // where no topology gives it
	Network        *model.Network
	Links          map[string]string // the link or access of each interface; "" stands for all others
	Notice         func(line int, text string)
}

type linter struct {
	Options
	report   *Report
	message  *capture.Message
	calls    capture.Calls[*leg]
	ports    map[string]model.Port
	arrivals map[*model.Node][]*leg
	breaches []permit.Breach
}

// Run judges a file. If the file is damaged, the report covers what came before the error.
func Run(in io.Reader, options Options) (*Report, error) {
	l := &linter{Options: options, report: newReport(), ports: map[string]model.Port{}, arrivals: map[*model.Node][]*leg{}}
	for _, name := range options.Links {
		if _, err := options.Network.FindInterface(name); err != nil {
			return nil, err
		}
	}
	l.calls.Ended = func(c *capture.Call[*leg]) { l.settle(c.Kept) }
	err := capture.Read(in, capture.Visitor{Notice: options.Notice, Message: func(m *capture.Message) error {
		l.report.Messages++
		if l.message = m; !m.Repeat {
			l.judge(m)
		}
		return nil
	}})
	return l.report, err
}

// flag reports a breach in the message in hand. Subject tells apart those of one rule.
func (l *linter) flag(subject, about string, b *permit.Breach) {
	if b != nil {
		l.report.add(l.message, subject, b.Rule, b.Clause, about+b.Why)
	}
}

func (l *linter) judge(m *capture.Message) {
	l.breaches = permit.Coding(l.breaches[:0], &m.Message, m.Fault, m.H225)
	for _, b := range l.breaches {
		subject := b.Why
		if b.Rule == permit.Truncated {
			subject = ""
		}
		l.flag(subject, "", &b)
	}
	if m.Remark != "" {
		l.flag(m.Remark, "", &permit.Breach{Rule: partlyRead, Why: m.Remark})
	}
	sender, receiver := l.ends(m)
	for _, e := range m.Elements {
		if role := msgtext.NumberRole(e.ID); role != "" {
			id := msgtext.Number(&m.Message, e.ID)
			if b := l.judgeNumber(m, e.ID, id, sender); b != nil {
				l.flag(role, fmt.Sprintf("%s %s: ", role, id), b)
			}
		} else if e.ID == ie.CalledSubaddressID || e.ID == ie.CallingSubaddressID || e.ID == ie.ConnectedSubaddressID {
			l.flag(e.ID.String(), e.ID.String()+": ", permit.Subaddress(msgtext.Subaddress(&m.Message, e.ID)))
		}
	}
	if sender != nil || receiver != nil {
		l.calls.Follow(m, func(c *capture.Call[*leg]) { l.follow(c, sender, receiver) })
	}
}

// ends returns the ends of the topology that sent and received a message. A terminal has none.
func (l *linter) ends(m *capture.Message) (sender, receiver *model.Port) {
	if l.Network == nil {
		return nil, nil
	}
	const mostInterfaces = 1 << 16
	port, known := l.ports[m.Interface]
	if !known && len(l.ports) < mostInterfaces {
		port, _ = l.Network.FindInterface(cmp.Or(l.Links[m.Interface], l.Links[""], m.Interface))
		l.ports[m.Interface] = port
	}
	side := m.Side
	if side == capture.UnknownSide && port.End != nil {
		side = sideByRole(m, port)
	}
	switch {
	case port.End == nil:
		l.flag("", "", &permit.Breach{Rule: unmatched, Why: "the topology has no link or access of this name, so clause 8 is not applied; --link says which it is"})
		return nil, nil
	case side == capture.UnknownSide:
		return nil, nil
	}
	network := &port
	var user *model.Port
	if port.Far != nil {
		user = &model.Port{End: port.Far}
	}
	if side == capture.NetworkSide {
		return network, user
	}
	return user, network
}

// sideByRole takes a trace to be that of the PINX, or between two, of the first.
func sideByRole(m *capture.Message, port model.Port) capture.Side {
	local, pinxIsNetwork := m.From == "local", port.Node.Kind == model.PINX
	switch {
	case !local && m.From != "remote":
		return capture.UnknownSide
	case local == pinxIsNetwork:
		return capture.NetworkSide
	default:
		return capture.UserSide
	}
}

func (l *linter) judgeNumber(m *capture.Message, element ie.ID, id numbering.Identity, sender *model.Port) *permit.Breach {
	n := id.Number
	if b := permit.Format(n); m.Type == q931.Information || n.IsEmpty() {
		if b != nil && b.Rule != permit.IllegalType {
			b = nil // a piece of a number says nothing about its prefix or length
		}
		return b
	} else if b != nil {
		return b
	}
	identifies := element != ie.CalledNumberID
	if sender != nil {
		if toUser := sender.NetworkSide && sender.Point != model.Q; toUser && identifies && permit.ToTerminal(id) != nil {
			return permit.ToTerminal(id)
		}
		return permit.Sent(sender.End, n)
	}
	point := l.Point
	if port := l.ports[m.Interface]; port.End != nil {
		point = &port.Point
	} else if b := permit.NationalPrefix(n, l.NationalPrefix); b != nil {
		return b
	}
	// Where the direction is not known, a number that has been screened must come from a network.
	toUser := m.Side == capture.NetworkSide || m.Side == capture.UnknownSide && id.Screening != numbering.Unscreened
	switch {
	case point == nil:
		return nil
	case *point == model.Q && n.NPI == numbering.Private && n.TON == numbering.UnknownType:
		return permit.Partial()
	case *point == model.Q:
		return permit.Boundary(n, l.Span)
	case *point == model.T && (m.Side != capture.NetworkSide || permit.OnT(n) != nil):
		return permit.OnT(n)
	case toUser && identifies:
		return permit.ToTerminal(id)
	default:
		return nil
	}
}

// settle forgets a call that can no longer lead to another.
func (l *linter) settle(in *leg) {
	if in != nil && in.receiver != nil {
		node := in.receiver.Node
		l.arrivals[node] = slices.DeleteFunc(l.arrivals[node], func(other *leg) bool { return other == in })
	}
}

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
	Links          map[string]string    // the link or access of each interface; "" stands for all others
	Unread         func(capture.Notice) // may be nil
}

// Linter judges messages one by one.
type Linter struct {
	options  Options
	found    []Finding // in the message in hand
	report   *Report
	message  *capture.Message
	calls    capture.Calls[*leg]
	ports    map[string]model.Port
	arrivals map[*model.Node][]*leg
	breaches []permit.Breach
}

// New returns a linter that has seen nothing yet.
func New(options Options) (*Linter, error) {
	l := &Linter{options: options, report: newReport(), ports: map[string]model.Port{}, arrivals: map[*model.Node][]*leg{}}
	for _, name := range options.Links {
		if _, err := options.Network.FindInterface(name); err != nil {
			return nil, err
		}
	}
	l.calls.Ended = func(c *capture.Call[*leg]) { l.settle(c.Kept) }
	return l, nil
}

// Run judges a file. If the file is damaged, the report covers what came before the error.
func Run(in io.Reader, options Options) (*Report, error) {
	l, err := New(options)
	if err != nil {
		return nil, err
	}
	err = capture.Read(in, capture.Visitor{Unread: l.Unread, Message: func(m *capture.Message) error {
		l.Judge(m)
		return nil
	}})
	return l.Report(), err
}

// Judge takes the next message, and returns its own findings. They are valid until the next call.
func (l *Linter) Judge(m *capture.Message) []Finding {
	l.report.Messages++
	if l.message, l.found = m, l.found[:0]; !m.Repeat {
		l.judge(m)
	}
	return l.found
}

// Unread takes a part of the file that may hold a message, and was not read.
func (l *Linter) Unread(n capture.Notice) {
	l.report.add(place{frame: n.Frame, line: n.Line}, "unread", &permit.Breach{Rule: partlyRead, Why: n.Text + "; it is not judged"})
	if l.options.Unread != nil {
		l.options.Unread(n)
	}
}

// Report ends the judging.
func (l *Linter) Report() *Report { return l.report }

// flag reports a breach in the message in hand. Subject tells apart those of one rule.
func (l *Linter) flag(subject, about string, b *permit.Breach) {
	if b != nil {
		worded := permit.Breach{Rule: b.Rule, Clause: b.Clause, Why: about + b.Why}
		l.found = append(l.found, l.report.add(placeOf(l.message), subject, &worded))
	}
}

func (l *Linter) judge(m *capture.Message) {
	l.breaches = m.Coding(l.breaches[:0])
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
	if (sender != nil || receiver != nil) && !m.Partial && !m.Masked {
		l.calls.Follow(m, func(c *capture.Call[*leg]) { l.follow(c, sender, receiver) })
	}
}

// ends returns the ends of the topology that sent and received a message. A terminal has none.
func (l *Linter) ends(m *capture.Message) (sender, receiver *model.Port) {
	if l.options.Network == nil {
		return nil, nil
	}
	const mostInterfaces = 1 << 16
	port, known := l.ports[m.Interface]
	if !known && len(l.ports) < mostInterfaces {
		port, _ = l.options.Network.FindInterface(cmp.Or(l.options.Links[m.Interface], l.options.Links[""], m.Interface))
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

func (l *Linter) judgeNumber(m *capture.Message, element ie.ID, id numbering.Identity, sender *model.Port) *permit.Breach {
	n := id.Number
	if m.Hides(n) {
		n.Digits = numbering.DigitsOf("5") // only its plan and type can be judged
	}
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
	point := l.options.Point
	if port := l.ports[m.Interface]; port.End != nil {
		point = &port.Point
	} else if b := permit.NationalPrefix(n, l.options.NationalPrefix); b != nil {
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
		return permit.Boundary(n, l.options.Span)
	case *point == model.T && (m.Side != capture.NetworkSide || permit.OnT(n) != nil):
		return permit.OnT(n)
	case toUser && identifies:
		return permit.ToTerminal(id)
	default:
		return nil
	}
}

// settle forgets a call that can no longer lead to another.
func (l *Linter) settle(in *leg) {
	if in != nil && in.receiver != nil {
		node := in.receiver.Node
		l.arrivals[node] = slices.DeleteFunc(l.arrivals[node], func(other *leg) bool { return other == in })
	}
}

// Package decode shows the messages of a capture or a trace: as lines, as trees of fields, as ladders or as JSON.
package decode

import (
	"io"
	"slices"
	"strings"
	"time"

	"pinx/internal/network/permit"
	"pinx/internal/signalling/lapd"
	"pinx/internal/traces/capture"
	"pinx/internal/traces/pcapng"
	"pinx/internal/wording/ladder"
	"pinx/internal/wording/msgtext"
	"pinx/internal/wording/style"
)

// mostHeld bounds the messages that are kept of one call, for its ladder or until it matches a filter.
const mostHeld = 500

// View is a way to show messages.
type View uint8

// The views.
const (
	Lines View = iota
	Tree
	Ladders
	JSON
)

// Options say what to show, and where.
type Options struct {
	View    View
	Page    *style.Page
	Capture io.Writer // if set, gets the messages shown, as pcapng
	Digits  string    // if set, only calls with a number that holds them are shown
	Call    int       // if set, only the call of that number is shown
	Notice  func(line int, text string)
	Ended   func(*Call) // if set, gets each call that is shown, when it ends
}

// Call is a call on one interface, whole.
type Call struct {
	Title   string
	Ladder  ladder.Diagram
	Oddness bool
}

type kept struct {
	matched bool
	held    []*capture.Message
}

type decoder struct {
	Options
	calls   capture.Calls[kept]
	capture *pcapng.Writer
	start   time.Duration
	started bool
	shown   int
	odd     []permit.Breach
	line    []byte
}

// Run shows what a file holds, and returns how many messages it showed.
func Run(in io.Reader, options Options) (shown int, err error) {
	d := &decoder{Options: options}
	if d.calls.Ended = d.end; d.Capture != nil {
		d.capture = pcapng.NewWriter(d.Capture)
	}
	err = capture.Read(in, capture.Visitor{Unread: func(n capture.Notice) { d.Notice(n.Line, n.Text) }, Message: func(m *capture.Message) error {
		if !d.started && m.Timed {
			d.start, d.started = m.At, true
		}
		d.calls.Follow(m, func(c *capture.Call[kept]) { d.take(m, c) })
		return d.Page.Err()
	}})
	d.calls.Finish()
	return d.shown, err
}

func (d *decoder) take(m *capture.Message, c *capture.Call[kept]) {
	k := &c.Kept
	if d.Call != 0 && c.Number != d.Call {
		return
	}
	if !k.matched && d.matches(m, c) {
		k.matched = true
		for _, earlier := range k.held {
			d.show(earlier, c.Number)
		}
	}
	if k.matched {
		d.show(m, c.Number)
	}
	if (!k.matched || d.View == Ladders || d.Ended != nil) && len(k.held) < mostHeld {
		k.held = append(k.held, m.Clone())
	}
}

func (d *decoder) matches(m *capture.Message, c *capture.Call[kept]) bool {
	if d.Digits == "" || strings.Contains(c.Called.Digits.String(), d.Digits) {
		return true
	}
	for _, e := range m.Elements {
		if msgtext.NumberRole(e.ID) != "" && strings.Contains(msgtext.Number(&m.Message, e.ID).Number.Digits.String(), d.Digits) {
			return true
		}
	}
	return msgtext.OperationHolds(&m.Message, d.Digits)
}

func (d *decoder) show(m *capture.Message, call int) {
	if d.shown++; d.capture != nil {
		d.writeFrame(m)
	}
	switch d.View {
	case Lines:
		d.writeLine(m, call)
	case Tree:
		d.writeTree(m, call)
	case JSON:
		d.writeJSON(m, call)
	case Ladders:
	}
}

// oddities returns what is odd about a message. The result is valid until the next call.
func (d *decoder) oddities(m *capture.Message) []permit.Breach {
	d.odd = permit.Coding(d.odd[:0], &m.Message, m.Fault, m.H225)
	if m.Remark != "" {
		d.odd = append(d.odd, permit.Breach{Why: m.Remark})
	}
	return d.odd
}

// seemsFromNetwork guesses where the carrier does not say. The guess is the same for a whole call.
func seemsFromNetwork(m *capture.Message) bool {
	switch {
	case m.Side != capture.UnknownSide:
		return m.Side == capture.NetworkSide
	case m.From != "":
		return m.From > m.To // which makes "remote" the network, and "local" the user
	default:
		return m.Reference.ToOriginator
	}
}

// writeFrame uses UI frames, since a trace does not give the sequence numbers.
func (d *decoder) writeFrame(m *capture.Message) {
	fromNetwork := seemsFromNetwork(m)
	frame := lapd.Frame{Kind: lapd.UI, TEI: m.TEI, CR: fromNetwork, Info: m.Octets}
	comment := slices.Concat(msgtext.Summary(&m.Message), texts(d.oddities(m)))
	d.capture.WriteRecord(pcapng.Record{Link: m.Interface, At: m.At, FromNetwork: fromNetwork, Frame: frame.Append(nil), Comment: strings.Join(comment, ", ")})
}

func texts(oddities []permit.Breach) (all []string) {
	for _, odd := range oddities {
		all = append(all, "odd: "+odd.Why)
	}
	return all
}

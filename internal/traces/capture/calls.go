package capture

import (
	"container/list"

	"pinx/ie"
	"pinx/internal/signalling/lapd"
	"pinx/internal/wording/msgtext"
	"pinx/numbering"
	"pinx/q931"
)

// mostOpenCalls bounds the calls that are followed at once. Beyond it the oldest is taken to have ended.
const mostOpenCalls = 20_000

// Call is one call on one interface. T is what its user keeps about it.
type Call[T any] struct {
	Number int              // counted from 1, in the order of their first messages
	Called numbering.Number // with the digits of overlap sending joined
	Kept   T

	key       callKey
	place     *list.Element
	broadcast bool // it was offered on a bus, so one terminal's clearing does not end it
	answerer  lapd.TEI
	begun     bool // something has answered its SETUP
}

type callKey struct {
	link, originator string
	reference        uint16
	tei              lapd.TEI
}

// Calls sorts messages into calls. The zero Calls is ready once Ended is set.
type Calls[T any] struct {
	Ended func(*Call[T])
	open  map[callKey]*Call[T]
	order list.List
	count int
}

// Follow passes a message and its call to visit, and then ends the call if the message does.
func (cs *Calls[T]) Follow(m *Message, visit func(*Call[T])) {
	key := callKey{m.Interface, m.From, m.Reference.Value, m.TEI}
	if m.Reference.ToOriginator {
		key.originator = m.To
	}
	if byNetwork := (m.Side == NetworkSide) != m.Reference.ToOriginator; m.Side == UnknownSide || byNetwork {
		key.tei = 0
	}
	c := cs.open[key]
	if c != nil && m.Type == q931.Setup && c.begun && !m.Repeat { // the end of the last call was not captured
		cs.end(c)
		c = nil
	}
	if c == nil {
		c = cs.start(key)
	}
	ends := c.note(m)
	if visit(c); ends {
		cs.end(c)
	}
}

func (c *Call[T]) note(m *Message) (ends bool) {
	c.begun = c.begun || m.Type != q931.Setup
	switch {
	case m.Repeat:
	case m.Type == q931.Setup:
		c.Called, c.broadcast = msgtext.Dialled(&m.Message), m.TEI == lapd.Broadcast
	case m.Type == q931.Information && c.Called.IsEmpty():
		c.Called = msgtext.Dialled(&m.Message)
	case m.Type == q931.Information && c.Called.Digits.Len() < ie.MaxContents:
		c.Called.Digits = c.Called.Digits.Concat(msgtext.Dialled(&m.Message).Digits)
	case m.Type == q931.ConnectAcknowledge:
		c.answerer = m.TEI
	}
	return m.Type == q931.ReleaseComplete && (!c.broadcast || m.TEI == c.answerer) || m.Type == q931.RestartAcknowledge
}

func (cs *Calls[T]) start(key callKey) *Call[T] {
	if cs.open == nil {
		cs.open = map[callKey]*Call[T]{}
	}
	if len(cs.open) == mostOpenCalls {
		cs.endOldest()
	}
	cs.count++
	c := &Call[T]{Number: cs.count, key: key}
	cs.open[key], c.place = c, cs.order.PushBack(c)
	return c
}

func (cs *Calls[T]) end(c *Call[T]) {
	delete(cs.open, c.key)
	cs.order.Remove(c.place)
	cs.Ended(c)
}

func (cs *Calls[T]) endOldest() {
	oldest, _ := cs.order.Front().Value.(*Call[T])
	cs.end(oldest)
}

// Finish ends the calls that are still open, oldest first.
func (cs *Calls[T]) Finish() {
	for len(cs.open) > 0 {
		cs.endOldest()
	}
}

package callctl

import (
	"pinx/ie"
	"pinx/internal/signalling/call"
	"pinx/internal/signalling/lapd"
	"pinx/numbering"
	"pinx/q931"
)

func (s *Stack) receiveSetup(tei lapd.TEI, reference q931.CallReference, m *q931.Message) {
	refusal := s.inspect(m)
	if refusal.Value == 0 {
		refusal = s.readSetup(m)
	}
	var channel ie.ChannelNumber
	switch {
	case refusal.Value != 0:
	case s.isRestarting() || len(s.calls) >= maxCalls:
		refusal = s.cause(ie.TemporaryFailure)
	default:
		channel, refusal = s.grantChannel(m)
	}
	if refusal.Value != 0 {
		s.sendCause(tei, reference, q931.ReleaseComplete, refusal)
		return
	}
	c := s.newCall(tei, reference)
	c.enter(ie.CallPresent)
	s.channels.take(channel, c)
	s.receiver.Offer(&s.setup, c)
}

// Attach implements [call.Offered].
func (c *Call) Attach(peer call.Leg) { c.peer = peer }

// Ignore implements [call.Offered].
func (c *Call) Ignore() { c.free() }

func (c *Call) receiveDigits(m *q931.Message) {
	if c.state != ie.OverlapReceiving {
		c.passOver() // digits past the end of a number are dropped (Q.931 5.2.4)
		return
	}
	c.enter(ie.OverlapReceiving)
	c.peer.Digits(c.readCalled(m), m.Has(ie.SendingCompleteID))
}

// respond starts a response to SETUP. The first names the channel.
func (c *Call) respond(t q931.Type, next ie.CallState) {
	c.begin(c.reference, t)
	if c.state == ie.CallPresent && c.channel != 0 {
		c.addChannel(c.channel, true)
	}
	c.enter(next)
}

// NeedDigits implements [call.Leg].
func (c *Call) NeedDigits() {
	if c.state == ie.CallPresent {
		c.respond(q931.SetupAcknowledge, ie.OverlapReceiving)
		c.send(c.tei)
	}
}

// Proceeding implements [call.Leg].
func (c *Call) Proceeding() {
	if c.state == ie.CallPresent || c.state == ie.OverlapReceiving {
		c.respond(q931.CallProceeding, ie.IncomingCallProceeding)
		c.send(c.tei)
	}
}

// Progress implements [call.Leg].
func (c *Call) Progress(progress ie.Progress) {
	c.begin(c.reference, q931.Progress)
	put(c.Workspace, ie.ProgressID, progress)
	c.send(c.tei)
}

// Alerting implements [call.Leg].
func (c *Call) Alerting() {
	if c.state != ie.CallReceived {
		c.respond(q931.Alerting, ie.CallReceived)
		c.send(c.tei)
	}
}

// Connect implements [call.Leg]. Only the DSS1 user side waits for CONNECT
// ACKNOWLEDGE: QSIG stacks differ on whether to send it.
func (c *Call) Connect(connected *call.Identification) {
	next := ie.Active
	if !c.NetworkSide && !c.QSIG {
		next = ie.ConnectRequest
	}
	c.respond(q931.Connect, next)
	c.addIdentification(ie.ConnectedNumberID, ie.ConnectedSubaddressID, connected)
	c.send(c.tei)
}

// readSetup fills in s.setup, or returns why the call cannot be taken.
func (s *Stack) readSetup(m *q931.Message) (refusal ie.Cause) {
	setup := &s.setup
	contents, _ := m.Find(ie.BearerID)
	if new(ie.Bearer).Decode(contents) != nil {
		return s.blame(ie.InvalidContents, ie.BearerID)
	}
	setup.Carried = append(setup.Carried[:0], ie.Element{ID: ie.BearerID, Contents: contents})
	for _, e := range m.Elements {
		switch e.ID {
		case ie.ProgressID, ie.DisplayID, ie.LowLayerID, ie.HighLayerID, ie.UserUserID, ie.PartyCategoryID:
			if e.ID > setup.Carried[len(setup.Carried)-1].ID { // one that is repeated or out of order may be ignored (5.8.5)
				setup.Carried = append(setup.Carried, e)
			}
		default:
		}
	}
	setup.Called, setup.Complete = s.readCalled(m), m.Has(ie.SendingCompleteID)
	setup.CalledSubaddress = s.readSubaddress(m, ie.CalledSubaddressID)
	s.readIdentification(m, ie.CallingNumberID, ie.CallingSubaddressID, &setup.Calling)
	contents, _ = m.Find(ie.TransitCounterID)
	_ = setup.Transits.Decode(contents) // without a counter, the count starts here
	return refusal
}

// readCalled takes the digits from the called number, or else from the keypad.
func (s *Stack) readCalled(m *q931.Message) numbering.Number {
	if keys, ok := m.Find(ie.KeypadID); ok && !m.Has(ie.CalledNumberID) {
		return numbering.Number{Digits: numbering.DigitsOf(keys)}
	}
	return s.readNumber(m, ie.CalledNumberID).Number
}

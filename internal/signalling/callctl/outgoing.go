package callctl

import (
	"pinx/ie"
	"pinx/internal/signalling/call"
	"pinx/internal/signalling/lapd"
	"pinx/numbering"
	"pinx/q931"
)

// Setup implements [call.Seized].
func (c *Call) Setup(setup *call.Setup) {
	if c.Bus && c.NetworkSide {
		c.tei, c.broadcast.used = lapd.Broadcast, true
	}
	c.unsent, c.complete = numbering.Number{NPI: setup.Called.NPI, TON: setup.Called.TON}, setup.Complete
	octets := c.composeSetup(setup, setup.Carried)
	if len(octets) > lapd.MaxMessage {
		octets = c.composeSetup(setup, setup.Carried[:1]) // only the bearer is indispensable
	}
	c.setupSent = append(c.setupSent[:0], octets...)
	c.enter(ie.CallInitiated)
	c.link.Send(c.tei, c.setupSent)
}

// composeSetup puts the elements in the ascending order of Q.931 4.5.1.
func (c *Call) composeSetup(setup *call.Setup, carried []ie.Element) []byte {
	c.begin(c.reference, q931.Setup)
	if setup.Complete {
		c.add(ie.Element{ID: ie.SendingCompleteID})
	}
	carried = c.addBefore(ie.ChannelID, carried)
	c.addChannel(c.channel, c.isDSS1Network())
	carried = c.addBefore(ie.CallingNumberID, carried)
	c.addIdentification(ie.CallingNumberID, ie.CallingSubaddressID, &setup.Calling)
	c.addCalled(setup.Called)
	c.addSubaddress(ie.CalledSubaddressID, setup.CalledSubaddress)
	carried = c.addBefore(ie.TransitCounterID, carried)
	if c.QSIG {
		put(c.Workspace, ie.TransitCounterID, setup.Transits)
		c.out.Elements = append(c.out.Elements, carried...)
	}
	return c.encode()
}

func (c *Call) repeatSetup() {
	c.enter(ie.CallInitiated)
	c.repeated = true
	c.link.Send(c.tei, c.setupSent)
}

// Digits implements [call.Leg]. They wait until the far end has asked for them.
func (c *Call) Digits(more numbering.Number, complete bool) {
	if c.complete {
		return
	}
	c.unsent.Digits, c.complete = c.unsent.Digits.Concat(more.Digits), complete
	if c.state == ie.OverlapSending {
		c.sendDigits()
	}
}

func (c *Call) sendDigits() {
	c.begin(c.reference, q931.Information)
	if c.complete {
		c.add(ie.Element{ID: ie.SendingCompleteID})
	}
	c.addCalled(c.unsent)
	c.unsent.Digits = numbering.Digits{}
	c.enter(ie.OverlapSending)
	c.send(c.tei)
}

// receiveResponse takes a message that moves an outgoing call on. It reports
// whether the state allows that message.
func (c *Call) receiveResponse(m *q931.Message) bool {
	var next ie.CallState
	switch m.Type {
	case q931.SetupAcknowledge:
		next = ie.OverlapSending
	case q931.CallProceeding:
		next = ie.OutgoingCallProceeding
	case q931.Alerting:
		next = ie.CallDelivered
	case q931.Connect:
		next = ie.Active
	case q931.Progress:
		return c.receiveProgress(m)
	default:
		return false
	}
	if next <= c.state { // the states of an outgoing call are numbered in their order
		return false
	}
	if c.state == ie.CallInitiated && !c.agreeChannel(m) {
		return true
	}
	c.enter(next)
	switch next {
	case ie.OverlapSending:
		if !c.unsent.IsEmpty() || c.complete {
			c.sendDigits()
		}
		c.peer.NeedDigits()
	case ie.OutgoingCallProceeding:
		c.peer.Proceeding()
	case ie.CallDelivered:
		c.peer.Alerting()
	default:
		c.readIdentification(m, ie.ConnectedNumberID, ie.ConnectedSubaddressID, &c.answer)
		c.sendBare(q931.ConnectAcknowledge)
		c.peer.Connect(&c.answer)
	}
	return true
}

func (c *Call) receiveProgress(m *q931.Message) bool {
	var progress ie.Progress
	switch contents, _ := m.Find(ie.ProgressID); {
	case c.state == ie.CallInitiated:
		return false
	case progress.Decode(contents) != nil:
		c.report(c.blame(ie.InvalidContents, ie.ProgressID))
	case c.state != ie.Active:
		if c.state == ie.OutgoingCallProceeding {
			c.supervision.Start(c.Timers.T301) // T310 stops (5.1.6): the caller may be listening to tones
		}
		c.peer.Progress(progress)
	}
	return true
}

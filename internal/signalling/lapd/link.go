package lapd

import "pinx/internal/signalling/timer"

// n200 is how often a frame is sent again before the link is given up.
const n200 = 3

// A state is a state of Q.921 annex B.
type state uint8

const (
	teiUnassigned state = iota
	awaitingTEI
	teiAssigned
	awaitingEstablishment
	established
	timerRecovery
)

// A role says whether a frame is a command or a response.
type role bool

const (
	command  role = true
	response role = false
)

// A link is one data link. This file brings it up and down; transfer.go uses it.
type link struct {
	*Entity
	tei   TEI
	state state

	vs, va, vr  Sequence // V(S), V(A) and V(R)
	outbox      outbox
	retries     int
	timer       timer.Timer // T200 if awaitsReply, and otherwise T203: the two never run together
	awaitsReply bool

	peerBusy   bool
	rejecting  bool // a REJ has been sent, and the frame it asks for has not come
	ackPending bool
	wasUp      bool // the link is being re-established, so messages may be lost
}

func (e *Entity) addLink(tei TEI, s state) *link {
	l := &link{Entity: e, tei: tei, state: s}
	l.timer.Init(e.Queue, l.onTimeout)
	e.links = append(e.links, l)
	return l
}

func (l *link) isUp() bool { return l.state >= established }

// name is the TEI that the layer above knows the link by.
func (l *link) name() TEI {
	if l.NetworkSide {
		return l.tei
	}
	return 0
}

func (l *link) sendControl(kind Kind, r role, pf bool) {
	f := l.frame(kind, r, l.tei, nil)
	f.PF, f.NR = pf, l.vr
	l.wire.Transmit(f)
}

func (l *link) bringUp() {
	switch l.state {
	case teiUnassigned:
		l.state, l.request.tries = awaitingTEI, 0
		l.requestTEI()
	case teiAssigned:
		l.establish()
	default:
	}
}

// establish also re-establishes a link that has gone wrong (Q.921 5.5.1, 5.7).
func (l *link) establish() {
	l.wasUp = l.isUp()
	l.dropIfUnacknowledged()
	l.state, l.retries = awaitingEstablishment, 0
	l.sendControl(SABME, command, true)
	l.startT200()
}

// dropIfUnacknowledged empties the outbox if nobody can know how much of it arrived (Q.921 5.7.2).
func (l *link) dropIfUnacknowledged() {
	if l.vs != l.va {
		l.outbox.drop(l.outbox.count)
	}
	l.vs, l.va = 0, 0
}

func (l *link) enterEstablished(afterLoss bool) {
	l.state, l.vr = established, 0
	l.peerBusy, l.rejecting, l.ackPending = false, false, false
	l.startT203()
	l.upper.Established(l.name(), afterLoss)
	l.flush()
}

func (l *link) release(to state) {
	l.state, l.vs, l.va = to, 0, 0
	l.outbox.drop(l.outbox.count)
	l.timer.Stop()
	l.upper.Released(l.name())
}

func (l *link) receive(f *Frame, isCommand bool) {
	switch {
	case l.isUp() && !isWellFormed(f, isCommand):
		l.establish() // Q.921 5.8.5
	case f.Kind == UI:
		l.upper.Message(l.name(), f.Info)
	case f.Kind.isUnnumbered():
		l.receiveUnnumbered(f, isCommand)
	case l.isUp() && f.Kind == I:
		l.receiveInformation(f)
	case l.isUp():
		l.receiveSupervisory(f, isCommand)
	case l.state == teiAssigned && isCommand && f.PF:
		l.sendControl(DM, response, true) // tells a peer that polls that the link is down
	}
}

func isWellFormed(f *Frame, isCommand bool) bool {
	switch f.Kind {
	case I:
		return isCommand && len(f.Info) <= MaxMessage
	case RR, RNR, REJ, SABME, DISC, UA, DM:
		return len(f.Info) == 0
	default:
		return f.Kind.IsKnown()
	}
}

func (l *link) receiveUnnumbered(f *Frame, isCommand bool) {
	switch awaiting := l.state == awaitingEstablishment; {
	case f.Kind == SABME && isCommand:
		l.sendControl(UA, response, f.PF)
		if !awaiting { // when two SABMEs collide, each end waits for its own UA (Q.921 5.5.5.1)
			wasUp := l.isUp()
			l.dropIfUnacknowledged()
			l.enterEstablished(wasUp)
		}
	case f.Kind == DISC && isCommand && l.isUp():
		l.sendControl(UA, response, f.PF)
		l.release(teiAssigned)
	case f.Kind == DISC && isCommand:
		l.sendControl(DM, response, f.PF)
	case isCommand:
	case f.Kind == UA && awaiting && f.PF:
		l.enterEstablished(l.wasUp)
	case f.Kind == UA && l.Bus:
		l.suspectTEI(l.tei) // Q.921 appendix II: two terminals may be answering
	case f.Kind == DM && awaiting && f.PF:
		l.release(teiAssigned)
	case f.Kind == DM && !awaiting && (!f.PF || l.state == timerRecovery), f.Kind == FRMR && l.isUp():
		l.establish()
	}
}

func (l *link) startT200() {
	l.awaitsReply = true
	l.timer.Start(l.Timers.T200)
}

func (l *link) startT203() {
	l.awaitsReply = false
	l.timer.Start(l.Timers.T203)
}

func (l *link) onTimeout() {
	if l.awaitsReply {
		l.onT200()
	} else {
		l.onT203()
	}
}

func (l *link) onT200() {
	switch {
	case l.state == awaitingEstablishment && l.retries == n200:
		l.release(teiAssigned)
		if l.isTerminalOnBus() {
			l.suspectTEI(l.tei)
		}
	case l.state == awaitingEstablishment:
		l.retries++
		l.sendControl(SABME, command, true)
		l.startT200()
	case l.state == established:
		l.retries = 1
		l.poll()
	case l.retries == n200:
		l.establish()
	default:
		l.retries++
		l.poll()
	}
}

func (l *link) onT203() {
	if l.AlwaysPoll || l.upper.InUse(l.name()) {
		l.retries = 0
		l.poll()
	}
}

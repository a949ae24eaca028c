package exchange

import (
	"pinx/ie"
	"pinx/internal/network/model"
	"pinx/internal/signalling/call"
	"pinx/internal/signalling/timer"
	"pinx/numbering"
)

// Terminal is a terminal's side of incoming calls (11571 clauses 9 and 11).
type Terminal struct {
	config *model.Terminal
	queue  *timer.Queue
	spare  []*ringing
}

// NewTerminal returns a terminal that behaves as configured.
func NewTerminal(config *model.Terminal, queue *timer.Queue) *Terminal {
	return &Terminal{config: config, queue: queue}
}

// Offer implements [call.Receiver].
func (t *Terminal) Offer(setup *call.Setup, caller call.Offered) {
	msn, selected := t.config.Select(setup.Called, setup.CalledSubaddress)
	answer := t.config.Answer
	if t.config.Misbehaves != 0 {
		msn, selected, answer = t.misselect(setup)
	}
	switch {
	case !selected || answer == model.Silent:
		caller.Ignore() // to reject it could clear a call that another terminal wants
	case answer == model.Busy:
		caller.Clear(ie.Cause{Value: ie.UserBusy, Location: ie.AtUser}, nil)
	case answer == model.Rejects:
		caller.Clear(ie.Cause{Value: ie.CallRejected, Location: ie.AtUser}, nil)
	default:
		t.ring(caller, msn)
	}
}

func (t *Terminal) misselect(setup *call.Setup) (msn numbering.Number, selected bool, answer model.Answer) {
	programmed, faults := t.config.Terminal, t.config.Misbehaves
	if faults.Has(model.AnswersAnyNumber) {
		programmed.MSNs = nil
	}
	if faults.Has(model.AnswersAnySubaddress) {
		programmed.Subaddress = numbering.Subaddress{}
	}
	if msn, selected = programmed.Select(setup.Called, setup.CalledSubaddress); faults.Has(model.OmitsIdentity) {
		msn = numbering.Number{}
	}
	if faults.Has(model.Picky) && (!setup.Called.IsEmpty() || !setup.Calling.Identity.IsZero() || !setup.CalledSubaddress.IsZero()) {
		return msn, selected, model.Rejects
	}
	return msn, selected, t.config.Answer
}

func (t *Terminal) ring(caller call.Offered, msn numbering.Number) {
	var r *ringing
	if last := len(t.spare) - 1; last >= 0 {
		r, t.spare = t.spare[last], t.spare[:last]
	} else {
		r = &ringing{terminal: t}
		r.pickUp.Init(t.queue, r.act)
	}
	r.caller, r.answered = caller, false
	r.identity = call.Identification{Identity: numbering.Identity{Number: msn}, Subaddress: t.config.Subaddress}
	if t.config.Restrict {
		r.identity.Presentation = numbering.Restricted
	}
	caller.Attach(r)
	caller.Alerting(nil)
	if t.config.Answer == model.Answers {
		r.pickUp.Start(t.config.AnswerAfter)
	}
}

// ringing is an incoming call at a terminal.
type ringing struct {
	call.Deaf
	terminal *Terminal
	caller   call.Leg
	identity call.Identification
	answered bool
	pickUp   timer.Timer // and later, to hang up
}

func (r *ringing) act() {
	if r.answered {
		cause := ie.Cause{Value: ie.NormalClearing, Location: ie.AtUser}
		r.caller.Clear(cause, nil)
		r.Clear(cause, nil)
		return
	}
	if r.answered = true; r.terminal.config.HangUpAfter > 0 {
		r.pickUp.Start(r.terminal.config.HangUpAfter)
	}
	r.caller.Connect(&r.identity, nil)
}

func (r *ringing) Clear(ie.Cause, call.Carried) {
	r.pickUp.Stop()
	r.terminal.spare = append(r.terminal.spare, r)
}

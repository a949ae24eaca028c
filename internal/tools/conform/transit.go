package conform

import (
	"fmt"

	"pinx/internal/network/model"
	"pinx/numbering"
)

// A turnabout is a kind of call that the subject is to send back over the link that it came by.
type turnabout struct {
	link           model.Port
	public, routed bool
}

// turnsBack reports whether the subject sends a call between two parties back over their one Q link.
//
// The topology may leave it no other way, but no standard requires it and many a PBX bars it.
// So real equipment is first tried with an ordinary call, and is not judged by what it bars.
func (t *trial) turnsBack(from, to *party) bool {
	hasRoom := from.played && from.port.Point == model.Q && !isForeign(from) && len(from.port.Channels) > 1
	if !hasRoom || from.port != to.port || from.number == to.number && !to.routed {
		return false
	}
	if !t.subject.isExternal() {
		return true
	}
	kind := turnabout{to.port, isPublic(to), to.routed}
	barred, tried := t.turnabouts[kind]
	if !tried {
		called, _ := usualNumber(from, to)
		barred = t.tryTurnabout(from, to, called)
		// It may be only the form that is refused, and that is for the tests to find.
		if plain, ok := firstOf(form.dials, from, to, keypadForms); ok && barred != "" && plain != called && t.tryTurnabout(from, to, plain) == "" {
			barred = ""
		}
		if t.lost == "" && t.ctx.Err() == nil {
			t.turnabouts[kind] = barred
		}
	}
	if barred != "" && (t.barred == "" || to.routed) {
		t.barred, t.barredByRoute = barred, to.routed
	}
	return barred == ""
}

// tryTurnabout returns why a call did not come back, or "". The call is no part of the test's evidence.
func (t *trial) tryTurnabout(from, to *party, called numbering.Number) (barred string) {
	result := t.result
	t.result = &Result{Purpose: result.Purpose}
	defer func() {
		t.tidy()
		t.result, t.started = result, t.Queue.Now()
	}()
	f, numbers := t.prepare(from, to)
	if numbers.Called = called; !f.place(numbers) {
		return fmt.Sprintf("a call to %s was not routed back over %s: %s", numbers.Called, to.port, f.fate())
	}
	return ""
}

// lack ends a test for which there are no parties. If the topology states a route back that the subject does not take, that is a doubt.
func (t *trial) lack(what string) {
	switch {
	case t.barredByRoute:
		t.conclude(Inconclusive, "%s", t.barred)
	case t.barred != "":
		what += "; " + t.barred
	}
	t.need(false, what)
}

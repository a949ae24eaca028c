package conform

import (
	"fmt"

	"pinx/internal/network/model"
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
		if fate := t.tryCall(from, to); fate != "" {
			barred = fmt.Sprintf("a call to %s was not routed back over %s: %s", to.number, to.port, fate)
		}
		t.started = t.Queue.Now()
		if t.lost == "" && t.ctx.Err() == nil {
			t.turnabouts[kind] = barred
		}
	}
	if barred != "" && (t.barred == "" || to.routed) {
		t.barred, t.barredByRoute = barred, to.routed
	}
	return barred == ""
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

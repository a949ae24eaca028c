package plan

import (
	"slices"

	"pinx/ie"
	"pinx/internal/network/model"
	"pinx/internal/network/routing"
	"pinx/internal/signalling/call"
	"pinx/internal/world/exchange"
	"pinx/numbering"
)

// mostSteps bounds the search among alternatives for one call.
const mostSteps = 4096

// A way is where a called number leads from one node on. Ways to one number share their ends.
type way struct {
	in, out model.Port       // out is unset if the node refuses the call
	sent    numbering.Number // on out
	route   *model.Route     // that chose out, if one did
	next    *way
	last    *way

	cause     ie.CauseValue // of the whole way's failure; 0 if it arrives
	refusal   routing.Rule
	circle    bool // it comes back to where it has been
	irregular bool // somewhere a rewrite rule or a fault could make one number of another
	leaves    bool // somewhere a PINX sends it to the public network
	transit   bool // and that after it came from there
}

type arrival struct {
	end      *model.End
	called   numbering.Number
	transits ie.TransitCounter
}

// A walker follows numbers through a network. It is for one goroutine.
type walker struct {
	*survey
	down *model.Interface // is out of order, if set

	known map[arrival]*way // the ways found so far, if they are to be reused
	alike struct {         // the last answer of isAlikeThroughout
		numbering.Range
		so bool
	}
	passed  []arrival
	steps   int
	watched bool // each step is recorded below
	seen    []sighting
	reasons routing.Reasons
}

func (w *walker) why() *routing.Reasons {
	if w.watched {
		return &w.reasons
	}
	return nil
}

// watch records the steps of whatever follow does, and returns them.
func (w *walker) watch(follow func()) ([]sighting, routing.Reasons) {
	known := w.known
	w.watched, w.known, w.seen, w.reasons = true, nil, nil, nil
	follow()
	w.watched, w.known = false, known
	return w.seen, w.reasons
}

// dial follows a number that is dialled en bloc at an access.
func (w *walker) dial(from model.Port, called numbering.Number) *way {
	w.steps, w.passed = 0, w.passed[:0]
	return w.from(from, called, 0)
}

func (w *walker) from(in model.Port, called numbering.Number, transits ie.TransitCounter) *way {
	here := arrival{in.End, called, transits}
	if known := w.known[here]; known != nil {
		return known
	}
	if w.steps++; w.steps > mostSteps || slices.ContainsFunc(w.passed, func(a arrival) bool { return a.end == in.End && a.called == called }) {
		circle := &way{in: in, cause: ie.RoutingError, refusal: routing.Looping, circle: true}
		circle.last = circle
		return circle
	}
	w.passed = append(w.passed, here)
	found := w.choose(in, &call.Numbers{Called: called, Transits: transits, Complete: true})
	w.passed = w.passed[:len(w.passed)-1]
	if w.known != nil && in.Point != model.S && !found.circle {
		w.known[here] = found
	}
	return found
}

// choose tries each of a node's ways in turn, as an exchange does.
func (w *walker) choose(in model.Port, request *call.Numbers) *way {
	irregular := in.Node.Misbehaves != 0
	for attempt := 0; ; attempt++ {
		var d routing.Decision
		before := len(w.reasons)
		if routing.Select(w.Network, in, request, attempt, w.why(), &d); w.watched {
			w.seen = sight(w.seen, in.End, request.Called, w.reasons[before:])
		}
		found := &way{in: in, cause: d.Cause, refusal: d.Refusal, route: d.Route}
		if found.last = found; d.Verdict == routing.Forward {
			found.out, found.sent = d.Egress, d.Numbers.Called
			w.extend(found, d.Numbers.Transits)
		}
		irregular = irregular || found.irregular
		if found.irregular = irregular; found.cause == 0 || attempt+1 >= d.Choices || !exchange.TriesNext(d.Hunt, found.cause) {
			return found
		}
	}
}

func (w *walker) extend(found *way, transits ie.TransitCounter) {
	out := found.out
	switch {
	case out.Interface == w.down:
		found.cause = ie.TemporaryFailure
	case out.Far != nil:
		next := w.from(model.Port{End: out.Far}, found.sent, transits)
		found.next, found.last, found.cause, found.refusal = next, next.last, next.cause, next.refusal
		found.circle, found.irregular, found.leaves, found.transit = next.circle, next.irregular, next.leaves, next.transit
	}
	pinx := found.in.Node.Kind == model.PINX
	found.irregular = found.irregular || len(out.Rewrites) > 0
	found.leaves = found.leaves || pinx && out.Point == model.T
	found.transit = found.transit || pinx && found.in.Point == model.T && found.leaves
}

// arrivesAt reports whether the way ends at the first of some users.
func (y *way) arrivesAt(u *Users) bool {
	return y.cause == 0 && slices.Contains(u.Ends, y.last.out.End) && y.last.out.Member == u.member
}

// nodes returns the names of the nodes on the way.
func (y *way) nodes() (names []string) {
	for ; y != nil; y = y.next {
		if names = append(names, y.in.Node.Name); y.out.End != nil && y.out.Node != y.in.Node {
			names = append(names, y.out.Node.Name)
		}
	}
	return names
}

// carry takes a caller's identity along a way, from its access on, and returns what the last node
// sends. It shows each step to visit, which may end the carrying by returning false.
func (w *walker) carry(y *way, from model.Port, id numbering.Identity, visit func(*way, *numbering.Identity) bool) numbering.Identity {
	carried := call.Identification{Identity: id}
	for in := from; y != nil && y.out.End != nil; y, in = y.next, (model.Port{End: y.out.Far}) {
		if w.identify(model.Calling, in, y.out, &carried); visit != nil && !visit(y, &carried.Identity) {
			break
		}
	}
	return carried.Identity
}

// answer takes the connected user's identity back along a way that arrives.
func (w *walker) answer(y *way, id numbering.Identity) numbering.Identity {
	if y.next != nil {
		id = w.answer(y.next, id)
	}
	carried := call.Identification{Identity: id}
	w.identify(model.Connected, y.out, y.in, &carried)
	return carried.Identity
}

func (w *walker) identify(role model.Role, in, out model.Port, id *call.Identification) {
	before, received := len(w.reasons), *id
	if routing.Identify(w.Network, role, in, out, &received, w.why(), id); w.watched {
		w.seen = sight(w.seen, in.End, received.Number, w.reasons[before:])
	}
}

// step cuts some users into runs that fare alike, by following the first of each run. Follow must use this walker.
func (w *walker) step(u Users, follow func(*Users), fared func(*Users, routing.Reasons)) {
	for i := uint64(0); i < u.Count; {
		run := u.Slice(i, u.Count-i)
		var next []sighting
		if run.Count > 1 {
			second := run.Slice(1, 1)
			next, _ = w.watch(func() { follow(&second) })
		}
		these, reasons := w.watch(func() { follow(&run) })
		run.Count = min(run.Count, w.roomOf(these, next))
		fared(&run, reasons)
		i += run.Count
	}
}

package conform

import (
	"fmt"
	"slices"
	"strings"

	"pinx/internal/network/model"
	"pinx/internal/tools/operator"
	"pinx/numbering"
)

// A desk is a bench's dealings with its operator.
type desk struct {
	operator.Operator
	open    bool  // the tests that need nobody are over, so requests may be made
	stopped error // why no more can be

	lacks []lack
	rang  map[ring]bool    // what the operator has heard, and need not be asked again
	works map[display]bool // it has shown a number
	last  *sharedCall

	visit
}

// A visit is what one attempt at a test has had to do with the operator.
type visit struct {
	place    string // of the test among those that need the operator
	detour   detour
	wanted   errand               // by a test that is put off
	ruledOut map[phoneKind]string // and why; it is kept from one attempt to the next
	asked    bool
	pending  chan answer // to the request that is out
	offHook  []*operator.Request
	calls    []*sharedCall
}

// A detour is why an attempt at a test was cut short.
type detour uint8

const (
	none detour = iota
	putOff
	again
	back
)

// A phoneKind sorts phones by what they are likely to manage: one on an access with MSNs is an ISDN terminal.
type phoneKind struct{ msn bool }

func kindOf(port model.Port) phoneKind { return phoneKind{len(port.Access.MSNs) > 0} }

// A lack is a request that a kind of phone cannot meet.
type lack struct {
	kind   phoneKind
	action operator.Action
	means  operator.Means
}

// covers reports whether a request asks for at least as much.
func (l lack) covers(kind phoneKind, r *operator.Request) bool {
	return l.kind == kind && r.Needs()&l.means == l.means && (l.means != 0 || l.action == r.Action)
}

type answer struct {
	operator.Reply
	err error
}

// requestFor starts a request about the phone on an access.
func (t *trial) requestFor(port model.Port, action operator.Action) *operator.Request {
	return &operator.Request{Test: t.result.ID, Action: action, User: port.String(), Phone: extension(port)}
}

// extension is the number that the users of an access know it by.
func extension(port model.Port) string { return localIn(port.Access.Region, port.Number()) }

func localIn(region *numbering.Region, n numbering.Number) string {
	if n.NPI != numbering.Private {
		return n.String()
	}
	local, _ := region.Shorten(n)
	return local.Digits.String()
}

func (t *trial) turn(d detour) {
	t.desk.detour = d
	t.conclude(Inconclusive, "the test was not finished")
}

// requireOperator puts the test off until the operator is there.
func (t *trial) requireOperator(wanted errand) {
	if !t.desk.open {
		t.desk.wanted = wanted
		t.turn(putOff)
	}
}

// requireMeans starts the test again with another kind of phone, if this one is known not to manage a request.
func (t *trial) requireMeans(port model.Port, r *operator.Request) {
	kind := kindOf(port)
	if i := slices.IndexFunc(t.desk.lacks, func(l lack) bool { return l.covers(kind, r) }); i >= 0 {
		t.desk.ruledOut[kind] = fmt.Sprintf("it needs a phone that can %s", t.desk.lacks[i].means)
		if t.desk.lacks[i].means == 0 {
			t.desk.ruledOut[kind] = fmt.Sprintf("it needs an operator who can meet %q", r.Text())
		}
		t.turn(again)
	}
}

// post makes a request, and does not wait: the links must be served while the operator is at work.
func (b *bench) post(r *operator.Request) {
	pending := make(chan answer, 1)
	b.desk.pending, b.desk.asked = pending, true
	go func() {
		reply, err := b.desk.Ask(b.ctx, r)
		pending <- answer{reply, err}
		b.Wake()
	}()
}

func (d *desk) hasReply() bool { return len(d.pending) > 0 }

// collect waits for the reply to the request that is out.
func (b *bench) collect() operator.Reply {
	b.Run(b.ctx, model.Forever, b.desk.hasReply)
	a := <-b.desk.pending
	if b.desk.pending = nil; a.err != nil {
		b.desk.stopped = a.err
	}
	return a.Reply
}

// put is post within a test.
func (t *trial) put(port model.Port, r *operator.Request) {
	t.requireOperator(errand{needs: r.Needs(), phone: r.Phone})
	t.requireMeans(port, r)
	if !t.desk.asked {
		t.announce()
	}
	if t.result.Operator = true; !r.IsQuestion() {
		t.result.Sent = append(t.result.Sent, byOperator+r.Text())
	}
	t.post(r)
}

// take is collect within a test. It returns only if the request was met.
func (t *trial) take(port model.Port, r *operator.Request) operator.Reply {
	reply := t.collect()
	if takesLine := r.Action == operator.Dial || r.Action == operator.Answer; takesLine && reply.Outcome != operator.Cannot {
		hangUp := t.requestFor(port, operator.HangUp)
		hangUp.Own = r.Own
		t.desk.offHook = append(t.desk.offHook, hangUp)
	}
	switch {
	case t.desk.stopped != nil, reply.Outcome == operator.Repeat:
		t.turn(again)
	case reply.Outcome == operator.Back:
		t.turn(back)
	case reply.Outcome == operator.Skip && reply.Why != "":
		t.conclude(Inconclusive, "the operator skipped it: %.200s", reply.Why)
	case reply.Outcome == operator.Skip:
		t.conclude(Inconclusive, "the operator skipped it")
	case reply.Outcome == operator.Cannot:
		t.desk.lacks = append(t.desk.lacks, lack{kindOf(port), r.Action, r.Needs()})
		t.requireMeans(port, r)
	}
	if r.IsQuestion() {
		t.result.Came = append(t.result.Came, byOperator+r.Text()+" "+reply.Words(r))
	}
	return reply
}

func (t *trial) ask(port model.Port, r *operator.Request) operator.Reply {
	t.put(port, r)
	return t.take(port, r)
}

// hangUp has the phones put down after a test. Even now the operator may ask for the test again.
func (b *bench) hangUp() {
	d := b.desk
	if d.pending != nil {
		b.collect()
	}
	offHook := d.offHook
	d.offHook = nil
	for _, r := range offHook {
		if d.stopped != nil {
			return
		}
		switch b.post(r); b.collect().Outcome {
		case operator.Repeat:
			d.detour = again
		case operator.Back:
			d.detour = back
		default:
		}
	}
}

// byOperator starts the lines of evidence that are the operator's.
const byOperator = "operator: "

// OperatorLines returns what the operator was asked to do, and then what they reported.
func (r *Result) OperatorLines() (lines []string) {
	for _, line := range slices.Concat(r.Sent, r.Came) {
		if said, is := strings.CutPrefix(line, byOperator); is {
			lines = append(lines, said)
		}
	}
	return lines
}

package conform

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"pinx/internal/tools/operator"
	"pinx/internal/wording/style"
	"pinx/internal/world/live"
)

// An errand is a test that needs the operator.
type errand struct {
	test int // its place among the purposes

	needs       operator.Means
	phone, call string
	lacksBefore int // how many lacks were known when it last started
	asked       bool
}

// compareErrands puts plain calls first, then keeps to one phone, and puts together the tests that one call will do for.
func compareErrands(a, b errand) int {
	return cmp.Or(cmp.Compare(a.needs, b.needs), cmp.Compare(a.phone, b.phone), cmp.Compare(a.call, b.call))
}

// An attendedRun is a run with an operator. The tests that need nobody come first.
type attendedRun struct {
	*bench
	purposes []*Purpose
	results  []*Result
	errands  []errand
	options  Options
}

// runAttended gives every purpose a result, even if it is stopped.
func runAttended(b *bench, purposes []*Purpose, options Options) []*Result {
	b.desk = &desk{Operator: options.Operator, rang: map[ring]bool{}, works: map[display]bool{}}
	run := &attendedRun{bench: b, purposes: purposes, results: make([]*Result, len(purposes)), options: options}
	b.desk.Tell("First come the tests that need nobody. Phones may ring; leave them.")
	for i := 0; i < len(purposes) && run.canGoOn(); i++ {
		if run.attempt(i); b.desk.detour == putOff {
			b.desk.wanted.test = i
			run.errands = append(run.errands, b.desk.wanted)
		}
	}
	slices.SortStableFunc(run.errands, compareErrands)
	if len(run.errands) > 0 && run.canGoOn() {
		b.desk.open = true
		b.desk.Tell(fmt.Sprintf("That leaves %s for you. Some share a call.", style.Count(len(run.errands), "test")))
		run.runErrands()
	}
	for i, p := range purposes {
		if run.results[i] == nil && !run.canGoOn() {
			run.results[i] = &Result{Purpose: p, Subject: b.subject.String(), Verdict: Inconclusive, Why: b.desk.stopped.Error(), NotRun: true}
		}
	}
	return run.results
}

// canGoOn gives a link that is down the time to return, since the rest of the run would be of no use without it.
func (run *attendedRun) canGoOn() bool {
	d := run.desk
	if d.stopped == nil && !run.await(cmp.Or(run.options.Wait, live.UsualWait), func() bool { return len(run.down) == 0 }) {
		d.stopped = errors.New("a link went down, and stayed down")
	}
	if run.ctx.Err() != nil {
		d.stopped = errors.New("it was interrupted")
	}
	return d.stopped == nil
}

// attempt runs a test until it has a result, is put off, or is left for the one before. It reports whether the operator was asked.
func (run *attendedRun) attempt(i int) (asked bool) {
	d, ruledOut := run.desk, map[phoneKind]string{}
	for run.results[i] = nil; ; d.last = nil {
		d.visit = visit{ruledOut: ruledOut, place: d.place}
		result := run.try(run.purposes[i])
		if run.ctx.Err() == nil && d.stopped == nil && d.detour == none {
			run.settle(i, result)
		}
		run.hangUp()
		if asked = asked || d.asked; d.detour != none {
			run.results[i] = nil
		}
		if d.asked && d.detour != none {
			clear(d.rang)
		}
		if d.detour != again || !run.canGoOn() {
			return asked
		}
	}
}

// settle keeps a result, and the call behind it for the next test to share.
func (run *attendedRun) settle(i int, result *Result) {
	d := run.desk
	if run.results[i] = result; result.Verdict == NotApplicable {
		result.Why = cmp.Or(d.ruledOut[phoneKind{msn: false}], d.ruledOut[phoneKind{msn: true}], result.Why)
	}
	if result.Verdict == Inconclusive || result.Verdict == NotApplicable {
		result.Operator = false
	}
	if result.Verdict == Pass && len(d.calls) == 1 { // a failure is worth a second call
		d.last = d.calls[0]
	}
	if run.options.Progress != nil {
		run.options.Progress()
	}
	if result.SameCallAs != "" {
		d.Tell(fmt.Sprintf("  %s, by the same call: %s", result.ID, result.Verdict))
	} else if d.asked {
		d.Tell("  " + string(result.Verdict) + map[bool]string{true: ": " + result.Why}[result.Why != ""])
	}
}

func (run *attendedRun) runErrands() {
	d := run.desk
	for at := 0; run.canGoOn(); {
		if at == len(run.errands) {
			run.post(&operator.Request{Action: operator.Finish})
			if outcome := run.collect().Outcome; outcome != operator.Back && outcome != operator.Repeat {
				return
			}
			at = run.stepBack(at)
			continue
		}
		e := &run.errands[at]
		d.place, e.lacksBefore = fmt.Sprintf("%d/%d", at+1, len(run.errands)), len(d.lacks)
		if e.asked = run.attempt(e.test); d.detour == back {
			at = run.stepBack(at)
		} else {
			at++
		}
	}
}

// stepBack returns the last errand that the operator had a part in, and forgets what has been learnt since it began.
func (run *attendedRun) stepBack(from int) int {
	to := max(from-1, 0)
	for to > 0 && !run.errands[to].asked {
		to--
	}
	for _, e := range run.errands[to:from] {
		run.results[e.test] = nil
	}
	d := run.desk
	d.lacks, d.last = d.lacks[:run.errands[to].lacksBefore], nil
	clear(d.rang)
	clear(d.works)
	return to
}

func (t *trial) announce() {
	t.desk.Tell(fmt.Sprintf("[%s] %s: %s", t.desk.place, t.result.ID, t.result.Text))
}

package plan

import (
	"strings"

	"pinx/internal/network/model"
	"pinx/internal/wording/msgtext"
	"pinx/numbering"
)

// A differ compares the calls to one run of numbers.
type differ struct {
	changes
	walkers [2]*walker
	observe func(from *Users, dialled numbering.Range)
}

func newDiffer(surveys [2]*survey, options Options) *differ {
	d := &differ{changes: changes{}, observe: options.observeChange}
	for side, s := range surveys {
		d.walkers[side] = &walker{survey: s, known: map[arrival]*way{}}
	}
	return d
}

// A fate is what becomes of a dialled number in one plan, whoever of the callers dials it.
type fate struct {
	way       *way
	connected numbering.Identity
}

func (d *differ) follow(side int, from *Users, dialled numbering.Number) (f fate) {
	w := d.walkers[side]
	if f.way = w.dial(from.Port(), dialled); f.way.cause == 0 {
		var says numbering.Identity
		for _, t := range f.way.last.out.Access.Terminals { // the first that takes the call
			if msn, selected := t.Select(f.way.last.sent, t.Subaddress); selected {
				says.Number = msn
				break
			}
		}
		f.connected = w.answer(f.way, says)
	}
	return f
}

func (d *differ) compareCalls(callers []pair, side int, to Users) {
	network := d.walkers[side].Network
	names := to.names(network)
	for _, from := range callers {
		if from[side].Node.Kind != model.PINX && to.Node.Kind != model.PINX {
			continue
		}
		for i := range names {
			for f := range forms {
				if dialled, ok := f.dial(from[side].Access, &names[i]); ok {
					d.compareRuns(from, side, to, dialled)
				}
			}
		}
	}
}

// compareCodes compares what is dialled and is nobody's number: each short number, and each service code before the caller's own number.
func (d *differ) compareCodes(callers []pair, side int) {
	for _, from := range callers {
		pisn := from[side].Node.PISN
		if pisn == nil {
			continue
		}
		for _, short := range pisn.ShortList {
			one := numbering.Range{First: short.Dialled, Count: 1}
			d.compare(from, &Users{Range: one, Name: short.Dialled.String(), Line: short.Line}, one, d.followBoth(from, short.Dialled))
		}
		own, _ := Usual(d.walkers[side].Network, from[side].Access, &from[side])
		for _, code := range [...]numbering.Digits{pisn.RestrictCode, pisn.PresentCode} {
			dialled := numbering.Number{Digits: code.Concat(own.Digits)}
			if code.Len() == 0 || own.NPI != numbering.UnknownPlan || d.follow(1-side, &from[1-side], own).way.cause != 0 {
				continue
			}
			if fates := d.followBoth(from, dialled); fates[0].way.cause != fates[1].way.cause {
				to := Users{Range: numbering.Range{First: numbering.Number{Digits: code}, Count: 1}}
				d.enter(changeKey{Outcome, code.String(), ""}, [2]string{fates[0].outcome(), fates[1].outcome()}, &from[0], &to, dialled, pisn.Line)
			}
		}
	}
}

func (d *differ) followBoth(from pair, dialled numbering.Number) [2]fate {
	return [2]fate{d.follow(0, &from[0], dialled), d.follow(1, &from[1], dialled)}
}

// compareRuns compares the calls to a range of dialled numbers, which the other plan may cut anywhere.
func (d *differ) compareRuns(from pair, side int, to Users, first numbering.Number) {
	for i := uint64(0); i < to.Count; {
		run := to.Slice(i, to.Count-i)
		dialled := numbering.Range{First: nth(first, i), Count: run.Count}
		fates := d.followBoth(from, dialled.First)
		if run.Count > 1 && (fates[side].way.irregular || !d.isAlikeThroughout(1-side, &run, fates[1-side].way)) {
			run.Count = min(run.Count, d.roomOfFates(from, dialled))
		}
		dialled.Count = run.Count
		d.compare(from, &run, dialled, fates)
		i += run.Count
	}
}

// nth counts on from a number, even a binary one.
func nth(first numbering.Number, i uint64) numbering.Number {
	ia5, _ := first.ToIA5()
	n, _ := numbering.Range{First: ia5, Count: i + 1}.At(i)
	if first.NPI == numbering.Binary {
		n, _ = n.ToBinary()
	}
	return n
}

// isAlikeThroughout is the quick way to know that a plan treats a run alike: the call is regular, and the run is one piece there.
func (d *differ) isAlikeThroughout(side int, run *Users, y *way) bool {
	if y.irregular || y.cause != 0 || y.last.out.Number() != run.First {
		return false
	}
	w := d.walkers[side]
	if w.alike.Range != run.Range {
		same, found := namesake(run, w.survey)
		w.alike.Range, w.alike.so = run.Range, found && same.First == run.First && same.Count >= run.Count && firstPiece(w.survey, same.Slice(0, run.Count)) == run.Count
	}
	return w.alike.so
}

func (d *differ) roomOfFates(from pair, dialled numbering.Range) uint64 {
	room := dialled.Count
	var fates [2][2]fate // by side, for the first number and the second
	for side, w := range d.walkers {
		var seen [2][]sighting
		for i := range seen {
			seen[i], _ = w.watch(func() { fates[side][i] = d.follow(side, &from[side], nth(dialled.First, uint64(i))) })
		}
		room = min(room, w.roomOf(seen[0], seen[1]))
	}
	return untilEqual(room, [2][2]numbering.Number{
		{fates[0][0].connected.Number, fates[0][1].connected.Number}, {fates[1][0].connected.Number, fates[1][1].connected.Number},
	})
}

// untilEqual shortens a run in which one plan shows a fixed number and the other
// counts on, so that the one place where the two agree is a run by itself.
func untilEqual(room uint64, shown [2][2]numbering.Number) uint64 {
	for side, fixed := range shown {
		if moving := shown[1-side]; fixed[0] == fixed[1] && moving[0] != moving[1] {
			if i, within := (numbering.Range{First: moving[0], Count: room}).Index(fixed[0]); within {
				return max(i, 1)
			}
		}
	}
	return room
}

func (f *fate) outcome() string {
	if f.way.cause == 0 {
		return reaches + f.way.last.out.String()
	}
	return msgtext.Cause(f.way.cause)
}

// kind is the outcome without what counts on from one number to the next.
func (f *fate) kind() string {
	if f.way.cause == 0 {
		return f.way.last.out.Name
	}
	return f.outcome()
}

// differs returns the first aspect of the called side that has changed, with its two values.
func differs(a, b *fate) (Aspect, [2]string) {
	x, y := a.way, b.way
	switch {
	case x.cause != y.cause || x.cause == 0 && !isSamePort(x.last.out, y.last.out):
		return Outcome, [2]string{a.outcome(), b.outcome()}
	case x.cause != 0:
	case !isSameRoute(x, y):
		return Route, [2]string{strings.Join(x.nodes(), " > "), strings.Join(y.nodes(), " > ")}
	case x.last.sent != y.last.sent:
		return Called, [2]string{numbering.Identity{Number: x.last.sent}.String(), numbering.Identity{Number: y.last.sent}.String()}
	case !isSameShown(a.connected, b.connected):
		return Connected, [2]string{a.connected.String(), b.connected.String()}
	}
	return "", [2]string{}
}

func isSameShown(a, b numbering.Identity) bool {
	return a.Number == b.Number && a.Presentation == b.Presentation
}

func isSamePort(a, b model.Port) bool {
	return a.Name == b.Name && (!a.Access.IsRange && !b.Access.IsRange || a.Number() == b.Number() && a.Access.Region.String() == b.Access.Region.String() || a.String() == b.String())
}

func isSameRoute(x, y *way) bool {
	for ; x != nil && y != nil; x, y = x.next, y.next {
		if x.in.Node.Name != y.in.Node.Name || x.out.Node.Name != y.out.Node.Name {
			return false
		}
	}
	return x == nil && y == nil
}

func (d *differ) compare(from pair, to *Users, dialled numbering.Range, fates [2]fate) {
	if aspect, values := differs(&fates[0], &fates[1]); aspect != "" {
		owner := to.Name
		if aspect == Outcome && fates[0].way.cause == 0 && fates[1].way.cause == 0 {
			owner = "" // each plan has its own name for the number's owner
		}
		d.report(changeKey{aspect, owner, fates[0].kind() + "\x00" + fates[1].kind()}, values, &from[0], to, dialled, to.Line)
		return
	}
	for i := uint64(0); i < from[0].Count && fates[0].way.cause == 0; {
		run := pair{from[0].Slice(i, from[0].Count-i), from[1].Slice(i, from[0].Count-i)}
		shown, room := d.showCallers(run, fates)
		if run[0].Count = room; !isSameShown(shown[0], shown[1]) {
			d.report(changeKey{Calling, from[0].Name, ""}, [2]string{shown[0].String(), shown[1].String()}, &run[0], to, dialled, from[0].Line)
		}
		i += room
	}
}

// showCallers returns the first caller's number as each plan shows it, and how many callers fare the same.
func (d *differ) showCallers(run pair, fates [2]fate) (shown [2]numbering.Identity, room uint64) {
	var numbers [2][2]numbering.Number
	room = run[0].Count
	for side, w := range d.walkers {
		var seen [2][]sighting
		for i := range min(2, run[0].Count) {
			caller := run[side].Slice(i, 1)
			follow := func() {
				id := w.carry(fates[side].way, caller.Port(), numbering.Identity{Number: run[0].claim()}, nil)
				if numbers[side][i] = id.Number; i == 0 {
					shown[side] = id
				}
			}
			if fates[side].way.irregular {
				seen[i], _ = w.watch(follow)
			} else {
				follow()
			}
		}
		room = min(room, w.roomOf(seen[0], seen[1]))
	}
	return shown, untilEqual(room, numbers)
}

func (d *differ) report(key changeKey, values [2]string, from, to *Users, dialled numbering.Range, line model.Line) {
	if d.observe != nil {
		d.observe(from, dialled)
	}
	d.enter(key, values, from, to, dialled.First, line)
}

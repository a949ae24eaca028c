package plan

import (
	"context"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"pinx/internal/network/model"
	"pinx/internal/network/permit"
	"pinx/internal/network/routing"
	"pinx/numbering"
)

// Options adjust a check or a comparison.
type Options struct {
	LinkLoss bool // also find whom the loss of each single link cuts off
	// Progress, if set, is told the number of steps, and returns what is called after each, from any goroutine.
	Progress func(steps int) func()

	// For tests, which need each trouble and each change before it is merged with others.
	observe       func(*trouble)
	observeChange func(from *Users, dialled numbering.Range)
}

// inParallel does some steps on all cores, and returns their results in order.
func inParallel[T any](ctx context.Context, steps int, options Options, do func(step int) T) ([]T, error) {
	stepped := func() {}
	if options.Progress != nil {
		stepped = options.Progress(steps)
	}
	results := make([]T, steps)
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := 0; i < steps && ctx.Err() == nil; i++ {
		group.Go(func() error {
			results[i] = do(i)
			stepped()
			return nil
		})
	}
	_ = group.Wait() // no step fails
	return results, ctx.Err()
}

// An audit is a check in progress. Its fields are not changed once it has begun.
type audit struct {
	*survey
	Options
	callers []*class
	called  []*class
	islands map[*model.Node][]*model.Node // the PINXs that each is joined to, itself included
}

// Check follows every caller to every number in every form, and returns what goes wrong.
func Check(ctx context.Context, network *model.Network, options Options) (*Report, error) {
	a := &audit{survey: newSurvey(network), Options: options, islands: map[*model.Node][]*model.Node{}}
	a.called = a.classes(AllUsers(network))
	// Subscribers come first, since a call with one of them is the plainest example of trouble at T.
	rank := map[model.Kind]int{model.Public: -1}
	slices.SortStableFunc(a.called, func(x, y *class) int { return rank[x.Node.Kind] - rank[y.Node.Kind] })
	a.callers = slices.DeleteFunc(slices.Clone(a.called), func(c *class) bool { return c.Access == nil })
	a.called = append(a.called, a.classes(a.unowned)...)
	for _, node := range network.Nodes {
		if node.Kind == model.PINX && a.islands[node] == nil {
			island, _ := model.Spread(node)
			for _, member := range island {
				a.islands[member] = island
			}
		}
	}
	parts, err := inParallel(ctx, len(a.called), options, func(i int) *ledger {
		c := &checker{audit: a, walker: &walker{survey: a.survey, known: map[arrival]*way{}}, ledger: newLedger()}
		for _, from := range a.callers {
			c.checkPair(from, a.called[i])
		}
		return c.ledger
	})
	if err != nil {
		return nil, err
	}
	all := newLedger()
	for _, part := range parts {
		all.merge(part)
	}
	a.checkTables(all)
	return all.report(network.File), nil
}

// unowned yields the numbers that nobody has and that calls may yet be sent on for: the gaps in
// DDI ranges, one number under each route, and one in each country without subscribers.
func (a *audit) unowned(yield func(Users) bool) {
	probe := func(node *model.Node, p numbering.Number, line model.Line) bool {
		const filler = "5550100999"
		room := max(0, numbering.MaxDigits-1-p.Digits.Len())
		p.Digits = p.Digits.Concat(numbering.DigitsOf(filler[:min(room, len(filler))]))
		return yield(Users{Range: numbering.Range{First: p, Count: 1}, Line: line, Node: node, Region: lowestHolding(node.Region, p)})
	}
	for _, node := range a.Nodes {
		for _, route := range node.RouteList {
			if !probe(node, route.Prefix, route.Line) {
				return
			}
		}
		if node.Kind == model.Public && len(node.Accesses) == 0 && !probe(node, numbering.Number{NPI: numbering.E164, TON: numbering.International, Digits: node.Locale.Country}, node.Line) {
			return
		}
	}
	for _, link := range a.Links {
		for _, ddi := range link.DDI {
			directory := &link.Ends[1].Node.PISN.Directory
			for i := uint64(0); i < ddi.Count; {
				private, _ := ddi.Primaries().At(i)
				room := min(ddi.Count-i, directory.Room(private))
				all := Users{Range: ddi.Others(), Name: link.Name, Line: ddi.Line, Node: link.Ends[0].Node}
				if !directory.Find(private).Found && !yield(all.Slice(i, room)) {
					return
				}
				i += room
			}
		}
	}
}

func lowestHolding(region *numbering.Region, n numbering.Number) *numbering.Region {
	for ; n.NPI == numbering.Private; region = region.At(region.Level() + 1) {
		if _, within := region.Shorten(n); within {
			return region
		}
	}
	return nil
}

// A checker checks the calls to one class.
type checker struct {
	*audit
	*walker
	*ledger
}

// An attempt is one way in which some callers dial some numbers.
type attempt struct {
	from, to []Users
	name     int // which of the called users' names
	form     form
	dialled  numbering.Number
	way      *way
}

func (c *checker) checkPair(from, to *class) {
	if from.Node.Kind != model.PINX && to.Node.Kind != model.PINX && to.Access != nil {
		return // the public network's own affair
	}
	if isAtSeaAndRefused(to) || isAtSeaAndRefused(from) {
		return // the file says that these calls are not to go through
	}
	var last *way
	var lastSound bool
	for i := range to.names {
		for f := range forms {
			dialled, ok := f.dial(from.Access, &to.names[i])
			if !ok || isOutOfReach(&to.names[i], from.Node) {
				continue
			}
			t := attempt{from.pieces, to.pieces, i, f, dialled, c.dial(from.Port(), dialled)}
			switch y := t.way; {
			case y.irregular:
				c.checkIrregular(t)
			case lastSound && y.next != nil && y.next == last.next && y.out == last.out: // the same call, from the first node on
			default:
				last, lastSound = y, c.judge(&t, from, nil)
			}
		}
	}
}

// isOutOfReach reports whether a name is public, and a node's PISN has no trunk to try it on.
func isOutOfReach(n *name, from *model.Node) bool {
	return n.within == nil && from.Kind == model.PINX && !from.PISN.HasTrunks
}

func isAtSeaAndRefused(c *class) bool {
	if c.Node.Kind != model.MSSC {
		return false
	}
	isGroup := c.First.Digits.Drop(c.Node.Locale.Country.Len()).HasPrefix(numbering.DigitsOf("0"))
	return c.Access.Ship.IsRefused() || isGroup && c.Node.Centre.GroupCalls != model.Authorised
}

// checkIrregular follows the called users run by run, since the first does not stand for the rest.
func (c *checker) checkIrregular(whole attempt) {
	from := &whole.from[0]
	for _, piece := range whole.to {
		t := whole
		c.step(piece, func(to *Users) {
			t.dialled, t.way = numbering.Number{}, nil
			if names := to.names(c.audit.Network); t.name < len(names) {
				t.dialled, _ = t.form.dial(from.Access, &names[t.name])
			}
			t.way = c.dial(from.Port(), t.dialled)
		}, func(to *Users, reasons routing.Reasons) {
			t.to = []Users{*to}
			c.judge(&t, nil, reasons)
		})
	}
}

// judge reports what is wrong with an attempt, and whether all is well. Callers is
// nil if the way is irregular, and then the reasons are those of the called number.
func (c *checker) judge(t *attempt, callers *class, reasons routing.Reasons) (sound bool) {
	before, y, to := c.troubles, t.way, &t.to[0]
	if y.transit {
		c.add(t, c.blameTransit(y))
	}
	switch arrived := y.arrivesAt(to); {
	case y.refusal == routing.Looping:
		c.add(t, c.blameLoop(y))
	case to.Ends == nil && to.Name != "" && y.refusal == routing.Unallocated && y.last.in.Node.Kind == model.PINX:
		c.add(t, blameGap(to))
	case !arrived && to.Ends != nil:
		c.add(t, c.blameFailure(y, to, reasons))
	case !arrived && !y.leaves:
	case callers != nil:
		c.judgeIdentity(t, callers.names, nil)
	default:
		c.judgeEachCaller(*t)
	}
	if c.LinkLoss && y.arrivesAt(to) {
		c.judgeLosses(t)
	}
	return c.troubles == before
}

func (c *checker) judgeEachCaller(t attempt) {
	for _, piece := range t.from {
		c.step(piece, func(from *Users) {
			shown := c.carry(t.way, from.Port(), numbering.Identity{Number: from.claim()}, nil)
			if t.way.cause == 0 && !shown.Number.IsEmpty() {
				c.dial(t.way.last.out, shown.Number)
			}
		}, func(from *Users, reasons routing.Reasons) {
			t.from = []Users{*from}
			c.judgeIdentity(&t, from.names(c.audit.Network), reasons)
			c.judgeRestriction(&t)
		})
	}
}

// judgeIdentity follows the first caller's number to the called user, and back.
func (c *checker) judgeIdentity(t *attempt, names []name, reasons routing.Reasons) {
	from, settled := &t.from[0], false
	shown := c.carry(t.way, from.Port(), numbering.Identity{Number: from.claim()}, func(y *way, id *numbering.Identity) bool {
		if y.out.JoinsPISNs() && y.out.Node.PISN == from.Node.PISN && id.Number.NPI == numbering.Private && !y.out.Exports.Find(from.First).Found {
			c.add(t, blameLeak(y.out, "a private number is sent to another PISN, where it has no meaning", "11571 7.7"))
		}
		if y.out.Point != model.T || y.out.NetworkSide {
			return true
		}
		screened, _ := id.Number.ToIA5()
		if permit.OnT(id.Number) != nil || permit.OnT(y.sent) != nil {
			c.add(t, blameLeak(y.out, "a private number is sent to the public network", "11571 8.2.2.3"))
		}
		if settled = y.out.Link.Trunk.Screen(numbering.Identity{Number: screened}).Screening == numbering.NetworkProvided; settled && !y.out.Interworking {
			c.add(t, blameDefault(y.out, from, id.Number, reasons))
		}
		return !settled
	})
	if settled || t.way.cause != 0 || shown.Number.IsEmpty() {
		return
	}
	called := t.way.last.out
	if isOneOf(shown.Number, names, called.Access) {
		return // if the right number fails, the call the other way shows why
	}
	known := c.known
	c.known = nil
	back := c.dial(called, shown.Number)
	if c.known = known; !back.arrivesAt(from) {
		c.add(t, blameCallback(called, shown.Number, back, reasons))
	}
}

// isOneOf reports whether a number is one of the ways in which the check dials some names from an access.
func isOneOf(n numbering.Number, names []name, from *model.Access) bool {
	first, end := implicitLocal, explicitLocal
	if n.NPI != numbering.UnknownPlan {
		first, end = explicitLocal, forms
	}
	for i := range names {
		for f := first; f < end; f++ {
			if dialled, ok := f.dial(from, &names[i]); ok && dialled == n {
				return !isOutOfReach(&names[i], from.End.Node)
			}
		}
	}
	return false
}

func (c *checker) judgeRestriction(t *attempt) {
	from := &t.from[0]
	var culprit model.Port
	shown := c.carry(t.way, from.Port(), numbering.Identity{Number: from.claim(), Presentation: numbering.Restricted}, func(y *way, id *numbering.Identity) bool {
		if culprit.End == nil && (id.Presentation != numbering.Restricted || y.next == nil) {
			culprit = y.out
		}
		return true
	})
	if t.way.cause == 0 && !shown.Number.IsEmpty() {
		b := blameLeak(culprit, "the digits of a restricted number reach the called terminal", "11571 8.2.2.1")
		b.restrict = true
		c.add(t, b)
	}
}

func (c *checker) judgeLosses(t *attempt) {
	for y := t.way; y.next != nil; y = y.next {
		lame := walker{survey: c.audit.survey, down: y.out.Interface}
		if !lame.dial(t.from[0].Port(), t.dialled).arrivesAt(&t.to[0]) {
			c.add(t, blame{kind: CutOff, line: y.out.Line, cut: y.out.Name, text: func() string { return "the loss of link " + y.out.Name + " cuts these calls off" }})
		}
	}
}

func (c *checker) add(t *attempt, b blame) {
	one := trouble{b, t.from, t.to, t.dialled}
	if c.observe != nil {
		c.observe(&one)
	}
	c.enter(&one)
}

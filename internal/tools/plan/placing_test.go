package plan

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"pinx/emulator"
	"pinx/ie"
	"pinx/internal/network/model"
	"pinx/internal/testkit"
	"pinx/numbering"
	"pinx/topology"
)

// This file is the slow and sure way: it lists users one by one, and places their calls in the emulator.
// It reads the loaded file's tables, and uses nothing of package routing or of the proof.

// A person is one number of one access or hunt group.
type person struct {
	port    model.Port // unset for a hunt group
	members []string   // the accesses that may rightly be offered a call
	number  numbering.Number
	region  *numbering.Region
	pisn    *model.PISN
}

type placer struct {
	*testing.T
	file    *topology.File
	network *model.Network
	people  []person
	callers []model.Port
	placed  map[trial]*emulator.Result
}

// A trial is a call and the link that is cut for it.
type trial struct {
	from       string
	dial       numbering.Number
	calling    numbering.Number
	restrict   bool
	subaddress numbering.Subaddress
	bearer     ie.TransferCapability
	cut        string
}

func (t trial) String() string {
	return fmt.Sprintf("%s dials %s (restrict %t, subaddress %s, %s, cut %q)", t.from, t.dial, t.restrict, t.subaddress, t.bearer, t.cut)
}

func newPlacer(t *testing.T, file *topology.File) *placer {
	p := &placer{T: t, file: file, network: model.Open(model.Sealed(*file.Network)), placed: map[trial]*emulator.Result{}}
	for _, node := range p.network.Nodes {
		for _, a := range node.Accesses {
			for i := range a.Count {
				port := model.Port{End: a.End, Member: i}
				if _, err := p.network.FindUser(port.String()); err != nil {
					continue
				}
				one := person{port, []string{port.String()}, port.Number(), a.Region, node.PISN}
				p.callers, p.people = append(p.callers, port), append(p.people, one)
				for _, msn := range a.MSNs {
					if one.number = msn.Number; msn.Number != a.Default {
						p.people = append(p.people, one)
					}
				}
			}
		}
		for _, g := range node.Groups {
			group := person{number: g.Range.First, region: g.Region, pisn: node.PISN}
			for _, end := range g.Ends {
				group.members = append(group.members, end.Name)
			}
			p.people = append(p.people, group)
		}
	}
	return p
}

// placeAll places, one after another, those of some trials that have not been placed.
func (p *placer) placeAll(trials []trial) {
	byCut := map[string][]trial{}
	for _, t := range trials {
		if _, known := p.placed[t]; !known {
			p.placed[t], byCut[t.cut] = nil, append(byCut[t.cut], t)
		}
	}
	for cut, batch := range byCut {
		var calls []topology.Call
		for _, t := range batch {
			calls = append(calls, topology.Call{From: t.from, Dial: t.dial, Calling: t.calling, Restrict: t.restrict, Subaddress: t.subaddress, Bearer: t.bearer})
		}
		for i, result := range p.run(calls, strings.Fields(cut)) {
			result.Messages = nil
			p.placed[batch[i]] = &result
		}
	}
}

func (p *placer) run(calls []topology.Call, cuts []string) []emulator.Result {
	report, err := emulator.Run(p.Context(), p.file.Network, calls, emulator.Options{Cut: cuts})
	switch {
	case err == nil:
	case !strings.Contains(err.Error(), "limit of"):
		p.Fatal(err)
	case len(calls) > 1: // calls in a loop may together pass the limit of frames
		return append(p.run(calls[:len(calls)/2], cuts), p.run(calls[len(calls)/2:], cuts)...)
	default:
		p.Skipf("%s, with %q cut, tries every alternative of a loop: %v", &calls[0], cuts, err)
	}
	results := report.Calls
	for i := range results {
		if len(results[i].Hops) == 0 { // the caller got no line
			results[i].Hops = []*emulator.Hop{{}}
		}
	}
	return results
}

func (p *placer) place(t trial) *emulator.Result {
	p.placeAll([]trial{t})
	return p.placed[t]
}

func (p *placer) replay(e *Example) *emulator.Result {
	call, cuts := e.Call()
	return &p.run([]topology.Call{call}, cuts)[0]
}

// A dialling is digits that are meant for someone, and are sure to mean them if they are explicit.
type dialling struct {
	numbering.Number
	to *person
}

// diallings returns the numbers of everyone, as they are written for a caller.
func (p *placer) diallings(from model.Port) (all []dialling) {
	for i := range p.people {
		to := &p.people[i]
		enter := func(n numbering.Number) { all = append(all, dialling{n, to}) }
		for pisn, n := range p.numbersOf(to) {
			switch home := from.Node.PISN; {
			case pisn == nil && (home == nil || home.HasTrunks) || pisn != nil && pisn == home && n.NPI == numbering.E164:
				enter(n)
			case pisn != nil && pisn == home && pisn.Plans.Has(model.PNP) && n.Digits.Len() <= numbering.MaxDigits:
				enter(n)
				fallthrough
			case pisn != nil && pisn == home:
				for region := from.Access.Region; region != nil && pisn.Plans.Has(model.Implicit); region = region.At(region.Level() + 1) {
					prefix := [...]numbering.Digits{{}, pisn.Prefixes.Level1, pisn.Prefixes.Level2}[region.Level()]
					if regional, _ := region.Shorten(n); pisn == to.pisn && region.Holds(to.region) && (region.Level() == 0 || prefix.Len() > 0) {
						enter(numbering.Number{Digits: prefix.Concat(regional.Digits)})
					}
				}
			}
		}
	}
	return all
}

// numbersOf yields each PISN in which someone has a number, or nil for the public network.
func (p *placer) numbersOf(to *person) func(func(*model.PISN, numbering.Number) bool) {
	var visit func(pisn, from *model.PISN, n numbering.Number, yield func(*model.PISN, numbering.Number) bool)
	visit = func(pisn, from *model.PISN, n numbering.Number, yield func(*model.PISN, numbering.Number) bool) {
		if yield(pisn, n); pisn == nil {
			return
		}
		for _, link := range p.network.Links {
			for _, ddi := range link.DDI {
				if public, has := ddi.Map(n); has && link.Ends[1].Node.PISN == pisn && (ddi.Open == nil || link.ByPublic.Find(public).Value == ddi) {
					yield(nil, public)
				}
			}
		}
		for _, border := range pisn.Borders {
			if export := border.Exports.Find(n); export.Found && border.Far.Node.PISN != from {
				guest, _ := export.Value.Map(n)
				visit(border.Far.Node.PISN, pisn, guest, yield)
			}
		}
	}
	return func(yield func(*model.PISN, numbering.Number) bool) { visit(to.pisn, nil, to.number, yield) }
}

// offered returns the hop by which a call was last offered to an access, or nil.
func (p *placer) offered(r *emulator.Result) *emulator.Hop {
	if last := r.Hops[len(r.Hops)-1]; len(r.Hops) > 1 && (last.Point == "S" || last.Point == "satellite") {
		return last
	}
	return nil
}

// cuts returns the links that a call took, and the members of a hunt group that it was offered to.
func (p *placer) cuts(r *emulator.Result) (names []string) {
	for _, hop := range r.Hops[1:] {
		hunted := slices.ContainsFunc(p.people, func(g person) bool { return g.port.End == nil && slices.Contains(g.members, hop.Interface) })
		if (hop.Point == "Q" || hop.Point == "T" || hunted && hop.Interface != r.Call.From) && !slices.Contains(names, hop.Interface) {
			names = append(names, hop.Interface)
		}
	}
	return names
}

func (p *placer) has(name string) bool {
	_, err := p.network.FindInterface(name)
	return err == nil
}

func (p *placer) trunk(name string) *model.Link {
	return testkit.Must(p.network.FindInterface(name)).Link
}

// leavesAs returns the number and the caller that the public network took an unlisted call for.
func (p *placer) leavesAs(r *emulator.Result) (string, bool) {
	last := r.Hops[len(r.Hops)-1]
	if last.Point != "T" || r.Cause != ie.Unallocated || p.trunk(last.Interface).Ends[0].Node.Name != last.To {
		return "", false
	}
	trunk := &p.trunk(last.Interface).Trunk
	n, _ := last.Called.ToIA5()
	if n.TON == numbering.UnknownType && n.Digits.Len() > 3 {
		n = trunk.Locale.Read(n.Digits)
	}
	n, _ = trunk.Locale.Complete(n)
	calling := last.Calling
	calling.Number, _ = calling.Number.ToIA5()
	return fmt.Sprint(n, trunk.Screen(calling).Number, calling.Presentation == numbering.Restricted, r.Route), n.Digits.Len() >= 7 || n.Digits.Len() == 3
}

// seen returns all that the two users can tell of a call. Calls that fail for the same kind of reason are alike.
func (p *placer) seen(r *emulator.Result, cut bool) string {
	hop := p.offered(r)
	switch outside, leaves := p.leavesAs(r); {
	case leaves:
		return outside
	case hop != nil && (r.Answered || r.Cause == ie.NoAnswer):
		shown := func(id numbering.Identity) string {
			return fmt.Sprint(id, id.Number.IsEmpty() || id.Screening == numbering.UserProvided)
		}
		first := r.Hops[0]
		return fmt.Sprint(hop.To, r.AnsweredBy, r.Route, hop.Called, hop.Subaddress, shown(hop.Calling), hop.CallingName, hop.Redirecting, hop.OriginalCalled,
			shown(first.Connected), first.ConnectedSubaddress, first.ConnectedName)
	case cut:
		return "fails"
	case mayLoop(r):
		return "loop"
	case r.Cause == ie.Unallocated || r.Cause == ie.InvalidNumber || r.Cause == ie.NoRoute:
		return "no such number"
	default:
		return fmt.Sprint(r.Cause)
	}
}

// loops does not go by the cause alone. A loop through the public network ends when a link fills or a timer runs out, and R2 has no cause for one.
// Alternatives alone may bring a call over a link a few times, so with fewer passes it only may loop.
func loops(r *emulator.Result) bool { return passesAgain(r, 5) }

func mayLoop(r *emulator.Result) bool { return passesAgain(r, 2) }

func passesAgain(r *emulator.Result, times int) bool {
	passes := map[string]int{}
	for _, hop := range r.Hops {
		if key := fmt.Sprint(hop.Interface, hop.From, hop.Called); hop.Point != "S" && !r.Answered {
			if passes[key]++; passes[key] > times {
				return true
			}
		}
	}
	return r.Cause == ie.RoutingError
}

// everything is seen, and the rest of what `pinx call` prints of numbers.
func everything(r *emulator.Result) string {
	text := fmt.Sprint(r.AnsweredBy, r.Cause, r.Route)
	for _, hop := range r.Hops {
		text += fmt.Sprint(hop.Interface, hop.Called, hop.Subaddress, hop.Calling, hop.Calling.Screening, hop.CallingSubaddress, hop.CallingName,
			hop.Connected, hop.Connected.Screening, hop.ConnectedSubaddress, hop.ConnectedName, hop.Redirecting, hop.OriginalCalled)
	}
	return text
}

// trials returns the calls to compare: everyone to everyone in each manner, and digits that are nobody's.
func (p *placer) trials() (all []trial) {
	strays := []string{"112", "0112", "0110", "*1", "*2", "3", "*5#", "7120", "7220", "0*604066969", "0000331234567", "+331234567", "009001234567",
		"004066969", "066969", "0003077720", "0030555" + "20", "0030555" + "99", "level1:299", "8299", "abbreviated:1", "+493077721", "+493077822"}
	for i, from := range p.callers {
		name := from.String()
		numbers := map[numbering.Number]*person{}
		for _, d := range p.diallings(from) {
			numbers[d.Number] = d.to
		}
		for j, stray := range strays {
			if i == 0 || (i+j)%3 == 0 {
				all = append(all, trial{from: name, dial: testkit.Must(numbering.Parse(stray))})
			}
		}
		for j, dial := range slices.SortedFunc(maps.Keys(numbers), func(a, b numbering.Number) int { return strings.Compare(a.String(), b.String()) }) {
			plain := trial{from: name, dial: dial}
			all = append(all, plain)
			if variants := p.variants(plain, from, numbers[dial]); len(variants) > 0 {
				all = append(all, variants[(i+j)%len(variants)])
			}
		}
	}
	return all
}

func (p *placer) variants(plain trial, from model.Port, to *person) (all []trial) {
	vary := func(change func(*trial)) {
		t := plain
		change(&t)
		all = append(all, t)
	}
	vary(func(t *trial) { t.restrict = true })
	vary(func(t *trial) { t.subaddress = testkit.Must(numbering.ParseSubaddress("ia5:1")) })
	if to.port.End == nil || len(to.port.Access.Terminals[0].Bearers) > 0 || len(to.port.Access.Terminals) > 1 {
		vary(func(t *trial) { t.bearer = ie.UnrestrictedDigital })
		vary(func(t *trial) { t.bearer = ie.Audio })
	}
	for _, terminal := range from.Access.Terminals {
		if terminal.Name != "" {
			vary(func(t *trial) { t.from += "." + terminal.Name })
		}
	}
	if pisn := from.Node.PISN; pisn != nil && plain.dial.NPI == numbering.UnknownPlan && pisn.PresentCode.Len() > 0 {
		vary(func(t *trial) { t.dial.Digits = pisn.PresentCode.Concat(t.dial.Digits) })
		vary(func(t *trial) { t.dial.Digits = pisn.RestrictCode.Concat(t.dial.Digits) })
	}
	return all
}

// withCuts adds to some trials each of them again, with each link that it takes cut in turn.
func withCuts(trials []trial, placers ...*placer) []trial {
	all := slices.Clone(trials)
	for _, p := range placers {
		p.placeAll(trials)
		for _, t := range trials {
			for _, cut := range p.cuts(p.placed[t]) {
				if t.cut = cut; t == (trial{from: t.from, dial: t.dial, cut: cut}) && t.dial.NPI != numbering.UnknownPlan && placers[0].has(cut) && placers[len(placers)-1].has(cut) {
					all = append(all, t)
				}
			}
		}
	}
	for _, p := range placers {
		p.placeAll(all)
	}
	return all
}

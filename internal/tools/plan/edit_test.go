package plan

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"pinx/emulator"
	"pinx/ie"
	"pinx/internal/network/model"
	"pinx/internal/testkit"
	"pinx/internal/testkit/editnet"
	"pinx/internal/wording/verdict"
	"pinx/numbering"
)

var (
	firstSeed = flag.Int("from", 0, "the first seed of the edit test")
	seeds     = flag.Int("seeds", 0, "how many edits to hold against the emulator; by default a few, from all over the schema")
)

// editedKeys returns the keys of the schema that are within the proof. A shape is outside it if every key that holds it is.
func editedKeys() (keys []editnet.Key) {
	all, holders := editnet.Keys()
	var isOutside func(editnet.Key) bool
	isOutside = func(key editnet.Key) bool {
		within := func(holder editnet.Key) bool { return holder.Shape != key.Shape && !isOutside(holder) }
		return outsideTheProof[key.Name] || notTheNetwork[key.Name] || key.Shape != "topology" && !slices.ContainsFunc(holders[key.Shape], within)
	}
	// The kind of a node cannot change alone, and calls to external ones cannot be placed here.
	return slices.DeleteFunc(all, func(key editnet.Key) bool { return isOutside(key) || key.Name == "kind" || key.Name == "external" })
}

func TestEveryKeyIsEditedOrOutsideTheProof(t *testing.T) {
	for _, key := range editedKeys() {
		if len(editnet.Values(key)) == 0 {
			t.Errorf("%s has no values in package editnet, and is not in outsideTheProof", key)
		}
	}
}

func TestAnEditIsFoundExactlyWhenSomeCallShowsIt(t *testing.T) {
	t.Parallel()
	keys := editedKeys()
	count, stride := *seeds, 1
	if count == 0 {
		count, stride = len(keys), 7
	}
	var seen sync.Map
	t.Run("seeds", func(t *testing.T) {
		for seed := *firstSeed; seed < *firstSeed+count; seed += stride {
			key := keys[seed%len(keys)]
			t.Run(fmt.Sprint(seed, " ", key), func(t *testing.T) {
				t.Parallel()
				random := rand.New(rand.NewPCG(uint64(seed), 11571))
				var before, after *editnet.Network
				for tries := 0; after == nil; tries++ {
					if tries == 300 {
						t.Fatal("no edit of this key loads")
					}
					before = editnet.New(random, keys)
					after = before.Edit(key)
				}
				older, newer := newPlacer(t, before.File), newPlacer(t, after.File)
				for _, fact := range slices.Concat(holdDiff(older, newer), holdCheck(newer)) {
					seen.Store(fact, true)
				}
				if t.Failed() {
					t.Logf("old:\n%s\nnew:\n%s", before.Text, after.Text)
				}
			})
		}
	})
	for _, fact := range []string{"changed", "unchanged", "sound", fails, callsBackWrongly, goesRound} {
		if _, ok := seen.Load(fact); !ok && *seeds >= len(keys) {
			t.Errorf("no network had a case of %q", fact)
		}
	}
}

// covers reports whether the texts of an extent hold a number.
func covers(texts []string, n numbering.Number) bool {
	return slices.ContainsFunc(texts, func(text string) bool {
		first, last, isRange := strings.Cut(text, "-")
		lead := strings.TrimSuffix(n.String(), n.Digits.String())
		return text == n.String() || isRange && len(first) == len(n.String()) && strings.HasPrefix(first, lead) && first <= n.String() && n.Digits.String() <= last
	})
}

// holdDiff requires a change for each caller with a call that differs, and a call that differs for each effect.
func holdDiff(older, newer *placer) (facts []string) {
	comparison := testkit.Must(Diff(older.Context(), older.network, newer.network, Options{}))
	trials := slices.DeleteFunc(slices.Concat(older.trials(), newer.trials()), func(t trial) bool {
		_, notThen := older.network.FindUser(t.from)
		_, notNow := newer.network.FindUser(t.from)
		return notThen != nil || notNow != nil
	})
	for _, t := range withCuts(trials, older, newer) {
		then, now := older.seen(older.placed[t], t.cut != ""), newer.seen(newer.placed[t], t.cut != "")
		from := testkit.Must(older.network.FindUser(t.from)).Port.Number()
		excused := slices.ContainsFunc(comparison.Unfollowed, func(u Unfollowed) bool { return strings.Contains(u.What, "protocol") })
		if then != now && !excused && !slices.ContainsFunc(comparison.Changes, func(c *Change) bool {
			return covers(c.Callers, from) || slices.ContainsFunc(c.Others, func(e *Effect) bool { return covers(e.Callers, from) })
		}) {
			older.Errorf("diff misses %+v: %s, and now %s", t, then, now)
			break
		}
	}
	for _, c := range comparison.Changes {
		for _, e := range append([]*Effect{&c.Effect}, c.Others...) {
			if !e.Dial.IsEmpty() && everything(older.replay(&e.Example)) == everything(newer.replay(&e.Example)) {
				older.Errorf("diff makes up %s: %s", e, e.Command(""))
			}
		}
	}
	if len(comparison.Changes) == 0 {
		return []string{"unchanged"}
	}
	return []string{"changed"}
}

// What can be wrong with a call, and the kinds of finding that may stand for each.
const (
	fails            = "fails"
	callsBackWrongly = "callback"
	goesRound        = "loop"
	leaksOut         = "leak"
	costsMoney       = "transit"
	endangers        = "emergency"
)

var kindsOf = map[string][]Kind{
	fails: {Unreachable, Ambiguous, TooLong, DDI, Loop}, goesRound: {Loop}, leaksOut: {Leak}, costsMoney: {Transit}, endangers: {Emergency},
	// A right number that cannot be called back is reported once, as the failure of the call the other way.
	callsBackWrongly: {Callback, Unreachable, Ambiguous, TooLong, DDI, Loop},
}

// holdCheck requires a finding for each call that goes wrong, and for each error, a call that does.
func holdCheck(p *placer) (facts []string) {
	report := testkit.Must(Check(p.Context(), p.network, Options{}))
	meant := map[trial]*person{}
	var trials []trial
	for _, from := range p.callers {
		for _, d := range p.diallings(from) {
			t := trial{from: from.String(), dial: d.Number}
			if meant[t] != nil && meant[t] != d.to { // two have the number, so it fails one of them
				facts = append(facts, fails)
			}
			meant[t], trials = d.to, append(trials, t)
		}
	}
	for _, t := range withCuts(trials, p) {
		plain := t
		plain.cut = ""
		for _, wrong := range p.wrongs(t, p.placed[t], meant[plain]) {
			facts = append(facts, wrong.fact)
			if !slices.ContainsFunc(report.Findings, func(f *Finding) bool {
				return slices.Contains(kindsOf[wrong.fact], f.Kind) && (f.Severity == verdict.Error || wrong.mild) && wrong.isWithin(f)
			}) {
				p.Errorf("check misses that %+v is wrong: %s\n%v", t, wrong.fact, report.List())
				return facts
			}
		}
	}
	for _, f := range report.Findings {
		if f.Severity == verdict.Error && !p.bearsOut(f, facts) {
			p.Errorf("check makes up %s: %s\n%s", f.Kind, f.Text, f.Command(""))
		}
	}
	if report.List().Count(verdict.Error) == 0 {
		facts = append(facts, "sound")
	}
	return facts
}

// A wrong is what is wrong with one call.
type wrong struct {
	fact    string
	mild    bool               // a warning will do
	numbers []numbering.Number // a finding must name one of these, if there are any
}

func (w *wrong) isWithin(f *Finding) bool {
	// A number that goes round in a loop has no owner to be named by.
	return len(w.numbers) == 0 || len(f.Numbers) == 0 || f.Kind == Loop || slices.ContainsFunc(w.numbers, func(n numbering.Number) bool { return covers(f.Numbers, n) || covers(f.Callers, n) })
}

func (p *placer) wrongs(t trial, r *emulator.Result, to *person) (all []wrong) {
	from, cut := testkit.Must(p.network.FindUser(t.from)).Port, t.cut != ""
	hop, cameIn := p.offered(r), false
	for _, h := range r.Hops {
		if h.Point != "T" {
			continue
		}
		leaves := p.trunk(h.Interface).Ends[0].Node.Name == h.To
		if leaves && cameIn && !cut && !p.forwards(to) && r.Answered {
			all = append(all, wrong{fact: costsMoney})
		}
		if leaves && r.Answered && (h.Calling.Number.NPI == numbering.Private || h.Called.NPI == numbering.Private) && !p.forwards(to) {
			all = append(all, wrong{fact: leaksOut})
		}
		cameIn = cameIn || !leaves
	}
	reached := hop != nil && slices.Contains(to.members, hop.To)
	switch {
	case loops(r) || !cut && mayLoop(r):
		return append(all, wrong{fact: goesRound, mild: cut})
	case p.forwards(to) || hop == nil && (r.Cause == ie.CallRejected || r.Cause == ie.SendSpecialTone || r.Cause == ie.UserBusy) || cut && !r.Answered:
		return all
	case !reached && (from.Node.Kind == model.PINX || to.pisn != nil), reached && !cut && r.Cause == ie.NoUserResponding && p.isOrphan(t, hop):
		return append(all, wrong{fact: fails, numbers: []numbering.Number{to.number}})
	case !r.Answered:
		return all
	}
	return append(all, p.wronglyShown(r, from, to)...)
}

func (p *placer) wronglyShown(r *emulator.Result, from model.Port, to *person) (all []wrong) {
	hop := p.offered(r)
	answerer := testkit.Must(p.network.FindUser(hop.To)).Port
	if from.Access.CLIR == model.Permanent && !hop.Calling.Number.IsEmpty() || answerer.Access.COLR == model.Permanent && !r.Hops[0].Connected.Number.IsEmpty() {
		return append(all, wrong{fact: leaksOut})
	}
	for _, shown := range []struct {
		numbering.Identity
		viewer, user model.Port
	}{{hop.Calling, answerer, from}, {r.Hops[0].Connected, from, answerer}} {
		stoodIn := slices.ContainsFunc(r.Hops, func(h *emulator.Hop) bool { return h.Point == "T" })
		if stoodIn = stoodIn && (shown.Screening == numbering.NetworkProvided && shown.user.Node.Kind == model.PINX || p.isShared(shown.user)); shown.Number.IsEmpty() || stoodIn {
			continue
		}
		if back := p.place(trial{from: shown.viewer.String(), dial: shown.Number}); !p.isOfferedTo(back, shown.user) && back.Cause != ie.CallRejected && back.Cause != ie.SendSpecialTone {
			all = append(all, wrong{fact: callsBackWrongly, mild: p.hasCisco(), numbers: []numbering.Number{shown.user.Number(), to.number}})
		}
	}
	return all
}

func (p *placer) isOfferedTo(r *emulator.Result, user model.Port) bool {
	return user.Access.Forwarding != nil || slices.ContainsFunc(r.Hops[1:], func(h *emulator.Hop) bool { return h.To == user.String() })
}

func (p *placer) forwards(to *person) bool {
	return to.port.End != nil && to.port.Access.Forwarding != nil
}

func (p *placer) isShared(user model.Port) bool {
	return slices.ContainsFunc(p.network.Links, func(l *model.Link) bool { return l.Shared.Find(user.Number()).Found })
}

func (p *placer) hasCisco() bool {
	return slices.ContainsFunc(p.network.Ends, func(e *model.End) bool {
		return slices.ContainsFunc(e.Rewrites, func(r *model.Rewrite) bool { return r.Cisco != nil })
	})
}

// isOrphan reports whether no terminal responds to a call with any subaddress, although none is set to be silent.
func (p *placer) isOrphan(t trial, hop *emulator.Hop) bool {
	for _, terminal := range testkit.Must(p.network.FindUser(hop.To)).Port.Access.Terminals {
		if terminal.Answer == model.Silent {
			return false
		}
	}
	for _, text := range []string{"ia5:1", "ia5:2", "user:01020304"} {
		if t.subaddress = testkit.Must(numbering.ParseSubaddress(text)); p.place(t).Cause != ie.NoUserResponding {
			return false
		}
	}
	return true
}

// bearsOut reports whether placed calls show an error: those between users, or else its own example.
func (p *placer) bearsOut(f *Finding, facts []string) bool {
	if f.From == "" || slices.ContainsFunc(facts, func(fact string) bool {
		return kindsOf[fact][0] == f.Kind || fact == fails && slices.Contains(kindsOf[fails], f.Kind)
	}) {
		return true
	}
	r := p.replay(&f.Example)
	hop, from := p.offered(r), testkit.Must(p.network.FindUser(f.From)).Port
	trunks := len(slices.DeleteFunc(slices.Clone(r.Hops), func(h *emulator.Hop) bool { return h.Point != "T" }))
	reachesOwner := r.Answered && covers(f.Numbers, testkit.Must(p.network.FindUser(hop.To)).Port.Number())
	switch f.Kind {
	case Loop:
		return mayLoop(r)
	case Transit:
		return trunks > 1
	case Leak:
		return f.Restrict && hop != nil && !hop.Calling.Number.IsEmpty() || slices.ContainsFunc(r.Hops, func(h *emulator.Hop) bool {
			private := h.Calling.Number.NPI == numbering.Private || h.Connected.Number.NPI == numbering.Private || h.Called.NPI == numbering.Private
			return private && (h.Point == "T" || h.Point == "Q" && p.trunk(h.Interface).Ends[0].JoinsPISNs())
		}) || hop != nil && (from.Access.CLIR != model.OnRequest || f.Dial.Digits.HasPrefix(from.Node.PISN.RestrictCode) || !r.Hops[0].Connected.Number.IsEmpty())
	case Callback, Emergency:
		return p.showsWhatIsQuoted(f, r)
	default:
		return !reachesOwner || f.Overlap
	}
}

// showsWhatIsQuoted reports whether a finding's example ends as its text says.
func (p *placer) showsWhatIsQuoted(f *Finding, r *emulator.Result) bool {
	if !strings.Contains(f.Text, "a call back") {
		return !r.Answered || strings.Contains(f.Text, r.AnsweredBy) || strings.Contains(f.Text, "no number") || strings.Contains(f.Text, "country")
	}
	for _, hop := range r.Hops {
		for _, id := range []numbering.Identity{hop.Calling, hop.Connected, hop.Redirecting} {
			if digits := id.Number.Digits.String(); digits != "" && strings.Contains(f.Text, digits+", and a call back") {
				return true
			}
		}
	}
	return f.Kind == Emergency // the default number crosses no link if no service answers
}

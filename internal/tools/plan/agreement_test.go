package plan

import (
	"flag"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"pinx/emulator"
	"pinx/ie"
	"pinx/internal/network/model"
	"pinx/internal/testkit"
	"pinx/internal/testkit/randomnet"
	"pinx/numbering"
	"pinx/topology"
)

var seeds = flag.Uint64("seeds", 30, "how many random networks to hold against the emulator")

// A sample is a random network with ranges and planted faults, and its users one by one.
type sample struct {
	*randomnet.Network
	file   *topology.File
	people []*randomnet.User
	ddi    map[string]string // by the user's name
}

func (s *sample) model() *model.Network { return model.Open(model.Sealed(*s.file.Network)) }

func (s *sample) plant() {
	someone, node, link := randomnet.Pick(s.Network, s.Users), randomnet.Pick(s.Network, s.Nodes), randomnet.Pick(s.Network, s.Links)
	digits := someone.Digits(s.IntN(s.Top + 1))
	switch s.IntN(8) {
	case 0:
		link.Extra = append(slices.DeleteFunc(link.Extra, func(e string) bool { return strings.HasPrefix(e, "rewrite") }), fmt.Sprintf(
			"rewrite: [{from: %s, number: %s, match: %q, strip: %d, prepend: %q}]", randomnet.Pick(s.Network, []string{link.A, link.B}),
			randomnet.Pick(s.Network, []string{"called", "calling"}), digits[:1+s.IntN(len(digits))], s.IntN(3), strconv.Itoa(s.IntN(60))[1:]+"5"))
	case 1:
		node.Extra = []string{"misbehave: " + randomnet.Pick(s.Network, []string{
			"no_promotion", "leaks_restricted", "loses_restriction", "pnp_on_t", "shortens_too_far", "partial_on_q", "prefix_under_national",
		})}
	case 2, 3:
		prefix := someone.Explicit(s.Top)
		s.Node(link.A).Extra = []string{fmt.Sprintf("routes: [{to: %q, via: %s}]", prefix[:len(prefix)-s.IntN(len(someone.Local))], link.B)}
	case 7:
		s.Node(s.Links[len(s.Links)-1].A).Extra = []string{fmt.Sprintf("routes: [{to: %q, via: carrier}]", s.Users[0].Explicit(s.Top))}
	case 4:
		if link.B != "carrier" && s.Node(link.A).Extra == nil {
			s.Links = slices.DeleteFunc(s.Links, func(l *randomnet.Link) bool { return l == link })
		}
	case 5:
		someone.Extra = []string{"identification: " + randomnet.Pick(s.Network, []string{"implicit", "e164", "complete"})}
	default:
		if someone.Last == "" && someone != s.Users[0] {
			someone.Local = randomnet.Pick(s.Network, []string{"8", "6"}) + someone.Local
		}
	}
}

// newSample returns nil if the faults make a file that does not load.
func newSample(seed uint64, faults int) *sample {
	s := &sample{Network: randomnet.New(seed), ddi: map[string]string{}}
	s.Users = s.Users[:min(len(s.Users), 4)]
	first := 500 + s.IntN(95)
	pool := &randomnet.User{Name: "pool", Node: randomnet.Pick(s.Network, s.Nodes), Local: strconv.Itoa(first), Last: strconv.Itoa(first + 5 + s.IntN(8))}
	s.Users = append(s.Users, pool)
	listed := *pool
	listed.Local = strconv.Itoa(first + 2)
	trunk := s.Links[len(s.Links)-1]
	trunk.Extra[1] = strings.Replace(trunk.Extra[1], "]", fmt.Sprintf(`, {public: "+493023125108", private: %q, count: 4}]`, listed.Explicit(s.Top)), 1)
	for range faults {
		s.plant()
	}
	s.people, s.ddi[s.Users[0].Name] = slices.Clone(s.Users[:len(s.Users)-1]), randomnet.DDI
	for n := first; strconv.Itoa(n) <= pool.Last; n++ {
		s.people = append(s.people, &randomnet.User{Name: fmt.Sprint("pool/", n), Local: strconv.Itoa(n), Node: pool.Node})
		if n >= first+2 && n < first+6 {
			s.ddi[fmt.Sprint("pool/", n)] = fmt.Sprint("+", 493023125108+n-first-2)
		}
	}
	s.people, s.ddi["outside"] = append(s.people, &randomnet.User{Name: "outside"}), randomnet.Outside
	var err error
	if s.file, err = topology.Parse("random", s.YAML()); err != nil {
		return nil
	}
	return s
}

// dialling returns every way for one user to dial another, but for digits that clash with a prefix.
func (s *sample) dialling(from, to *randomnet.User) (all []string) {
	if from.Node != nil && to.Node != nil {
		for level := from.Node.Region.Level(to.Node.Region); level <= s.Top; level++ {
			if all = append(all, to.Explicit(level)); level > 0 || to.Local[0] != '8' {
				all = append(all, to.Implicit(level))
			}
		}
	}
	if public := s.ddi[to.Name]; public != "" && (from.Node != nil || to.Node != nil) {
		escape := map[bool]string{true: "0"}[from.Node != nil]
		if all = append(all, public); from.Node == nil || s.hasGateway(from) {
			all = append(all, "national:"+public[3:], escape+"0"+public[3:], escape+"00"+public[1:])
			if local, inArea := strings.CutPrefix(public, "+4930"); inArea && from.Node != nil {
				all = append(all, escape+local)
			}
		}
	}
	return all
}

func (s *sample) hasGateway(u *randomnet.User) bool {
	return testkit.Must(s.model().Node(u.Node.Name)).Gateway != nil
}

func (s *sample) place(t *testing.T, from, dial string, restrict bool) *emulator.Result {
	t.Helper()
	call := topology.Call{From: from, Dial: testkit.Must(numbering.Parse(dial)), Restrict: restrict}
	return &testkit.Must(emulator.Run(t.Context(), s.file.Network, []topology.Call{call}, emulator.Options{})).Calls[0]
}

type facts map[string]bool

func (f facts) note(so bool, what string, from, to string) {
	if so {
		f[what+" "+from+" "+to] = true
	}
}

// byPlacingEveryCall is the slow and sure way to what Check finds.
func (s *sample) byPlacingEveryCall(t *testing.T) facts {
	found := facts{}
	for _, from := range s.people {
		for _, to := range s.people {
			for _, dial := range s.dialling(from, to) {
				r := s.place(t, from.Name, dial, false)
				last, cameIn, replaced := r.Hops[len(r.Hops)-1], false, false
				for i, hop := range r.Hops {
					leaves := hop.Point == "T" && hop.To == "carrier"
					found.note(leaves && cameIn, "transit", from.Name, to.Name)
					found.note(leaves && r.AnsweredBy == to.Name && hop.Calling.Number.NPI == numbering.Private && !replaced, "leak", from.Name, to.Name)
					cameIn = cameIn || hop.Point == "T" && !leaves
					replaced = replaced || leaves && i+1 < len(r.Hops) && r.Hops[i+1].Calling.Screening == numbering.NetworkProvided
				}
				found.note(r.Cause == ie.RoutingError || r.Cause == ie.NoChannel, "loop", from.Name, to.Name)
				if found.note(r.AnsweredBy != to.Name, "fails", from.Name, to.Name); r.AnsweredBy != to.Name {
					continue
				}
				found.note(replaced, "default", from.Name, to.Name)
				if shown := last.Calling.Number; !shown.IsEmpty() && !replaced {
					found.note(s.place(t, to.Name, shown.String(), false).AnsweredBy != from.Name, "callback", from.Name, to.Name)
				}
				hidden := s.place(t, from.Name, dial, true)
				found.note(!hidden.Hops[len(hidden.Hops)-1].Calling.Number.IsEmpty(), "leak", from.Name, to.Name)
			}
		}
	}
	return found
}

func each(all []Users) (names []string) {
	for _, u := range all {
		for i := range u.Count {
			if one := u.Slice(i, 1); u.Ends != nil {
				names = append(names, one.String())
			}
		}
	}
	return names
}

func (s *sample) byChecking(t *testing.T) facts {
	found := facts{}
	var mutex sync.Mutex
	testkit.Must(Check(t.Context(), s.model(), Options{observe: func(one *trouble) {
		mutex.Lock()
		defer mutex.Unlock()
		for _, from := range each(one.from) {
			for _, to := range each(one.to) {
				found.note(one.kind == Unreachable || one.kind == Loop || one.kind == TooLong || one.kind == DDI && !one.warning, "fails", from, to)
				found.note(one.kind == DDI && one.warning, "default", from, to)
				found.note(slices.Contains([]Kind{Loop, Callback, Leak, Transit}, one.kind), string(one.kind), from, to)
			}
		}
	}}))
	return found
}

func forSeeds(t *testing.T, try func(t *testing.T, seed uint64) facts, mustSee ...string) {
	t.Helper()
	seen := facts{}
	for seed := range *seeds {
		if maps.Copy(seen, try(t, seed)); t.Failed() {
			t.Fatalf("with seed %d", seed)
		}
	}
	for _, what := range mustSee {
		if !slices.ContainsFunc(slices.Collect(maps.Keys(seen)), func(fact string) bool { return strings.HasPrefix(fact, what) }) {
			t.Errorf("no network had a case of %q", what)
		}
	}
}

func TestCheckAgreesWithPlacingEveryCall(t *testing.T) {
	t.Parallel()
	forSeeds(t, func(t *testing.T, seed uint64) facts {
		s := newSample(seed, int(seed%5))
		if s == nil {
			return nil
		}
		placed, checked := s.byPlacingEveryCall(t), s.byChecking(t)
		for fact := range placed {
			// A right number that cannot be called back is reported once, as the failure of the call the other way.
			if words := strings.Fields(fact); !checked[fact] && (words[0] != "callback" || !checked["fails "+words[2]+" "+words[1]]) {
				t.Errorf("missed: %s", fact)
			}
		}
		for fact := range checked {
			if !placed[fact] {
				t.Errorf("false: %s", fact)
			}
		}
		if t.Failed() {
			t.Logf("%s", s.YAML())
		}
		return placed
	}, "fails", "loop", "callback", "leak", "default", "transit")
}

func (s *sample) observed(t *testing.T, from, dial string) string {
	r := s.place(t, from, dial, false)
	if last := r.Hops[len(r.Hops)-1]; r.Answered {
		return fmt.Sprint(r.AnsweredBy, r.Route, last.Called, last.Calling, r.Hops[0].Connected)
	}
	if r.Cause == ie.NoChannel { // a loop through the public network
		return fmt.Sprint(ie.RoutingError)
	}
	return fmt.Sprint(r.Cause)
}

func TestDiffAgreesWithPlacingEveryCall(t *testing.T) {
	t.Parallel()
	forSeeds(t, func(t *testing.T, seed uint64) facts {
		older, newer := newSample(seed, int(seed%3)), newSample(seed, int(seed%3+1+seed%2))
		if older == nil || newer == nil {
			return nil
		}
		placed, compared := facts{}, facts{}
		for _, s := range []*sample{older, newer} {
			for _, from := range s.people {
				for _, to := range s.people {
					for _, dial := range s.dialling(from, to) {
						placed.note(older.observed(t, from.Name, dial) != newer.observed(t, from.Name, dial), "changed", from.Name, dial)
					}
				}
			}
		}
		var mutex sync.Mutex
		testkit.Must(Diff(t.Context(), older.model(), newer.model(), Options{observeChange: func(from *Users, dialled numbering.Range) {
			mutex.Lock()
			defer mutex.Unlock()
			for _, name := range each([]Users{*from}) {
				for i := range dialled.Count {
					compared.note(true, "changed", name, nth(dialled.First, i).String())
				}
			}
		}}))
		for _, fact := range slices.Concat(slices.Collect(maps.Keys(placed)), slices.Collect(maps.Keys(compared))) {
			if placed[fact] != compared[fact] {
				t.Errorf("%s: the emulator says %t\n%s\n%s", fact, placed[fact], older.YAML(), newer.YAML())
				break
			}
		}
		return placed
	}, "changed")
}

package emulator_test

import (
	"testing"

	"pgregory.net/rapid"

	"pinx/emulator"
	"pinx/internal/testkit"
	"pinx/internal/testkit/randomnet"
	"pinx/numbering"
	"pinx/topology"
)

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	m.Run()
}

// A trial is one call between two users of a random network, dialled in a random form that should reach.
type trial struct {
	*rapid.T
	plan           *randomnet.Network
	network        *topology.Network
	caller, called *randomnet.User
	call           topology.Call
}

func forRandomCalls(t *testing.T, property func(*trial)) {
	t.Helper()
	rapid.Check(t, func(t *rapid.T) {
		plan := randomnet.New(rapid.Uint64().Draw(t, "network"))
		for _, u := range plan.Users {
			u.Extra = append(u.Extra, "identification: "+randomnet.Pick(plan, []string{"explicit", "implicit", "complete"}))
		}
		file, err := topology.Parse("random", plan.YAML())
		if err != nil {
			t.Fatalf("%v\n%s", err, plan.YAML())
		}
		t.Logf("%s", plan.YAML())
		tr := &trial{T: t, plan: plan, network: file.Network, caller: randomnet.Pick(plan, plan.Users), called: randomnet.Pick(plan, plan.Users)}
		level := rapid.IntRange(tr.caller.Node.Region.Level(tr.called.Node.Region), plan.Top).Draw(t, "level")
		dialled := randomnet.Pick(plan, []string{tr.called.Explicit(level), tr.called.Implicit(level)})
		tr.call = topology.Call{From: tr.caller.Name, Dial: number(dialled), Overlap: rapid.Bool().Draw(t, "overlap")}
		property(tr)
	})
}

func number(text string) numbering.Number { return testkit.Must(numbering.Parse(text)) }

// place fails the trial unless the call is answered by the user meant.
func (t *trial) place(call topology.Call, meant *randomnet.User) []*emulator.Hop {
	report, err := emulator.Run(t.Context(), t.network, []topology.Call{call}, emulator.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if result := report.Calls[0]; result.AnsweredBy != meant.Name {
		t.Fatalf("%s: answered by %q with cause %d, want %s", &call, result.AnsweredBy, result.Cause, meant.Name)
	}
	return report.Calls[0].Hops
}

func TestAShownNumberDialsBackToItsOwner(t *testing.T) {
	forRandomCalls(t, func(t *trial) {
		hops := t.place(t.call, t.called)
		t.place(topology.Call{From: t.called.Name, Dial: hops[len(hops)-1].Calling.Number}, t.caller)
		t.place(topology.Call{From: t.caller.Name, Dial: hops[0].Connected.Number}, t.called)
	})
}

func TestNumbersCrossQAtTheLowestLevelThatHoldsBothEndsAndTheNumber(t *testing.T) {
	forRandomCalls(t, func(t *trial) {
		for _, hop := range t.place(t.call, t.called) {
			if hop.Point != "Q" {
				continue
			}
			from, to := t.plan.Node(hop.From).Region, t.plan.Node(hop.To).Region
			want := func(u *randomnet.User) numbering.Number {
				return number(u.Explicit(max(from.Level(to), from.Level(u.Node.Region))))
			}
			if hop.Called != want(t.called) || hop.Calling.Number != want(t.caller) || hop.Connected.Number != want(t.called) {
				t.Fatalf("%s carries %s, %s and %s; want %s and %s", hop.Interface, hop.Called, hop.Calling, hop.Connected, want(t.called), want(t.caller))
			}
		}
	})
}

func drawSubaddress(t *trial, label string) numbering.Subaddress {
	s := numbering.Subaddress{Octets: numbering.DigitsOf(rapid.SliceOfN(rapid.Byte(), 1, 20).Draw(t.T, label))}
	if rapid.Bool().Draw(t.T, label+" is the user's") {
		s.Type, s.Odd = numbering.UserSubaddress, rapid.Bool().Draw(t.T, label+" is odd")
	}
	return s
}

func TestSubaddressesArriveUnaltered(t *testing.T) {
	forRandomCalls(t, func(t *trial) {
		t.call.Subaddress, t.call.CallingSubaddress = drawSubaddress(t, "called"), drawSubaddress(t, "calling")
		t.call.Restrict = rapid.Bool().Draw(t.T, "restrict")
		for _, hop := range t.place(t.call, t.called) {
			if hop.Subaddress != t.call.Subaddress || hop.CallingSubaddress != t.call.CallingSubaddress {
				t.Fatalf("%s carries %s and %s", hop.Interface, hop.Subaddress, hop.CallingSubaddress)
			}
		}
	})
}

func TestNoTerminalIsSentRestrictedDigits(t *testing.T) {
	forRandomCalls(t, func(t *trial) {
		outside, first := &randomnet.User{Name: "outside"}, t.plan.Users[0]
		t.call.Restrict = true
		for _, hops := range [][]*emulator.Hop{
			t.place(t.call, t.called),
			t.place(topology.Call{From: t.caller.Name, Dial: number(randomnet.Outside), Restrict: true}, outside),
			t.place(topology.Call{From: outside.Name, Dial: number(randomnet.DDI), Restrict: true}, first),
		} {
			for i, hop := range hops {
				if hop.Calling.Presentation != numbering.Restricted || i == len(hops)-1 && !hop.Calling.Number.IsEmpty() {
					t.Fatalf("%s carries calling %s", hop.Interface, hop.Calling)
				}
			}
		}
	})
}

package sim_test

import (
	"flag"
	"fmt"
	"testing"
	"time"

	"pinx/internal/network/model"
	"pinx/internal/signalling/call"
	"pinx/internal/testkit"
	"pinx/internal/testkit/randomnet"
	"pinx/internal/world/exchange"
	"pinx/internal/world/sim"
	"pinx/numbering"
	"pinx/topology"
)

var runs = flag.Uint64("runs", 1500, "how many seeded runs with faults to make")

func randomFaults(n *randomnet.Network, mayRestart bool) string {
	at := n.IntN(20000)
	faults := fmt.Sprintf("delay: %dms, loss: %d%%", randomnet.Pick(n, []int{0, 1, 1, 40, 700}), randomnet.Pick(n, []int{0, 0, 5, 20, 50}))
	switch n.IntN(8) {
	case 0, 1:
		faults += fmt.Sprintf(", cuts: [{at: %dms, until: %dms}]", at, at+1+n.IntN(150000))
	case 2:
		faults += fmt.Sprintf(", cuts: [{at: %dms}]", at)
	case 3:
		faults += fmt.Sprintf(", stalls: [{at: %dms, until: %dms}]", at, at+1+n.IntN(20000))
	case 4:
		if mayRestart {
			faults += fmt.Sprintf(", restarts: [%dms]", at)
		}
	}
	return "faults: {" + faults + "}"
}

func troubledNetwork(seed uint64) *randomnet.Network {
	n := randomnet.New(seed)
	answers := []string{"auto", "auto", "auto", "auto", "busy", "reject", "never", "silent"}
	terminal := func() string {
		return fmt.Sprintf("{answer: %s, answer_after: %dms}", randomnet.Pick(n, answers), n.IntN(3)*n.IntN(2000))
	}
	for _, link := range n.Links {
		link.Extra = append(link.Extra, randomFaults(n, true), fmt.Sprint("channels: ", 1+n.IntN(3)), fmt.Sprint("overlap: ", n.IntN(2) == 0))
		if link.B != "carrier" && n.IntN(3) == 0 { // alternatives, and so loops
			node := n.Node(link.A)
			node.Extra = []string{fmt.Sprintf("routes: [{to: %q, via: [%s, %[2]s]}]", randomnet.Pick(n, n.Users).Explicit(n.Top), link.B)}
		}
	}
	for _, u := range n.Users {
		if bus := n.IntN(3) == 0; bus {
			u.Extra = []string{randomFaults(n, false), fmt.Sprintf("terminals: {a: %s, b: %s, c: %s}", terminal(), terminal(), terminal())}
		} else {
			u.Extra = []string{randomFaults(n, true), "terminals: {a: " + terminal() + "}"}
		}
	}
	return n
}

func TestFaultsLeaveNothingBehind(t *testing.T) {
	const callsPerRun = 8
	var answered, lost int
	for seed := range *runs {
		plan := troubledNetwork(seed)
		file, err := topology.Parse("random", plan.YAML())
		if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, plan.YAML())
		}
		network := model.Open(model.Sealed(*file.Network))
		w := sim.New(network, sim.Options{Seed: seed, Tap: func(f *sim.Frame) {
			if f.Lost {
				lost++
			}
		}})
		ended := 0
		for range callsPerRun {
			from := testkit.Must(network.FindUser(randomnet.Pick(plan, plan.Users).Name))
			dialled := randomnet.Pick(plan, append([]string{randomnet.Outside, randomnet.DDI}, plan.Users[0].Implicit(plan.Top),
				randomnet.Pick(plan, plan.Users).Implicit(plan.Top), randomnet.Pick(plan, plan.Users).Explicit(plan.Top)))
			intent := &exchange.Intent{
				Numbers: call.Numbers{Called: testkit.Must(numbering.Parse(dialled))}, Overlap: plan.IntN(2) == 0,
				Hold: time.Duration(plan.IntN(60000)) * time.Millisecond, GiveUp: time.Duration(plan.IntN(2)*plan.IntN(9000)) * time.Millisecond,
			}
			caller := exchange.NewCaller(&w.Queue, func(c *exchange.Caller) {
				if ended++; c.Outcome.Answered {
					answered++
				}
			})
			w.Queue.After(time.Duration(plan.IntN(3)*plan.IntN(8000))*time.Millisecond, func() {
				line, _ := w.Handset(from)
				if _, ok := caller.Seize(line, intent); ok {
					caller.Dial()
				}
			})
		}
		for w.Step(2 * time.Hour) {
		}
		_, pending := w.Next()
		if references, channels := w.Held(); references != 0 || channels != 0 || pending || ended != callsPerRun {
			t.Fatalf("seed %d: %d references and %d channels held, timers left: %t, %d calls ended\n%s", seed, references, channels, pending, ended, plan.YAML())
		}
	}
	if t.Logf("%d runs: %d calls answered, %d frames lost", *runs, answered, lost); answered == 0 || lost == 0 {
		t.Error("the runs exercised nothing")
	}
}

// Either party hangs up at any moment of a call to or from a ship, while other calls compete for the same ship and circuits.
func TestCallsAtSeaLeaveNothingBehind(t *testing.T) {
	const callsPerRun = 6
	network := model.Open(model.Sealed(*testkit.Must(topology.Load(testkit.Root("examples/inmarsat.yaml"))).Network))
	calls := [][2]string{
		{"operations", "+8721234567"}, {"agent", "+8721234566"}, {"operations", "+8721234564"}, {"insurer", "+8721234565"}, {"insurer", "+8731300001"},
		{"albatross", "+49406696910"}, {"puffin", "+49406696913"}, {"albatross", "+49406696911"}, {"fulmar", "+442079460123"}, {"gannet", "+442079460123"},
		{"booby", "+49406696910"}, {"pelican", "+49406696910"}, {"auk", "+49406696910"}, {"albatross", "+8721234566"},
	}
	for seed := range *runs {
		dice, w, ended := randomnet.New(seed), sim.New(network, sim.Options{Seed: seed}), 0
		moment := func() time.Duration { return time.Duration(dice.IntN(8000)) * time.Millisecond }
		for range callsPerRun {
			parties := randomnet.Pick(dice, calls)
			intent := &exchange.Intent{Numbers: call.Numbers{Called: testkit.Must(numbering.Parse(parties[1]))}, Hold: moment(), GiveUp: moment()}
			caller := exchange.NewCaller(&w.Queue, func(*exchange.Caller) { ended++ })
			w.Queue.After(moment(), func() {
				line, _ := w.Handset(testkit.Must(network.FindUser(parties[0])))
				if _, ok := caller.Seize(line, intent); ok {
					caller.Dial()
				}
			})
		}
		for w.Step(2 * time.Hour) {
		}
		if references, channels := w.Held(); references != 0 || channels != 0 || ended != callsPerRun {
			t.Fatalf("seed %d: %d references and %d channels held, %d calls ended", seed, references, channels, ended)
		}
	}
}

package emulator_test

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pinx/emulator"
	"pinx/internal/network/model"
	"pinx/internal/signalling/rose"
	"pinx/internal/testkit"
	"pinx/internal/tools/lint"
	"pinx/internal/wording/verdict"
	"pinx/numbering"
	"pinx/q931"
	"pinx/topology"
)

var forwardingSeeds = flag.Uint64("forwarding-seeds", 25, "how many random networks with forwarding to run")

const sites, usersAtSite = 4, 4

// A tangle is a random network in which most users forward. User N of site S is called uSN, is named
// "User SN", and has the number 10N there. Sites 0 and 1 are in one region, and 2 and 3 in another.
type tangle struct {
	*rand.Rand
	withheld map[string]bool // by user, both as caller and as the one who answers
}

func (g *tangle) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *tangle) target() string {
	if site := g.IntN(sites + 1); site < sites {
		return fmt.Sprintf(`"9%d%d10%d"`, 1+site/2, 1+site%2, g.IntN(usersAtSite))
	}
	return g.pick(`"007700900123"`, `"002079460101"`, `"100"`, `"199"`)
}

func (g *tangle) access(site, n int) string {
	keys := []string{fmt.Sprintf("number: 10%d, display_name: User %d%d, channels: 4", n, site, n)}
	keys = append(keys, g.pick("", "", "answer: busy", "answer: never", "answer: silent", "answer_after: 3s", "answer_after: 7s", "hang_up_after: 1s"))
	keys = append(keys, g.pick("", "", "identification: implicit", "identification: complete", "terminals: {a: {}, b: {}}"))
	if g.IntN(4) == 0 {
		keys, g.withheld[fmt.Sprint("u", site, n)] = append(keys, "clir: permanent, colr: permanent"), true
	}
	if g.IntN(4) > 0 {
		keys = append(keys, "forward: {"+g.pick("always: "+g.target(), "busy: "+g.target(), fmt.Sprintf("busy: %s, no_reply: %s, after: 3s", g.target(), g.target()))+"}")
	}
	return fmt.Sprintf("      u%d%d: {%s}\n", site, n, strings.Join(slices.DeleteFunc(keys, func(key string) bool { return key == "" }), ", "))
}

func (g *tangle) topology() string {
	text := `pisns:
  p:
    regions: {a: {code: 1, regions: {r0: {code: 1}, r1: {code: 2}}}, b: {code: 2, regions: {r2: {code: 1}, r3: {code: 2}}}}
    prefixes: {level1: 8, level2: 9, public: 0}
nodes:
  carrier: {kind: public, country: 44, national_prefix: 0, subscribers: {mobile: {number: "+447700900123"}}}
`
	links := fmt.Sprintf("links:\n  - {ends: [n%d, carrier], channels: 6, forwarded_calling: %s, ddi: [{public: \"+442079460100\", private: \"level2:12100\", count: 10}]}\n",
		g.IntN(sites), g.pick("forwarder", "caller"))
	for site := range sites {
		text += fmt.Sprintf("  n%d:\n    region: r%d\n    accesses:\n", site, site)
		for n := range usersAtSite {
			text += g.access(site, n)
		}
		if site > 0 {
			links += fmt.Sprintf("  - {ends: [n%d, n%d], diversion: %s, format: %s, overlap: %s, faults: {delay: %s}}\n",
				g.IntN(site), site, g.pick("switch", "reroute"), g.pick("lowest", "lowest", "complete", "implicit"), g.pick("true", "false"), g.pick("1ms", "300ms"))
		}
	}
	text += links + "calls:\n"
	for range 12 {
		text += fmt.Sprintf("  - {from: u%d%d, dial: %s%s%s}\n", g.IntN(sites), g.IntN(usersAtSite), g.target(),
			g.pick("", "", ", transfer: "+g.target()), g.pick(", give_up: 60s", ", give_up: 3300ms", ", overlap: true, give_up: 60s"))
	}
	return text
}

// userOf returns whom a private number means to a user, by the rules of this network alone.
func userOf(n numbering.Number, reader string) string {
	digits, site := n.Digits.String(), int(reader[1]-'0')
	if n.NPI == numbering.UnknownPlan && len(digits) > 3 {
		digits = digits[1:]
	}
	digits = fmt.Sprintf("%d%d", 1+site/2, 1+site%2)[:5-len(digits)] + digits
	return fmt.Sprintf("u%d%c", 2*(digits[0]-'1')+digits[1]-'1', digits[4])
}

func isPrivate(n numbering.Number) bool {
	return n.NPI == numbering.Private || n.NPI == numbering.UnknownPlan && !n.IsEmpty() && !strings.HasPrefix(n.Digits.String(), "0")
}

func (g *tangle) judge(t *testing.T, network *model.Network, r *emulator.Result) {
	t.Helper()
	for _, hop := range r.Hops {
		for _, id := range []numbering.Identity{hop.Redirecting, hop.OriginalCalled} {
			if hop.To[0] != 'u' || !isPrivate(id.Number) {
				continue
			}
			if user := userOf(id.Number, hop.To); network.Access(user).Forwarding == nil || g.withheld[user] {
				t.Errorf("%s: %s is shown %s, who forwards nothing or is withheld", &r.Call, hop.To, user)
			}
		}
	}
	answerer, _, _ := strings.Cut(r.AnsweredBy, ".")
	if first := r.Hops[0]; r.Answered && r.Passed() && isPrivate(first.Connected.Number) {
		if user := userOf(first.Connected.Number, r.Call.From); user != answerer || first.ConnectedName != "User "+user[1:] {
			t.Errorf("%s: %s answers, and the caller is shown %s, %q", &r.Call, answerer, user, first.ConnectedName)
		}
	}
	for _, f := range r.Messages {
		for user := range g.withheld {
			if f.To[0] == 'u' && bytes.Contains(f.Octets, []byte("User "+user[1:])) {
				t.Errorf("%s: %s is sent the name of %s", &r.Call, f.To, user)
			}
		}
	}
}

// requireCleared holds that every call on a link has been released.
func requireCleared(t *testing.T, report *emulator.Report) {
	t.Helper()
	open := map[string]bool{}
	for _, f := range report.Frames {
		if m := f.Message; m != nil && strings.Contains(f.Interface, "-") {
			key := fmt.Sprint(f.Interface, " ", m.Reference.Value, " ", f.FromNetwork != m.Reference.ToOriginator)
			switch m.Type {
			case q931.Setup:
				open[key] = true
			case q931.Release, q931.ReleaseComplete:
				delete(open, key)
			default:
			}
		}
	}
	if len(open) > 0 {
		t.Errorf("still up: %v", open)
	}
}

func TestRandomForwardingAndTransfer(t *testing.T) {
	reached := map[string]int{}
	for seed := range *forwardingSeeds {
		g := &tangle{rand.New(rand.NewPCG(seed, 0)), map[string]bool{}}
		text := g.topology()
		file := testkit.Must(topology.Parse("tangle", []byte(text)))
		network, report := model.Open(model.Sealed(*file.Network)), runText(t, text)
		for i := range report.Calls {
			g.judge(t, network, &report.Calls[i])
		}
		requireCleared(t, report)
		var capture bytes.Buffer
		_ = report.WriteCapture(&capture) // a buffer cannot fail
		for _, f := range testkit.Must(lint.Run(&capture, lint.Options{Network: network})).Findings {
			if f.Severity == verdict.Error {
				t.Errorf("lint: frame %d on %s: %s", f.Frame, f.Interface, f.Text)
			}
		}
		if t.Failed() {
			t.Fatalf("seed %d:\n%s", seed, text)
		}
		countOperations(reached, report)
	}
	if len(reached) < 12 {
		t.Errorf("the networks reach only %v", reached)
	}
}

func countOperations(counts map[string]int, report *emulator.Report) (numbers []string) {
	for _, f := range report.Frames {
		if f.Message == nil {
			continue
		}
		for c := range rose.Components(f.Message.Elements) {
			counts[c.Title()]++
			for _, field := range c.Fields {
				if n := field.Identity.Number; n.NPI == numbering.Private {
					numbers = append(numbers, fmt.Sprint(uint8(n.TON), ":", n.Digits))
				}
			}
		}
	}
	return numbers
}

func TestTsharkReadsTheOperationsOfCalls(t *testing.T) {
	t.Parallel()
	var all emulator.Report
	for _, name := range testkit.Must(filepath.Glob("testdata/services/*.yaml")) {
		if filepath.Base(name) != "borders.yaml" { // Wireshark warns of its binary numbers
			all.Frames = append(all.Frames, runFile(t, name).Frames...)
		}
	}
	var capture bytes.Buffer
	path := filepath.Join(t.TempDir(), "services.pcapng")
	if _ = all.WriteCapture(&capture); os.WriteFile(path, capture.Bytes(), 0o600) != nil {
		t.Fatal("the capture cannot be written")
	}
	var theirs []string
	for line := range strings.Lines(testkit.Output(t, "tshark", "-n", "-r", path, "-Y", "q932", "-T", "fields",
		"-e", "qsig.privateTypeOfNumber", "-e", "qsig.privateNumberDigits", "-e", "_ws.malformed")) {
		fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		if fields[2] != "" {
			t.Errorf("tshark finds %s", fields[2])
		}
		for i, digits := range strings.FieldsFunc(fields[1], func(r rune) bool { return r == ',' }) {
			theirs = append(theirs, strings.Split(fields[0], ",")[i]+":"+digits)
		}
	}
	written := map[string]int{}
	if ours := countOperations(written, &all); !slices.Equal(ours, theirs) || len(written) < 13 {
		t.Errorf("of %v, pinx reads\n%v\nand tshark\n%v", written, ours, theirs)
	}
}

func TestATransferThatFailsIsAMiss(t *testing.T) {
	for target, want := range map[string]string{
		"13": "transfer: wanted done, got a second call that failed with cause 17, user busy",
		"14": "transfer: wanted done, got no answer",
	} {
		report := runText(t, `nodes: {pbx: {accesses: {a: {number: 11}, b: {number: 12}, c: {number: 13, answer: busy}, d: {number: 14, answer: never}}}}
calls: [{from: a, dial: 12, transfer: `+target+`}]`)
		if got := fmt.Sprint(report.Calls[0].Misses); got != "["+want+"]" {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

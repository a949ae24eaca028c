package plan

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pinx/internal/network/model"
	"pinx/internal/testkit"
	"pinx/topology"
)

func parse(t testing.TB, text string) *model.Network {
	t.Helper()
	file, err := topology.Parse("test", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return model.Open(model.Sealed(*file.Network))
}

// Each line that must draw a finding says so in a comment.
func TestEachCauseIsOneFindingOnItsLine(t *testing.T) {
	const carrier = "  pub: {kind: public, country: 49, national_prefix: 0, subscribers: {s: {number: +4940666}}}\n"
	for name, text := range map[string]string{
		"an island": `nodes:
  a: {accesses: {x: {numbers: 100-199}}}
  b: {accesses: {y: {numbers: 200-299}}}
  c: {accesses: {z: {numbers: 300-399}, w: {number: 4}}} # error unreachable
links: [{ends: [a, b]}]`,
		"a loop": `nodes:
  a: {accesses: {x: {numbers: 100-199}}, routes: [{to: 35, via: b}]} # error loop
  b: {accesses: {y: {numbers: 200-299}}}
  c: {accesses: {z: {numbers: 300-399}}}
links: [{ends: [a, b]}, {ends: [a, c]}]`,
		"a rewritten caller": `nodes: {a: {accesses: {x: {numbers: 100-199}}}, b: {accesses: {y: {numbers: 200-299}}}}
links:
  - ends: [a, b]
    rewrite:
      - {from: a, number: calling, match: 15, strip: 1, prepend: 2} # error callback
      - {from: a, number: calling, match: 155, strip: 1} # warning shadowed
      - {from: b, number: called, match: "level1:", strip: 1} # warning shadowed`,
		"clashes": `pisns: {p: {regions: {r: {code: 1}}, prefixes: {level1: 8}}}
nodes:
  a:
    accesses:
      x: {numbers: 790-810} # error ambiguous
      y: {number: 12} # warning ambiguous
      z: {number: 123}`,
		"too long": `pisns: {p: {regions: {r: {code: 1234567}, s: {code: 2}}, prefixes: {level1: 8}}}
nodes:
  a: {region: r, accesses: {x: {number: 123456789}}} # error too-long
  b: {region: s, accesses: {y: {number: 1}}}
links: [{ends: [a, b]}]`,
		"routes that never apply": `nodes:
  a:
    accesses: {x: {numbers: 100-199}}
    routes:
      - {to: 2, via: b}
      - {to: 2, via: b} # warning shadowed
      - {to: 15, via: b} # warning shadowed
  b: {accesses: {y: {numbers: 200-299}}}
links: [{ends: [a, b]}]`,
		"DDI": "nodes:\n  a: {accesses: {x: {numbers: 100-149}, y: {number: 200}, z: {number: 300}}}\n" + carrier + `links:
  - ends: [a, pub] # error ddi, warning ddi
    ddi:
      - {public: +4930100, private: 100, count: 100} # warning ddi
      - {public: +4930120, private: 200}`,
		"a prefix that hides national numbers": "pisns: {p: {regions: {r: {code: 1}}, prefixes: {level1: 90, level2: 7, public: 9}}} # error ambiguous, warning shadowed\n" +
			"nodes:\n  a: {accesses: {x: {number: 1}}}\n" + carrier + "links: [{ends: [a, pub], area: 030, ddi: [{public: +49301, private: 1}]}] # warning ddi",
		"short numbers": `pisns:
  p:
    short_numbers:
      "*1": 999 # error unreachable
      "*2": 100
      "15": 100 # error ambiguous
nodes: {a: {accesses: {x: {numbers: 100-199}}}}`,
		"two dead routes on one line": `nodes:
  a: {accesses: {x: {number: 1}}, routes: [{to: 7, via: b}, {to: 8, via: b}]} # warning shadowed, warning shadowed
  b: {accesses: {y: {number: 2}}}
links: [{ends: [a, b]}]`,
		"spare numbers where E.164 is native": "pisns: {p: {plans: e164}}\nnodes:\n  a: {accesses: {x: {number: +493010}}}\n" + carrier +
			"links: [{ends: [a, pub], ddi: [{public: +493010, count: 5}]}] # warning ddi",
		"DDI into a PISN that has no trunk": `pisns: {p: {}, q: {}}
nodes:
  a: {pisn: p}
  b: {pisn: q, accesses: {y: {number: 1}}} # error callback
` + carrier + `links:
  - {ends: [a, b], mapping: [{pisn: q, number: 1, as: 61}]}
  - {ends: [a, pub], ddi: [{public: +49301, private: 61}]}`,
		"toll fraud": `nodes:
  a: {accesses: {x: {number: 1}}, routes: [{to: 2, via: pub}]} # error transit
  b: {accesses: {y: {number: 2}}}
` + carrier + `links:
  - {ends: [b, pub], ddi: [{public: +49892, private: 2}], screening: false}
  - {ends: [a, pub], ddi: [{public: +49301, private: 1}, {public: +49302, private: 2}]} # warning ddi, warning ddi
  - {ends: [a, b]}`,
	} {
		var want, got []string
		for i, line := range strings.Split(text, "\n") {
			if _, marks, marked := strings.Cut(line, "# "); marked {
				for mark := range strings.SplitSeq(marks, ", ") {
					want = append(want, fmt.Sprint(mark, " ", i+1))
				}
			}
		}
		report := testkit.Must(Check(t.Context(), parse(t, text), Options{}))
		for _, f := range report.Findings {
			got = append(got, fmt.Sprint(f.Severity, " ", f.Kind, " ", f.Line))
		}
		if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
			t.Errorf("%s: got %q, want %q\n%v", name, got, want, report.List())
		}
	}
}

func TestAFindingCoversItsWholeRange(t *testing.T) {
	report := testkit.Must(Check(t.Context(), parse(t, `
nodes: {a: {accesses: {x: {number: 1}}}, b: {accesses: {y: {numbers: 200000000000-299999999999}}}}
links: [{ends: [a, b], rewrite: [{from: a, number: called, match: 2345, strip: 1}]}]`), Options{}))
	if got := fmt.Sprint(report.Findings[0].lines(onNumbers)); len(report.Findings) != 1 || got != "[from local:1 to   local:234500000000-234599999999]" {
		t.Errorf("got %v", report.List())
	}
}

func TestDiffOfWhatIsNobodysNumber(t *testing.T) {
	const plan = `pisns: {p: {short_numbers: {"*1": 1}, service_codes: {restrict: "*31#"}}}
nodes: {a: {accesses: {x: {number: 1}, y: {number: 2}}}}`
	for _, c := range []struct{ old, new, want string }{
		{`"*1": 1`, `"*1": 2`, "[*1 reaches x -> reaches y]"},
		{"*31#", "*32#", "[*31#1 reaches x -> cause 28, invalid or incomplete number *32#2 cause 28, invalid or incomplete number -> reaches y]"},
		{"y:", "z:", "[2 reaches y -> reaches z]"},
	} {
		var got []string
		for _, change := range testkit.Must(Diff(t.Context(), parse(t, plan), parse(t, strings.Replace(plan, c.old, c.new, 1)), Options{})).Changes {
			for _, e := range append([]*Effect{&change.Effect}, change.Others...) {
				if e.Aspect == Outcome {
					got = append(got, fmt.Sprint(e.Dial, " ", e.Old, " -> ", e.New))
				}
			}
		}
		if fmt.Sprint(got) != c.want {
			t.Errorf("%s: got %v, want %s", c.new, got, c.want)
		}
	}
}

func BenchmarkCheck(b *testing.B) {
	for name, text := range map[string]string{"large": testkit.LargeNetwork(3), "users": testkit.ExportedUsers(20_000), "ddi": testkit.ExportedDDI(20_000)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if report := testkit.Must(Check(b.Context(), parse(b, text), Options{})); !report.List().Passes(false) {
					b.Fatal(report.List())
				}
			}
		})
	}
}

func BenchmarkDiff(b *testing.B) {
	for name, text := range map[string]string{"users": testkit.ExportedUsers(20_000), "ddi": testkit.ExportedDDI(20_000)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				testkit.Must(Diff(b.Context(), parse(b, text), parse(b, strings.Replace(text, `public: "0"`, `public: "9"`, 1)), Options{}))
			}
		})
	}
}

package emulator_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"pinx/emulator"
	"pinx/internal/testkit"
	"pinx/numbering"
	"pinx/topology"
)

// randomRules returns rules over few digits, so that they overlap each other, the prefixes and the users.
func randomRules(random *rand.Rand) string {
	pick := func(from ...string) string { return from[random.IntN(len(from))] }
	var rules []string
	for range random.IntN(4) {
		rules = append(rules, pick(
			fmt.Sprintf(`{match: "%s %s", as: level1}`, pick("5", "[56]", "N"), pick("XX", "XXX", "!")),
			fmt.Sprintf(`{match: "%s %s", strip: 1, as: %s}`, pick("7", "8", "*", "[78]"), pick("XX", "XXX", "ZX!", "!"), pick("local", "level1")),
			fmt.Sprintf(`{match: "%s%s", strip: 1, prepend: "%s", as: level1}`, pick("3", "4", "1"), pick("X", "XX", "!"), pick("5", "6", "51")),
			fmt.Sprintf(`{match: "%s %s", strip: 1, as: national}`, pick("0", "9"), pick("NX XXXXX", "4!")),
			fmt.Sprintf(`{match: "%s !", strip: 2, prepend: "%s", restrict: %s}`, pick("01", "*6", "77"), pick("0", "8", ""), pick("true", "false")),
			fmt.Sprintf(`{match: "%s", bar: true%s}`, pick("0 !", "8 6 !", "2X", "6!"), pick("", ", from: a1", ", from: [a1, a2]")),
		))
	}
	return strings.Join(rules, ", ")
}

func TestRandomDiallingRules(t *testing.T) {
	t.Parallel()
	users := []string{"a1", "a2", "b1", "b2", "out"}
	byRule := 0
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 12))
		text := fmt.Sprintf(`
pisns: {p: {regions: {r: {code: 5}, s: {code: 6}}, prefixes: {public: 0%s}, emergency: 112, dialling: [%s]}}
nodes:
  a: {region: r, dialling: [%s], accesses: {a1: {number: 12, identification: implicit}, a2: {number: 123, identification: implicit}}}
  b: {region: s, accesses: {b1: {number: 12, identification: implicit}, b2: {number: 21, identification: implicit}}}
  pub: {kind: public, country: 49, national_prefix: 0, international_prefix: 00, subscribers: {out: {number: +494066969}}}
links:
  - {ends: [a, b], format: %s, overlap: %t}
  - {ends: [a, pub], overlap: %t, ddi: [{public: +49301, open: true}, {public: +4930212, private: "level1:612", count: 10}]}
`, []string{"", ", level1: 8"}[random.IntN(2)], randomRules(random), randomRules(random), []string{"lowest", "implicit"}[random.IntN(2)], random.IntN(2) == 0, random.IntN(2) == 0)
		file := testkit.Must(topology.Parse("random", []byte(text)))
		place := func(from string, dial numbering.Number, overlap bool) *emulator.Result {
			return &testkit.Must(emulator.Run(t.Context(), file.Network, []topology.Call{{From: from, Dial: dial, Overlap: overlap}}, emulator.Options{})).Calls[0]
		}
		agree := func(from string, dial numbering.Number) string {
			whole, piecemeal := place(from, dial, false).AnsweredBy, place(from, dial, true).AnsweredBy
			if whole != "" && piecemeal != whole && !strings.HasPrefix(strings.TrimPrefix(dial.String(), "0"), "112") { // an emergency call waits for nothing
				t.Fatalf("%s dials %s, and reaches %s en bloc but %q in overlap%s", from, dial, whole, piecemeal, text)
			}
			return whole
		}
		for _, from := range users {
			for _, to := range []string{"+4930112", "+49301123", "+4930212", "+4930221", "level1:512", "level1:612"} {
				r := place(from, number(to), false)
				last := r.Hops[len(r.Hops)-1]
				// A bar on Q may refuse the call back: it is not the business of the node that shows the number.
				if shown := last.Calling.Number; r.Answered && shown.NPI == numbering.UnknownPlan && !shown.IsEmpty() {
					if back := agree(r.AnsweredBy, shown); back != from && place(r.AnsweredBy, shown, false).Cause != 21 {
						t.Fatalf("%s is shown %s for %s, which reaches %q%s", r.AnsweredBy, shown, from, back, text)
					}
					if strings.Contains(fmt.Sprint(place(r.AnsweredBy, shown, false).Messages[2].Reasons), "dialling rule") {
						byRule++
					}
				}
			}
			for _, lead := range []string{"", "7", "8", "*", "3", "01", "*6"} {
				agree(from, number(lead+[]string{"12", "123", "512", "5123", "612", "621", "04066969"}[random.IntN(7)]))
			}
		}
	}
	if byRule < 50 {
		t.Errorf("only %d of the numbers shown needed a rule", byRule)
	}
}

package cisco

import (
	"errors"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"pinx/internal/digits/prefix"
	"pinx/internal/files/spelling"
	"pinx/internal/testkit"
	"pinx/numbering"
)

func holds(t *testing.T, rules, before, want string) {
	t.Helper()
	after, rule := Translate(testkit.Must(Parse(rules)), testkit.Must(numbering.Parse(before)))
	got := after.String()
	if rule != nil && rule.Reject {
		got = "rejected"
	}
	if got != want {
		t.Errorf("%s on %s: got %s, want %s", rules, before, got, want)
	}
}

func TestPublishedExamples(t *testing.T) {
	for line := range strings.Lines(string(testkit.Must(os.ReadFile(testkit.Shared(t, "field/cisco-rules.tsv"))))) {
		if cells := strings.Split(strings.TrimSpace(line), "\t"); line[0] != '#' {
			holds(t, cells[0], cells[1], cells[2])
		}
	}
}

func TestMeaning(t *testing.T) {
	for _, c := range [][3]string{
		{`rule 1 /77/ /8/`, "1777", "187"},
		{`rule 1 // /0/`, "12", "012"},
		{`rule 1 /.*/ /500/`, "unknown:", "500"},
		{`rule 1 /.+/ /500/`, "unknown:", "unknown:"},
		{`rule 1 /^\(.\)\(.\)/ /\29\1&/`, "123", "291123"},
		{`rule 1 /^\(0\)?7/ /\15/`, "71", "51"},
		{`rule 1 /^\*[^1-8]#/ //`, "*9#4", "4"},
		{"rule 7 /1/ /7/\nrule 2 /1/ /2/", "1", "2"},
		{`rule 1 /^0/ // type unknown national plan any isdn`, "030", "national:30"},
		{`rule 1 /^0/ // type national unknown`, "030", "030"},
		{`rule 1 // // type subscriber national plan private private`, "local:30", "level1:30"},
		{`rule 1 reject /^9/ type international`, "+91", "rejected"},
		{`rule 1 reject /^9/ type international`, "91", "91"},
		{"gw(config)#voice translation-rule 3\r\ngw(cfg-translation-rule)# RULE 1 /1//2/ ! rule 0 /1/ /3/\n!\nexit", "1", "2"},
		{"voice translation-rule 3 rule 1 /5/\n/6/ rule 2 /1/ /2/", "1", "2"},
	} {
		holds(t, c[0], c[1], c[2])
	}
}

// The mark stands before the place of the slip.
func TestUnknownSyntaxIsRefusedByName(t *testing.T) {
	for marked, want := range map[string]string{
		`rule 1 /^→(9)/ //`: "parenthesis", `rule 1 /1→|2/ //`: "alternation", `rule 1 /.→{3}/ //`: "braces", `rule 1 /→\d/ //`: "`\\d`",
		`rule 1 /^→+4/ //`: "nothing to repeat", `rule 1 /.*→?/ //`: "nothing to repeat", `rule 1 /→\(1/ //`: "not closed", `rule 1 /1→\)/ //`: "closes no",
		`rule 1 /→[1/ //`: "set", `rule 1 /→[9-1]/ //`: "backwards", `rule 1 /1/ /→\1/`: "no group 1", `rule 1 /1/ /→+4/`: "type any international", `rule 1 /1/ /→$1/`: "`$`", `rule 1 →/1`: "not closed",
		`rule 1 →/1/`: "no replacement", `rule →/1/ /2/`: "number", `rule 1 →^9 0`: "older", `→translation-rule 1`: "older", `rule 1 /→é/ //`: "`é`",
		`rule 1 // // type →natonal national`: `"national"`, `rule 1 // // type any →any`: "neither", `rule 1 // // ; rule →1 // //`: "two rules",
		`rule 1 // // →voice translation-rule 2`: "second", `→voice translation-profile X`: "profiles", `→voice translation-rule 2`: "no rule", `rule 1 // // →/3/`: "no known",
	} {
		before, after, _ := strings.Cut(marked, "→")
		_, err := Parse(before + after)
		if got, ok := errors.AsType[spelling.Slip](err); !ok || got.Offset != len(before) || !strings.Contains(got.Text, want) {
			t.Errorf("%s: got %+v, want %q", marked, got, want)
		}
	}
}

func TestARunIsRewrittenAsItsFirstNumberIs(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	some := func(from ...string) (text string) {
		for range random.IntN(3) {
			text += from[random.IntN(len(from))]
		}
		return text
	}
	atoms := func() string { return some(".", "1", "[2-5]", ".*", "0+", "[^7]?", "..") }
	for range 3000 {
		text := "rule 1 /" + some("^") + atoms() + `\(` + atoms() + `\)` + atoms() + some("$") + "/ /" + some(`\1`, "&", "9") + "/"
		rule := testkit.Must(Parse(text))[0]
		first := prefix.Advance(numbering.Number{Digits: numbering.DigitsOf("0000")}, random.Uint64N(10000))
		result, matched := rule.Apply(first)
		room, fixed := rule.Room(first)
		for _, i := range []uint64{room - 1, room / 2, random.Uint64N(room), random.Uint64N(room)} {
			want := result
			if !fixed {
				want = prefix.Advance(result, i)
			}
			if got, also := rule.Apply(prefix.Advance(first, i)); got != want || also != matched {
				t.Fatalf("%s: %d on from %s gives %s, not %s", text, i, first, got, want)
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(`voice translation-rule 1 rule 1 /^\(5[^1-3]\).*$/ /\1&/ type any national`, "5512")
	f.Fuzz(func(t *testing.T, text, digits string) {
		rules, _ := Parse(text)
		for _, rule := range rules {
			n := numbering.Number{Digits: numbering.DigitsOf(digits[:min(len(digits), 40)])}
			rule.Apply(n)
			if room, _ := rule.Room(n); room == 0 {
				t.Error("no room")
			}
		}
	})
}

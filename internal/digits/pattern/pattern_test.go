package pattern

import (
	"errors"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"pinx/internal/digits/prefix"
	"pinx/internal/files/spelling"
	"pinx/internal/testkit"
	"pinx/numbering"
)

func TestFits(t *testing.T) {
	for _, c := range []struct {
		pattern, digits string
		now, later      bool
	}{
		{"9 NXX XXXX", "95550150", true, false},
		{"9 nxx-xxxx", "9555015", false, true},
		{"9 NXX XXXX", "91550150", false, false},
		{"9 NXX XXXX", "955501501", false, false},
		{"Z", "0", false, false},
		{"9[56] XXX", "96101", true, false},
		{"[2–47, 9]", "3", true, false},
		{"[2-47]", "5", false, false},
		{"9 1 900 !", "91900", false, true},
		{"9 1 900 !", "91900*", true, true},
		{"*6[7#]", "*6#", true, false},
		{"X", "*", false, false},
		{"９Ｘ", "91", true, false},
		{"!", "", false, true},
	} {
		if now, later := testkit.Must(Parse(c.pattern)).Fits(numbering.DigitsOf(c.digits)); now != c.now || later != c.later {
			t.Errorf("%+v: got %t, %t", c, now, later)
		}
	}
}

func TestASlipHasItsPlaceAndItsMend(t *testing.T) {
	for text, want := range map[string]spelling.Slip{
		"9.XXX": {Offset: 1, Text: "strip"}, "_9X": {Text: "remove"}, "9!1": {Offset: 2, Text: "nothing can follow"}, "9011!#": {Offset: 5, Text: "last #"},
		"9[2-5": {Offset: 1, Text: "not closed"}, "[5-2]": {Offset: 3, Text: "up to"}, "[]": {Offset: 1, Text: "list the keys"}, "[^1]": {Offset: 1, Text: "list the keys"},
		" ": {Text: "empty"}, "9Y": {Offset: 1, Text: "'Y'"}, "9T": {Offset: 1, Text: "last !"}, strings.Repeat("X", 1e6): {Offset: 32, Text: "at most"},
	} {
		_, err := Parse(text)
		if got, ok := errors.AsType[spelling.Slip](err); !ok || got.Offset != want.Offset || !strings.Contains(got.Text, want.Text) {
			t.Errorf("%.20s: got %+v, want %+v", text, got, want)
		}
	}
}

func TestARunIsMatchedAsItsFirstNumberIs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	signs := []string{"X", "N", "Z", "[2-5]", "[07]", "1", "9"}
	for range 2000 {
		var text string
		for range 1 + random.IntN(3) {
			text += signs[random.IntN(len(signs))]
		}
		text += []string{"", "!"}[random.IntN(2)]
		same := regexp.MustCompile("^" + strings.NewReplacer("X", `\d`, "N", "[2-9]", "Z", "[1-9]", "!", ".+").Replace(text) + "$")
		p, first := testkit.Must(Parse(text)), prefix.Advance(numbering.Number{Digits: numbering.DigitsOf("000")}, random.Uint64N(1000))
		now, _ := p.Fits(first.Digits)
		for i := range p.Room(first.Digits) {
			if n := prefix.Advance(first, i); same.MatchString(n.String()) != now {
				t.Fatalf("%s: %s is in the room of %s, which gives %t", text, n, first, now)
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("9 [2-5] NXX !", "92555")
	f.Fuzz(func(t *testing.T, text, digits string) {
		if p, err := Parse(text); err == nil && p.Room(numbering.DigitsOf(digits)) == 0 {
			t.Error("no room")
		}
	})
}

package emergency

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"regexp/syntax"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/nyaruka/phonenumbers"

	"pinx/internal/testkit"
	"pinx/numbering"
)

var update = flag.Bool("update", false, "rewrite numbers.txt from libphonenumber's data")

// expand lists the texts that an expression without unbounded repetition matches.
func expand(t *testing.T, e *syntax.Regexp) (texts []string) {
	switch e.Op {
	case syntax.OpEmptyMatch:
		return []string{""}
	case syntax.OpLiteral:
		return []string{string(e.Rune)}
	case syntax.OpCharClass:
		for bounds := range slices.Chunk(e.Rune, 2) {
			for r := bounds[0]; r <= bounds[1]; r++ {
				texts = append(texts, string(r))
			}
		}
	case syntax.OpQuest:
		return append(expand(t, e.Sub[0]), "")
	case syntax.OpAlternate:
		for _, sub := range e.Sub {
			texts = append(texts, expand(t, sub)...)
		}
	case syntax.OpConcat:
		texts = []string{""}
		for _, sub := range e.Sub {
			heads := texts
			texts = nil
			for _, tail := range expand(t, sub) {
				for _, head := range heads {
					texts = append(texts, head+tail)
				}
			}
		}
	default:
		t.Fatalf("cannot expand %s", e)
	}
	return texts
}

func TestTheTableIsLibphonenumbers(t *testing.T) {
	patterns := map[string]string{}
	for _, region := range testkit.Must(phonenumbers.ShortNumberMetadataCollection()).GetMetadata() {
		patterns[region.GetId()] = region.GetEmergency().GetNationalNumberPattern()
	}
	want := "# Emergency numbers by country code, from the data of libphonenumber. `make docs` rewrites this.\n"
	for _, code := range slices.Sorted(maps.Keys(phonenumbers.GetSupportedCallingCodes())) {
		if pattern := patterns[phonenumbers.GetRegionCodeForCountryCode(code)]; pattern != "" {
			numbers := expand(t, testkit.Must(syntax.Parse(pattern, syntax.Perl)).Simplify())
			slices.Sort(numbers)
			want += fmt.Sprintf("+%d %s\n", code, strings.Join(numbers, " "))
		}
	}
	if *update {
		if err := os.WriteFile("numbers.txt", []byte(want), 0o666); err != nil {
			t.Fatal(err)
		}
	} else if diff := cmp.Diff(table, want); diff != "" {
		t.Errorf("numbers.txt is out of date; run `make docs`:\n%s", diff)
	}
}

func TestNumbers(t *testing.T) {
	for country, want := range map[string]string{"1": "[112 911]", "49": "[110 112]", "44": "[112 999]", "33": "[112 15 17 18]", "4": "[]", "": "[]"} {
		if got := fmt.Sprint(Numbers(numbering.DigitsOf(country))); got != want {
			t.Errorf("+%s: got %s, want %s", country, got, want)
		}
	}
}

package prefix_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"pinx/internal/digits/prefix"
	"pinx/internal/testkit"
	"pinx/numbering"
)

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	m.Run()
}

func number(digits string) numbering.Number {
	return numbering.Number{Digits: numbering.DigitsOf(digits)}
}

// drawRange returns a range, and its numbers written out.
func drawRange(t *rapid.T) (numbering.Range, []string) {
	length := rapid.IntRange(1, 3).Draw(t, "length")
	limit := []int{0, 9, 99, 999}[length]
	first := rapid.IntRange(0, limit).Draw(t, "first")
	var all []string
	for n, last := first, rapid.IntRange(first, limit).Draw(t, "last"); n <= last; n++ {
		all = append(all, fmt.Sprintf("%0*d", length, n))
	}
	return numbering.Range{First: number(all[0]), Count: uint64(len(all))}, all
}

func TestTableAgreesWithExpandedRanges(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var table prefix.Table[int]
		probe, probed := drawRange(t)
		dialled := probed[0]
		var holding, starting, overlapping []int
		opens := false
		for i := range rapid.IntRange(1, 4).Draw(t, "ranges") {
			r, all := drawRange(t)
			table.Add(r, i)
			if slices.Contains(all, dialled) {
				holding = append(holding, i)
			}
			if slices.ContainsFunc(all, func(n string) bool { return strings.HasPrefix(n, dialled) }) {
				starting, opens = append(starting, i), opens || len(all[0]) > len(dialled)
			}
			if slices.ContainsFunc(all, func(n string) bool { return slices.Contains(probed, n) }) {
				overlapping = append(overlapping, i)
			}
		}
		if m := table.Find(probe.First); m.Found != (holding != nil) || m.Opens != opens || m.Found && !slices.Contains(holding, m.Value) {
			t.Errorf("Find = %+v; held by %v, opens %t", m, holding, opens)
		}
		alike := numbering.Range{First: probe.First, Count: table.Room(probe.First)}
		for i := range alike.Count {
			if n, ok := alike.At(i); !ok || !slices.Equal(slices.Sorted(table.All(n)), holding) {
				t.Errorf("%s is within the room of %s, and is not alike", n, probe.First)
			}
		}
		for name, pair := range map[string][2][]int{
			"All":         {slices.Sorted(table.All(probe.First)), holding},
			"From":        {slices.Sorted(table.From(probe.First)), starting},
			"Overlapping": {slices.Sorted(table.Overlapping(probe)), overlapping},
		} {
			if got := slices.Compact(pair[0]); !slices.Equal(got, pair[1]) {
				t.Errorf("%s = %v, want %v", name, got, pair[1])
			}
		}
	})
}

func TestLongestPrefixWins(t *testing.T) {
	var table prefix.Table[string]
	table.AddPrefix(number("5500"), "long")
	table.AddPrefix(number("5"), "short")
	for dialled, want := range map[string]prefix.Match[string]{
		"55": {"short", true, true}, "5500": {"long", true, false}, "55001": {"long", true, false}, "56": {"short", true, false}, "6": {},
	} {
		if got := table.Find(number(dialled)); got != want {
			t.Errorf("%s finds %+v, want %+v", dialled, got, want)
		}
	}
}

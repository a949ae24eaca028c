package pinx_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"pinx/internal/testkit"
	"pinx/internal/tools/conform"
)

// Each folder of testdata holds the examples of one release, with the captures that it made of them. They are never edited.
func TestReleasedExamplesGiveTheSameCalls(t *testing.T) {
	t.Parallel()
	messages := func(capture string) []string {
		return slices.Collect(strings.Lines(testkit.Output(t, program, "decode", "--json", capture)))
	}
	examples := glob("testdata/*/*.yaml")
	for i, example := range examples {
		capture := filepath.Join(t.TempDir(), fmt.Sprint(i, ".pcapng"))
		testkit.Output(t, program, "run", example, "--pcap", capture)
		then := messages(strings.TrimSuffix(example, ".yaml") + ".pcapng")
		if diff := cmp.Diff(then, messages(capture)); diff != "" || len(then) == 0 {
			t.Errorf("%s had %d messages, and now differs:\n%s", example, len(then), diff)
		}
	}
	if len(examples) == 0 {
		t.Error("there are no released examples")
	}
}

func TestReleasedTestIDsStay(t *testing.T) {
	for _, list := range glob("testdata/*/known.txt") {
		if _, err := conform.LoadKnown(list, conform.Catalogue()); err != nil {
			t.Error(err)
		}
	}
}

package conform

import (
	"bytes"
	"flag"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pinx/internal/network/model"
	"pinx/internal/testkit"
	"pinx/internal/testkit/variednet"
	"pinx/internal/tools/lint"
	"pinx/numbering"
	"pinx/topology"
)

var seeds = flag.Uint64("seeds", 12, "how many random networks to judge")

// sendsWhatIsIllegal reports whether the tester itself breaks a rule in a purpose.
func sendsWhatIsIllegal(p *Purpose) bool {
	return slices.ContainsFunc(strings.Fields("?-8.1-* *-no-number-from-Q *-setup-again *-unknown-reference *-wrong-state *-no-bearer *-long-subaddress "+
		"TE-11-msn-no-number TE-*-other-msn TE-11-both-other-number TE-11-no-arrangement"), func(pattern string) bool {
		return testkit.Must(path.Match(pattern, p.ID))
	})
}

// requireClean lints the captures of the legal tests: all as one with the topology, and each point's by itself.
func requireClean(t *testing.T, network *model.Network, results []*Result, nationalPrefix string) {
	t.Helper()
	judge := func(options lint.Options, keep func(link string) bool) {
		var kept []*Result
		for _, r := range results {
			part := *r
			part.frames = nil
			for _, f := range r.frames {
				if keep(f.Link) && r.Verdict == Pass && !sendsWhatIsIllegal(r.Purpose) {
					part.frames = append(part.frames, f)
				}
			}
			kept = append(kept, &part)
		}
		var file bytes.Buffer
		if err := WriteCapture(&file, kept...); err != nil {
			t.Fatal(err)
		}
		report, _ := lint.Run(&file, options) // it is an error if there is no message
		for _, f := range report.Findings {
			frame := f.Frame
			for _, r := range kept {
				if frame -= len(r.frames); frame <= 0 {
					t.Errorf("%s at %s draws %s on %s: %s\nsent %q\ncame %q", r.ID, r.Subject, f.ID, f.Interface, f.Text, r.Sent, r.Came)
					break
				}
			}
		}
	}
	judge(lint.Options{Network: network}, func(string) bool { return true })
	for _, point := range []model.Point{model.S, model.Q, model.T} {
		points := map[string]model.Point{}
		judge(lint.Options{Point: &point, NationalPrefix: numbering.DigitsOf(nationalPrefix)}, func(link string) bool {
			if _, known := points[link]; !known {
				points[link] = testkit.Must(network.FindInterface(link)).Point
			}
			return points[link] == point
		})
	}
}

func requireSound(t *testing.T, network *model.Network, nationalPrefix string) {
	t.Helper()
	for _, node := range network.Nodes {
		if node.Kind != model.PINX || node.External {
			continue
		}
		results := run(t, []Subject{{Network: network, Node: node}}, Catalogue())
		for _, r := range results {
			if r.Verdict != Pass && r.Verdict != NotApplicable {
				t.Errorf("%s: %s is %s: %s\nsent %q\ncame %q", node.Name, r.ID, r.Verdict, r.Why, r.Sent, r.Came)
			}
		}
		requireClean(t, network, results, nationalPrefix)
	}
}

func TestNetworksWithEveryPermittedSettingPassAndAreClean(t *testing.T) {
	for seed := range *seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			n := variednet.New(seed)
			file, err := topology.Parse("random", n.YAML)
			if err != nil {
				t.Fatal(err)
			}
			if requireSound(t, networkOf(file), n.NationalPrefix); t.Failed() {
				t.Logf("%s", bytes.Join(bytes.Fields(n.YAML), nil))
			}
		})
	}
}

func TestTheBuiltinTestsAreClean(t *testing.T) {
	subjects := testkit.Must(Builtin())
	requireClean(t, subjects[0].Network, run(t, subjects, Catalogue()), "0")
}

func TestRealDialPlansPassAndAreClean(t *testing.T) {
	for _, name := range testkit.Must(filepath.Glob(testkit.Root("emulator/testdata/real/*.yaml"))) {
		t.Run(filepath.Base(name), func(t *testing.T) {
			file, err := topology.Load(name)
			if err != nil {
				t.Fatal(err)
			}
			requireSound(t, networkOf(file), "")
		})
	}
}

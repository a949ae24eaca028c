package lint_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pinx/internal/network/model"
	"pinx/internal/testkit"
	"pinx/internal/tools/lint"
)

// nested writes a value around some contents, in hex.
func nested(tag string, contents ...string) string {
	all := strings.Join(contents, "")
	return fmt.Sprintf("%s%02x%s", tag, len(testkit.Hex(all)), all)
}

func TestNumbersAndNamesInOperations(t *testing.T) {
	const (
		qsig, etsi, ni2     = "9f aa06800100820100", "91", "9f 8b0100"
		toUser, fromUser    = "020103 08018162", "000103 08010162"
		local, level1       = "a508 0a0104 1203313030", "a509 0a0102 120432313030"
		national, anonymous = "a107 0a0102 12023230", "8203416e6e"
	)
	invoke := func(dialect, code, argument string) string {
		return nested("1c", dialect, nested("a1", "020101 0201", code, argument))
	}
	leg2 := func(dialect, code, presentation, number string) string {
		return invoke(dialect, code, nested("30", "020101 0a0101", nested("a1", nested(presentation, number))))
	}
	for _, c := range []struct {
		point     model.Point
		hex, want string
	}{
		{model.Q, toUser + leg2(qsig, "15", "a0", level1), ""},
		{model.Q, toUser + leg2(qsig, "15", "a3", level1), ""},
		{model.Q, toUser + leg2(qsig, "15", "a0", local), "regional-across-boundary"},
		{model.Q, toUser + invoke(qsig, "14", nested("30", "0a0101 0a0102", local)), "regional-across-boundary"},
		{model.Q, toUser + invoke(qsig, "0c", nested("30", "0a0100", nested("a0", local, "0a0103"))), "regional-across-boundary"},
		{model.Q, toUser + leg2(qsig, "15", "a0", "a508 0a0105 1203313030"), "illegal-type"},
		{model.Q, toUser + invoke(qsig, "15", "3006 020101 0a0101"), "identity-missing"},
		{model.Q, toUser + invoke(qsig, "15", "300a 020110 0a0101 a1028200"), "odd-coding"},
		{model.Q, toUser + invoke(qsig, "15", "3003 020101"), "bad-element"},
		{model.Q, toUser + invoke(qsig, "04", "3000"), "partly-read"},
		{model.Q, toUser + invoke(qsig, "55", "3000"), ""},
		{model.Q, toUser + invoke(qsig, "00", anonymous), ""},
		{model.T, fromUser + leg2(etsi, "0f", "a0", level1), "pnp-on-t"},
		{model.T, fromUser + leg2(etsi, "0f", "a3", national), ""},
		{model.T, toUser + leg2(etsi, "0f", "a3", national), "restricted-digits"},
		{model.S, toUser + leg2(etsi, "0f", "a3", local), "restricted-digits"},
		{model.S, "08018162" + leg2(etsi, "0f", "a3", local), "restricted-digits"},
		{model.S, toUser + invoke(ni2, "00", anonymous), "restricted-name"},
		{model.S, toUser + invoke(ni2, "00", "8700"), ""},
		{model.S, fromUser + invoke(ni2, "00", anonymous), ""},
	} {
		hex := fmt.Sprintf("% x", testkit.Hex(c.hex))
		if got := strings.Join(idsOf(t, []byte(hex), lint.Options{Span: 1, Point: &c.point}), " "); got != c.want {
			t.Errorf("%s at %s: got %q, want %q", hex, c.point, got, c.want)
		}
	}
}

func TestADivertingNumberThatCameRestrictedMustGoOnSo(t *testing.T) {
	ids := lintRun(t, []byte(`
nodes:
  a: {accesses: {ann: {number: 10}, shy: {number: 11, clir: by_default, forward: {always: 20}}}}
  b: {misbehave: loses_diverting_restriction, accesses: {ben: {number: 20, forward: {always: 30}}}}
  c: {accesses: {cy: {number: 30}}}
links: [{ends: [a, b]}, {ends: [b, c]}]
calls: [{from: ann, dial: 11}]`))
	if !slices.Equal(ids, []string{"restriction-lost"}) {
		t.Errorf("got %q", ids)
	}
}

func TestFaultsOfForwardingAreCaught(t *testing.T) {
	const withheld = `  - {from: ann, dial: "8 3 100", restrict: true}`
	for _, c := range []struct{ node, fault, want string }{
		{"dover", "no_diverting_promotion", "regional-across-boundary"},
		{"dover", "omits_diverting", "identity-missing"},
		{"dover", "loses_diverting_restriction", "restriction-lost"},
		{"truro", "leaks_restricted", "restricted-name"},
	} {
		text := strings.NewReplacer(
			"\n  "+c.node+":\n", "\n  "+c.node+":\n    misbehave: "+c.fault+"\n", "\n  "+c.node+": {", "\n  "+c.node+": {misbehave: "+c.fault+", ",
		).Replace(string(example("forwarding")) + withheld)
		if ids := lintRun(t, []byte(text)); !slices.Contains(ids, c.want) {
			t.Errorf("%s at %s draws %q, want %q", c.fault, c.node, ids, c.want)
		}
	}
}

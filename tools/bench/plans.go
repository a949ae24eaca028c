package main

import (
	"fmt"
	"strings"

	"pinx/internal/testkit"
)

// exports measures check and diff at two sizes. The edit is to the public prefix, which changes a call to every user.
func (b *bench) exports() {
	for _, shape := range []struct {
		name string
		text func(users int) string
	}{{"users", testkit.ExportedUsers}, {"DDI entries", testkit.ExportedDDI}} {
		var checks, diffs [2]run
		for i, users := range []int{2000, 20_000} {
			older := b.write("old.yaml", shape.text(users))
			newer := b.write("new.yaml", strings.Replace(shape.text(users), `public: "0"`, `public: "9"`, 1))
			checks[i], diffs[i] = b.measure(nil, b.path("pinx"), "check", older), b.measure(nil, b.path("pinx"), "diff", older, newer)
		}
		for i, runs := range [][2]run{checks, diffs} {
			work := fmt.Sprintf("%s 20,000 %s, against 2,000", []string{"check", "diff"}[i], shape.name)
			b.row(work, runs[1].String(), "pinx "+runs[0].String(), runs[1].seconds/runs[0].seconds)
		}
	}
}

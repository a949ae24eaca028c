package callreport

import (
	"strings"

	"pinx/emulator"
	"pinx/internal/wording/style"
	"pinx/internal/wording/verdict"
)

// JUnit returns a suite for each run. A failed call comes with its ladder.
func JUnit(runs []Run) []verdict.JUnitSuite {
	return mapped(runs, func(run Run) verdict.JUnitSuite {
		return verdict.JUnitSuite{Name: run.File, Cases: mapped(run.Calls, func(r emulator.Result) verdict.JUnitCase {
			c := verdict.JUnitCase{Name: r.Call.String(), Class: run.File, File: run.File, Line: r.Call.Line}
			if !r.Passed() {
				var ladder strings.Builder
				WriteCall(&style.Page{Writer: &ladder, Width: 120}, &r, true)
				c.Failure = &verdict.JUnitRemark{Message: strings.Join(mapped(r.Misses, emulator.Miss.String), "; "), Text: ladder.String()}
			}
			return c
		})}
	})
}

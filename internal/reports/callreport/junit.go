package callreport

import (
	"strings"

	"pinx/emulator"
	"pinx/internal/wording/junit"
	"pinx/internal/wording/style"
)

// JUnit returns a suite for each run. A failed call comes with its ladder.
func JUnit(runs []Run) []junit.Suite {
	return mapped(runs, func(run Run) junit.Suite {
		return junit.Suite{Name: run.File, Cases: mapped(run.Calls, func(r emulator.Result) junit.Case {
			c := junit.Case{Name: r.Call.String(), Class: run.File, File: run.File, Line: r.Call.Line}
			if !r.Passed() {
				var ladder strings.Builder
				WriteCall(&style.Page{Writer: &ladder, Width: 120}, &r)
				c.Failure = &junit.Remark{Message: strings.Join(mapped(r.Misses, emulator.Miss.String), "; "), Text: ladder.String()}
			}
			return c
		})}
	})
}

// Package transcript tests a state machine against a written dialogue.
//
// Each line is a stimulus, a colon, and all that must follow from it, separated
// by commas. Spaces do not count, and # starts a comment. "wait 4s" lets time pass.
package transcript

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"pinx/internal/signalling/timer"
	"pinx/internal/testkit"
)

// Player keeps the time, and what the machine has done.
type Player struct {
	Queue timer.Queue
	done  []string
}

// Note records something that the machine did.
func (p *Player) Note(format string, args ...any) {
	p.done = append(p.done, fmt.Sprintf(format, args...))
}

// Play gives each stimulus to apply, and compares what follows.
func (p *Player) Play(t *testing.T, script string, apply func(verb, operand string)) {
	t.Helper()
	for line := range strings.Lines(strings.TrimSpace(script)) {
		line, _, _ = strings.Cut(line, "#")
		stimulus, want, _ := strings.Cut(line, ":")
		if verb, operand, _ := strings.Cut(strings.TrimSpace(stimulus), " "); verb != "wait" {
			apply(verb, operand)
		} else {
			until := p.Queue.Now() + testkit.Must(time.ParseDuration(operand))
			for p.Queue.Fire(until) {
			}
			p.Queue.Advance(until)
		}
		if got := strings.Join(p.done, ", "); withoutSpaces(got) != withoutSpaces(want) {
			t.Fatalf("%s\n\tgot: %s", strings.TrimSpace(line), got)
		}
		p.done = nil
	}
}

func withoutSpaces(text string) string { return strings.Join(strings.Fields(text), "") }

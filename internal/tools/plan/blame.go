package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"pinx/internal/network/model"
	"pinx/internal/network/routing"
	"pinx/internal/wording/msgtext"
	"pinx/internal/wording/style"
	"pinx/numbering"
)

// A blame puts some calls' trouble down to a line of the file. Those of one kind, line and detail are one finding.
type blame struct {
	kind     Kind
	line     model.Line
	detail   string
	text     func() string // asked only of the first
	warning  bool
	restrict bool   // the example must ask for restriction
	cut      string // the example must cut this link
}

// culprit returns the rule or fault among some reasons, if there is one.
func culprit(reasons routing.Reasons, role model.Role) (line model.Line, what string) {
	for i := range reasons {
		switch r := &reasons[i]; {
		case r.Subject.Role != role:
		case r.Rule == routing.Rewritten:
			return r.Line, "a rewrite rule of " + r.Detail
		case r.Rule == routing.Misbehaved:
			return r.Node.Line, r.Node.Name + ", which misbehaves (" + r.Detail + ")"
		}
	}
	return 0, ""
}

func (y *way) firstRoute() *model.Route {
	for ; y != nil; y = y.next {
		if y.route != nil {
			return y.route
		}
	}
	return nil
}

func (y *way) fate() string {
	if y.cause == 0 {
		return "reaches " + y.last.out.String()
	}
	return fmt.Sprintf("fails at %s with %s", y.last.in.Node.Name, msgtext.Cause(y.cause))
}

func (c *checker) blameFailure(y *way, to *Users, reasons routing.Reasons) blame {
	b := blame{kind: Unreachable, line: to.Line, text: func() string { return fmt.Sprintf("a call for %s %s", to, y.fate()) }}
	if y.refusal == routing.TooLong {
		b.kind = TooLong
	}
	stuck := y.last.in.Node
	switch line, what := culprit(reasons, model.Called); {
	case line != 0:
		b.line, b.text = line, func() string { return fmt.Sprintf("after %s, a call for %s %s", what, to, y.fate()) }
	case y.firstRoute() != nil:
		b.line, b.text = y.firstRoute().Line, func() string { return fmt.Sprintf("by this route, a call for %s %s", to, y.fate()) }
	case y.refusal == routing.TooLong:
		b.text = func() string {
			return fmt.Sprintf("in full the number of %s has %d digits, and the limit is 15 (11571 7.3.2)", to, to.First.Digits.Len())
		}
	case y.refusal == routing.NoWay || y.refusal == routing.NoGateway:
		island := c.islands[stuck]
		if other := c.islands[to.Node]; y.refusal == routing.NoWay && other != nil && cmp.Or(len(other)-len(island), island[0].Index-other[0].Index) < 0 {
			island = other
		}
		b.line, b.text = island[0].Line, func() string {
			return fmt.Sprintf("no link joins %s to the rest of the network (%s in all)", island[0].Name, style.Count(len(island), "PINX"))
		}
	case y.cause == 0:
		if line := ddiOn(y, to); line != 0 {
			b.kind, b.line, b.text = DDI, line, func() string { return fmt.Sprintf("DDI ranges overlap: the public number of %s %s", to, y.fate()) }
		}
	}
	return b
}

// ddiOn returns the line of the T link that a way comes in by, or else of a range that gives a user's number to another.
func ddiOn(y *way, to *Users) model.Line {
	for ; y != nil; y = y.next {
		if y.in.Point == model.T && y.in.Node.Kind == model.PINX {
			return y.in.Line
		}
	}
	if pisn := to.Node.PISN; pisn != nil {
		if alias := pisn.Others.Find(to.First); alias.Found {
			return alias.Value.Line
		}
	}
	return 0
}

func (c *checker) blameLoop(y *way) blame {
	var circle []*way
	for step := y; step != nil; step = step.next {
		circle = append(circle, step)
	}
	start := slices.IndexFunc(circle, func(step *way) bool { return step.in == y.last.in })
	if !y.circle {
		start = slices.IndexFunc(circle, func(step *way) bool { return step.in.Node == y.last.in.Node })
	}
	circle = circle[start:]
	b := blame{kind: Loop, text: func() string { return "calls go round in a loop: " + strings.Join(circle[0].nodes(), " > ") }}
	for _, step := range circle {
		if step.route != nil && (b.line == 0 || step.route.Line < b.line) {
			b.line = step.route.Line
		}
	}
	if pisn := y.last.in.Node.PISN; len(circle) == 1 && !y.circle {
		b.line, b.text = max(pisn.Line, 1), func() string {
			return fmt.Sprintf("a call passes more than %d transit PINXs, and is ended as if it were a loop", pisn.TransitLimit)
		}
	} else if b.line == 0 {
		b.line = slices.MinFunc(circle, func(a, b *way) int { return int(a.in.Line - b.in.Line) }).in.Line
	}
	return b
}

func (c *checker) blameTransit(y *way) blame {
	for y.next != nil && y.next.transit {
		y = y.next
	}
	exit := y
	for exit.out.Point != model.T {
		exit = exit.next
	}
	b := blame{kind: Transit, line: exit.out.Line, text: func() string {
		return fmt.Sprintf("a call that comes in by %s leaves again by %s, at this network's expense", y.in.Name, exit.out.Name)
	}}
	if route := y.firstRoute(); route != nil {
		b.line = route.Line
	}
	return b
}

func blameGap(to *Users) blame {
	return blame{kind: DDI, line: to.Line, detail: "gap", warning: true, text: func() string { return "some of these DDI numbers lead to no user" }}
}

func blameDefault(trunk model.Port, from *Users, sent numbering.Number, reasons routing.Reasons) blame {
	b := blame{kind: DDI, line: trunk.Line, detail: "none", warning: true, text: func() string {
		return fmt.Sprintf("some callers have no DDI number on %s, so the public network shows %s for them",
			trunk.Name, numbering.Identity{Number: trunk.Link.Trunk.Default})
	}}
	if _, hasDDI := trunk.Link.Public(from.First); hasDDI && sent.IsEmpty() {
		b.detail, b.text = "lost", func() string {
			return fmt.Sprintf("the calling number is lost on its way to %s, so the public network shows its default", trunk.Name)
		}
	} else if !sent.IsEmpty() {
		b.detail, b.text = "replaced", func() string {
			return fmt.Sprintf("the calling number %s is not in the DDI ranges of %s, so the public network replaces it", sent, trunk.Name)
		}
	}
	if line, _ := culprit(reasons, model.Calling); b.detail != "none" && line != 0 {
		b.line = line
	}
	return b
}

func blameLeak(at model.Port, what, clause string) blame {
	b := blame{kind: Leak, line: at.Node.Line, detail: clause, text: func() string { return fmt.Sprintf("at %s %s (%s)", at.Node.Name, what, clause) }}
	if at.Node.Misbehaves == 0 {
		b.line = at.Line
	}
	return b
}

func blameCallback(called model.Port, shown numbering.Number, back *way, reasons routing.Reasons) blame {
	line, what := culprit(reasons, model.Calling)
	return blame{kind: Callback, line: cmp.Or(line, called.Line), text: func() string {
		text := fmt.Sprintf("%s is shown %s, and a call back to that %s", called, shown, back.fate())
		if what != "" {
			text = "after " + what + ", " + text
		}
		return text
	}}
}

package decode

import (
	"fmt"
	"strings"
	"time"

	"pinx/ie"
	"pinx/internal/wording/msgtext"
	"pinx/q931"
)

// When returns the time of the call's first message, or else its place.
func (f *Fate) When() string {
	const year = 365 * 24 * time.Hour
	switch at := time.Unix(0, int64(f.At)).UTC(); {
	case f.Timed && f.At > year:
		return at.Format("2006-01-02 15:04:05.000Z")
	case f.Timed:
		return at.Format("15:04:05.000")
	case f.Line > 0:
		return fmt.Sprint("line ", f.Line)
	default:
		return fmt.Sprint("frame ", f.Frame)
	}
}

// unmasked shows masked digits as the poster wrote them. They are not an odd character of the equipment's.
func unmasked(text string, masked bool) string {
	if masked {
		return strings.ReplaceAll(text, "%58", "X")
	}
	return text
}

func (f *Fate) absent() string {
	if f.hasEnds {
		return "no number"
	}
	return "?"
}

func (f *Fate) caller() string {
	if f.Calling.IsZero() {
		return f.absent()
	}
	return unmasked(f.Calling.String(), f.Masked)
}

func (f *Fate) callee() string {
	if f.Called.IsEmpty() {
		return f.absent()
	}
	return unmasked(f.Called.String(), f.Masked)
}

// Parties says from whom to whom the call was.
func (f *Fate) Parties() string { return f.caller() + " > " + f.callee() }

// Course says how far the call got, and who cleared it.
func (f *Fate) Course() string {
	got := [...]string{"start not in the trace", "got no further than SETUP", "got to overlap dialling", "got to proceeding", "got to alerting", "connected"}[f.Stage]
	c := f.Clearing
	switch {
	case f.Outcome() == Rerouted:
		got += ", rerouted to " + f.rerouteing.Called.Number.String()
	case f.Stage == Offered && f.setups > 1:
		got = fmt.Sprintf("SETUP sent %d times", f.setups)
	case f.Stage == Connected && c != nil && f.Timed && c.At > f.AnsweredAt:
		got += " for " + seconds(c.At-f.AnsweredAt)
	}
	switch {
	case c == nil:
		return got + ", end not in the trace"
	case c.Message == q931.Restart:
		return got + ", ended by a RESTART" + prefixed(" from ", c.By)
	case f.Stage != Connected && f.Stage != Unseen && f.Timed && c.At > f.At:
		return fmt.Sprintf("%s, cleared by %s after %s", got, f.clearer(), seconds(c.At-f.At))
	default:
		return got + ", cleared by " + f.clearer()
	}
}

func prefixed(prefix, text string) string {
	if text == "" {
		return ""
	}
	return prefix + text
}

func seconds(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%d ms", d.Milliseconds())
	}
	return fmt.Sprintf("%.1f s", d.Seconds())
}

func (c *Clearing) side() string {
	if c.ByCaller {
		return "calling"
	}
	return "called"
}

func (f *Fate) isSideKnown() bool { return !f.unreferenced || f.setups > 0 }

func (f *Fate) clearer() string {
	c := f.Clearing
	switch {
	case !f.isSideKnown():
		return "one side" + strings.TrimSuffix(prefixed(" (", c.By+")"), " ()")
	case c.By == "":
		return "the " + c.side() + " side"
	default:
		return fmt.Sprintf("the %s side (%s)", c.side(), c.By)
	}
}

// Reason gives the cause with its location, or "" if the call was not cleared.
func (f *Fate) Reason() string {
	switch {
	case f.Cause != nil && f.Announced:
		return fmt.Sprintf("%s, location %s, announced in PROGRESS", msgtext.Cause(f.Cause.Value), locationOf(f.Cause))
	case f.Cause != nil:
		return fmt.Sprintf("%s, location %s", msgtext.Cause(f.Cause.Value), locationOf(f.Cause))
	case f.Clearing == nil || f.Clearing.Message == q931.Restart:
		return ""
	case f.Partial:
		return "cause not in the trace"
	case f.isH225:
		return "no cause outside H.225's own element"
	default:
		return "no cause"
	}
}

func locationOf(c *ie.Cause) string { return strings.TrimPrefix(c.Location.String(), "location ") }

// Caveat says what the trace lacks of the call.
func (f *Fate) Caveat() string {
	switch {
	case f.Gaps:
		return "some of the trace was not read"
	case f.Partial:
		return "partly read"
	default:
		return ""
	}
}

// Package ladder draws a call as a ladder diagram: a line down the page for each
// party, and an arrow for each message.
package ladder

import (
	"slices"
	"time"

	"pinx/internal/wording/msgtext"
	"pinx/q931"
)

// Diagram is one call.
type Diagram struct {
	Parties []string
	Steps   []Step
}

// Step is one message.
type Step struct {
	At       time.Duration
	From, To int // places in Parties
	Label    string
	Short    string   // the label where there is little room
	Details  []string // what the message carries
	Notes    []Note   // why
	Octets   []byte   // of the message, if it is Q.931
	Minor    bool     // it only acknowledges
	Lost     bool
	Folded   string // in text, the line that stands for several messages; then nothing else is set but At
}

// Note is a remark on a step.
type Note struct {
	Text       string
	Background string // for a reader who has not read the standard
}

// Party returns the place of a party, adding it on the right if it is new.
func (d *Diagram) Party(name string) int {
	i := slices.Index(d.Parties, name)
	if i < 0 {
		i, d.Parties = len(d.Parties), append(d.Parties, name)
	}
	return i
}

var shortLabels = map[q931.Type]string{
	q931.CallProceeding: "CALL PROC", q931.SetupAcknowledge: "SETUP ACK", q931.ConnectAcknowledge: "CONN ACK", q931.Information: "INFO",
	q931.ReleaseComplete: "REL COMP", q931.StatusEnquiry: "STATUS ENQ", q931.RestartAcknowledge: "REST ACK",
}

// StepFor returns the step that shows a message.
func StepFor(m *q931.Message) Step {
	s := Step{Label: m.Type.String(), Short: shortLabels[m.Type], Details: msgtext.Summary(m)}
	s.Octets, _ = m.AppendBinary(nil) // one that was decoded can be encoded
	switch m.Type {
	case q931.CallProceeding, q931.SetupAcknowledge, q931.ConnectAcknowledge, q931.Release, q931.ReleaseComplete:
		s.Minor = len(s.Details) == 0
	default:
	}
	return s
}

// Package operator has someone work the phones of a subject whose accesses pinx
// cannot reach: a person at a terminal, or a program that speaks lines of JSON.
package operator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"pinx/internal/signalling/call"
	"pinx/internal/wording/expectation"
	"pinx/numbering"
)

// Operator takes one request at a time.
type Operator interface {
	// Ask waits for the reply. After an error, nothing more can be asked.
	Ask(context.Context, *Request) (Reply, error)
	// Tell passes on a remark that needs no reply.
	Tell(remark string)
}

// Action is what a request asks for.
type Action string

// The actions.
const (
	Dial   Action = "dial"
	Listen Action = "listen" // for ringing
	Read   Action = "read"
	Answer Action = "answer"
	HangUp Action = "hang_up"
	Finish Action = "finish" // is a person's last chance to go back; a program is not asked
)

// Fact is something that a phone shows of a call.
type Fact string

// The facts, by the names that they have in a topology's expectations.
const (
	Called              Fact = "called"
	Calling             Fact = "calling"
	Connected           Fact = "connected"
	CalledSubaddress    Fact = "subaddress"
	CallingSubaddress   Fact = "calling_subaddress"
	ConnectedSubaddress Fact = "connected_subaddress"
)

// IsSubaddress reports whether the fact is a subaddress, and not a number.
func (f Fact) IsSubaddress() bool { return strings.HasSuffix(string(f), "subaddress") }

// Request is one thing to do or to look at. It is also the JSON that a program is given.
type Request struct {
	Test   string `json:"test"`
	Action Action `json:"action"`
	User   string `json:"user"`  // the access, as the topology names it
	Phone  string `json:"phone"` // its number

	Number     numbering.Number     `json:"number,omitzero"` // to dial
	Grouped    string               `json:"-"`               // its digits, spaced for the eye
	Subaddress numbering.Subaddress `json:"subaddress,omitzero"`
	Own
	Fact Fact `json:"fact,omitempty"` // to read
}

// IsQuestion reports whether the request asks what a phone does, and not that something be done with it.
func (r *Request) IsQuestion() bool { return r.Action == Listen || r.Action == Read }

// Own is what a phone is to say of itself, as it dials or answers.
type Own struct {
	OwnNumber     numbering.Number     `json:"own_number,omitzero"`
	NoOwnNumber   bool                 `json:"no_own_number,omitempty"`
	OwnSubaddress numbering.Subaddress `json:"own_subaddress,omitzero"`
	Restrict      bool                 `json:"restrict,omitempty"`
}

// Identification returns what a phone that is set so sends.
func (o *Own) Identification() call.Identification {
	id := call.Identification{Identity: numbering.Identity{Number: o.OwnNumber}, Subaddress: o.OwnSubaddress}
	if o.Restrict {
		id.Presentation = numbering.Restricted
	}
	return id
}

// Outcome is how a request ended.
type Outcome uint8

// The outcomes.
const (
	Done   Outcome = iota
	Cannot         // the phone lacks the means
	Skip           // this test
	Repeat         // this test
	Back           // to the test before
)

// Reply is what came of a request.
type Reply struct {
	Outcome    Outcome
	Why        string // of Skip, if a program gave a reason
	Ringing    bool
	Number     numbering.Identity
	Subaddress numbering.Subaddress
}

// Words says a reply to a request in a few words.
func (r *Reply) Words(to *Request) string {
	switch {
	case to.Action == Listen:
		return map[bool]string{true: "yes", false: "no"}[r.Ringing]
	case to.Action != Read:
		return "done"
	case to.Fact.IsSubaddress():
		return r.Subaddress.String()
	default:
		return r.Number.String()
	}
}

// read takes what a phone is said to show.
func (r *Reply) read(fact Fact, shown string) (err error) {
	switch shown = strings.TrimSpace(shown); strings.ToLower(shown) {
	case "":
		return errors.New(`for a blank display, say "none"`)
	case "-", "nothing":
		shown = "none"
	case "withheld", "anonymous", "private":
		shown = "restricted"
	}
	if fact.IsSubaddress() {
		r.Subaddress, err = expectation.ParseSubaddress(shown)
	} else {
		r.Number, err = expectation.ParseIdentity(shown)
	}
	if err != nil {
		return fmt.Errorf(`%w; or for a blank display, say "none"`, err)
	}
	return nil
}

// Text is the request in plain words.
func (r *Request) Text() string {
	switch r.Action {
	case Dial:
		return fmt.Sprintf("From %s, dial %s%s", r.Phone, r.dialling(), r.Own.words())
	case Listen:
		return fmt.Sprintf("Is %s ringing?", r.Phone)
	case Read:
		return fmt.Sprintf(map[Fact]string{
			Called: "Which of its own numbers does %s show as called?", Calling: "What number does %s show?", Connected: "What number does %s show for whoever answered?",
			CalledSubaddress: "What called subaddress does %s show?", CallingSubaddress: "What subaddress does %s show for the caller?",
			ConnectedSubaddress: "What subaddress does %s show for whoever answered?",
		}[r.Fact], r.Phone)
	case Answer:
		return "Answer " + r.Phone + r.Own.words()
	case HangUp:
		return "Hang up " + r.Phone + map[bool]string{true: ", and put its settings back"}[r.Own != Own{}]
	default:
		return "That was the last test"
	}
}

func isTyped(n numbering.Number) bool {
	return n.NPI != numbering.UnknownPlan || n.TON != numbering.UnknownType
}

func typed(n numbering.Number, digits string) string {
	if !isTyped(n) {
		return digits
	}
	return fmt.Sprintf("%s (plan %s, type %s)", digits, n.NPI, strings.Replace(n.TypeName(), "type ", "", 1))
}

func (r *Request) dialling() string {
	text := typed(r.Number, cmp.Or(r.Grouped, r.Number.Digits.String()))
	if r.Number.NPI == numbering.Binary {
		text = r.Number.String()
	}
	if !r.Subaddress.IsZero() {
		text += " with the subaddress " + r.Subaddress.String()
	}
	return text
}

func (o *Own) words() string {
	var settings []string
	if !o.OwnNumber.IsEmpty() {
		settings = append(settings, "give "+typed(o.OwnNumber, o.OwnNumber.Digits.String())+" as its own number")
	}
	if o.NoOwnNumber {
		settings = append(settings, "give no number of its own")
	}
	if !o.OwnSubaddress.IsZero() {
		settings = append(settings, "give "+o.OwnSubaddress.String()+" as its own subaddress")
	}
	if o.Restrict {
		settings = append(settings, "withhold its number")
	}
	if settings == nil {
		return ""
	}
	return ", with the phone set to " + strings.Join(settings, " and to ")
}

// Means is a set of things that not every phone can do.
type Means uint16

// The means, the commonest first.
const (
	showingCaller Means = 1 << iota
	showingConnected
	withholdingAsCaller
	withholdingAsAnswerer
	showingCalled
	choosingOwnNumber
	sendingSubaddress
	showingSubaddress
	typingNumbers
)

var meansWords = []string{
	"show the caller's number", "show who answered", "withhold its number when it calls", "withhold its number when it answers",
	"show the number that was called", "choose the number that it gives", "send a subaddress", "show a subaddress", "dial a number of a given plan and type",
}

func (m Means) String() string {
	var all []string
	for i, words := range meansWords {
		if m&(1<<i) != 0 {
			all = append(all, words)
		}
	}
	return strings.Join(all, " and ")
}

// Needs returns what a phone must be able to do for the request.
func (r *Request) Needs() (needs Means) {
	for means, needed := range map[Means]bool{
		showingCaller:         r.Fact == Calling,
		showingConnected:      r.Fact == Connected,
		showingCalled:         r.Fact == Called,
		showingSubaddress:     r.Fact.IsSubaddress(),
		withholdingAsCaller:   r.Restrict && r.Action == Dial,
		withholdingAsAnswerer: r.Restrict && r.Action == Answer,
		choosingOwnNumber:     r.NoOwnNumber || !r.OwnNumber.IsEmpty(),
		sendingSubaddress:     !r.Subaddress.IsZero() || !r.OwnSubaddress.IsZero(),
		typingNumbers:         isTyped(r.Number),
	} {
		if needed {
			needs |= means
		}
	}
	return needs
}

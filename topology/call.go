package topology

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"pinx/ie"
	"pinx/internal/files/yamlfile"
	"pinx/internal/network/model"
	"pinx/numbering"
)

// maxAddressOctets is what the numbers and subaddresses of a call may take
// together, so that its SETUP fits one frame (N201 is 260).
const maxAddressOctets = 230

// Call is a call to place.
type Call struct {
	Name string
	From string // ACCESS, RANGE/NUMBER, or either with .TERMINAL after it
	Dial numbering.Number

	Calling           numbering.Number // what the terminal claims to be, in place of its MSN
	Restrict          bool             // it asks for its number to be withheld (CLIR)
	Subaddress        numbering.Subaddress
	CallingSubaddress numbering.Subaddress
	Bearer            ie.TransferCapability // the zero value is speech
	Overlap           bool                  // it sends one digit at a time

	// Transfer, if set, is what the user who answers then dials, to join the two calls.
	Transfer numbering.Number

	// At is when the call starts. If nil, it follows the call before it.
	At *time.Duration
	// Hold is how long it lasts once answered. 0 means one second.
	Hold time.Duration
	// GiveUp is how long the caller waits for an answer. 0 leaves that to the timers.
	GiveUp time.Duration

	// Expect is what must be true of the call. With no outcome or cause, it must be answered.
	Expect []Expectation
	Line   int // in the file, if it came from one
}

// String returns the call's name, or else who dials what.
func (c *Call) String() string {
	if c.Name != "" {
		return c.Name
	}
	return fmt.Sprintf("%s dials %s", c.From, c.Dial)
}

// Validate reports whether a terminal could send the call. A number that is
// merely invalid passes: that is for the network to refuse.
func (c *Call) Validate() error {
	octets := c.Dial.Digits.Len() + c.Calling.Digits.Len() + c.Subaddress.Octets.Len() + c.CallingSubaddress.Octets.Len()
	switch {
	case octets > maxAddressOctets:
		return fmt.Errorf("the numbers and subaddresses take %d octets, and a SETUP holds %d; shorten them", octets, maxAddressOctets)
	case c.Transfer.Digits.Len() > maxAddressOctets:
		return fmt.Errorf("the number to transfer to has %d digits, and a SETUP holds %d; shorten it", c.Transfer.Digits.Len(), maxAddressOctets)
	case c.Overlap && c.Dial.NPI == numbering.Binary:
		return errors.New("a binary number cannot be sent digit by digit; leave out overlap")
	case c.Hold < 0 || c.GiveUp < 0 || c.At != nil && *c.At < 0:
		return errors.New("a time cannot be negative")
	}
	return nil
}

func (l *loader) loadCall(v yamlfile.Value) {
	f := v.Fields(callShape)
	call := Call{
		Line:              v.Line(),
		From:              l.readUser(f.Need("from", "alice")),
		Restrict:          f.Get("restrict").Bool(false),
		Subaddress:        readSubaddress(f.Get("subaddress")),
		CallingSubaddress: readSubaddress(f.Get("calling_subaddress")),
		Bearer:            yamlfile.Choice(f.Get("bearer"), ie.Speech, model.Bearers),
		Overlap:           f.Get("overlap").Bool(false),
		Hold:              f.Get("hold").Duration(0),
		GiveUp:            f.Get("give_up").Duration(0),
		Expect:            l.readExpectations(f.Get("expect")),
	}
	call.Name, _ = f.Get("name").Text()
	call.Dial, _ = yamlfile.Parsed(f.Need("dial", `"2001"`), numbering.Parse)
	call.Calling, _ = yamlfile.Parsed(f.Get("calling"), numbering.Parse)
	call.Transfer, _ = yamlfile.Parsed(f.Get("transfer"), numbering.Parse)
	if f.Get("at").Exists() {
		call.At = new(f.Get("at").Duration(0))
	}
	if err := call.Validate(); err != nil {
		f.Get("dial").Errorf("%v", err)
	}
	l.calls = append(l.calls, call)
}

// readUser returns the name of an access or a terminal, as results spell it.
func (l *loader) readUser(v yamlfile.Value) string {
	name, ok := v.Text()
	access, _, _ := strings.Cut(strings.ReplaceAll(name, "/", "."), ".")
	if !ok || l.unsound[name] || l.unsound[access] || l.document.Mistakes() > maxHints {
		return name
	}
	user, err := l.network.FindUser(name)
	if err != nil {
		v.Errorf("%v", err)
		return name
	}
	return user.String()
}

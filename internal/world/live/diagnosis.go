package live

import (
	"cmp"
	"fmt"

	"pinx/internal/network/model"
	"pinx/internal/signalling/lapd"
	"pinx/internal/world/dchannel"
)

const (
	// patientAsks is how many requests go unanswered before that is worth a word.
	patientAsks = 3
	// deafSABMEs is how many in a row show that their sender hears no reply.
	deafSABMEs = 3
)

// A diagnosis follows what crosses a live interface, to say why it does not work.
type diagnosis struct {
	port        model.Port
	networkHere bool

	absence  string // why no frame can cross: no layer 1, or no connection
	mismatch string // what the ends disagree on
	trouble  string // the latest that the line has reported
	refusal  string // what the far end's last word on the data link amounts to

	keptAlive bool // an L1oIP packet has come

	asked      string // for a data link or a TEI
	unanswered int    // such requests since the far end last replied to anything
	troubleAt  int    // how many there were when the trouble was reported
	sabmes     int    // of the far end's, with no other frame between them
}

// reset forgets all that was learnt, as when a line or a link comes up.
func (d *diagnosis) reset() { *d = diagnosis{port: d.port, networkHere: d.networkHere} }

func (d *diagnosis) note(event dchannel.Event) {
	switch event.Kind {
	case dchannel.Up:
		d.keptAlive = true // the one that connects the line is followed by a reset
	case dchannel.Down:
		d.absence = event.Why
	case dchannel.Mismatch:
		d.mismatch = event.Why
	case dchannel.Trouble:
		d.trouble, d.troubleAt = event.Why, d.unanswered
	default:
	}
}

func (d *diagnosis) sent(f *lapd.Frame) {
	if d.trouble == nobodyListens && d.unanswered > d.troubleAt { // the last datagram did not bounce
		d.trouble = ""
	}
	switch {
	case f.Kind == lapd.SABME:
		d.asked, d.unanswered = "SABME", d.unanswered+1
	case f.AsksForTEI():
		d.asked, d.unanswered = "the request for a TEI", d.unanswered+1
	}
}

// heard reports whether a frame is fit for the data link.
func (d *diagnosis) heard(f *lapd.Frame) bool {
	isAlwaysCommand := f.Kind == lapd.SABME || f.Kind == lapd.UI && f.SAPI == lapd.Management
	switch {
	case isAlwaysCommand && f.CR == d.networkHere: // Q.921 3.3.2
		d.mismatch = d.sameSide()
		return f.Kind != lapd.SABME
	case !d.port.Bus && (f.AsksForTEI() || f.Kind == lapd.SABME && f.TEI != 0):
		d.trouble = d.wrongTEI()
		return true
	case f.SAPI == lapd.CallControl && f.Kind == lapd.SABME:
		d.sabmes++
		return !d.isUnheard() // to take it would bring up a link that works one way
	case f.Kind == lapd.DM:
		d.refusal = "the far end refuses the data link with DM; put its D channel into service"
	case f.Kind == lapd.DISC:
		d.refusal = "the far end has released the data link"
	case f.SAPI != lapd.CallControl && !d.port.Bus:
		return true
	}
	d.unanswered, d.sabmes = 0, 0
	return true
}

func (d *diagnosis) isUnheard() bool { return d.sabmes >= deafSABMEs && d.unanswered >= deafSABMEs }

func (d *diagnosis) sameSide() string {
	here, other := "network", "user"
	if !d.networkHere {
		here, other = other, here
	}
	remedy := ""
	if d.port.Point == model.Q {
		remedy = ", or swap the link's `ends`"
	}
	return fmt.Sprintf("both ends are set as the %s side, or the line is looped back; make the far end the %s side%s", here, other, remedy)
}

func (d *diagnosis) wrongTEI() string {
	remedy := ""
	if d.port.Point == model.S {
		remedy = ", or write `bus: true`"
	}
	return "the far end is set as point-to-multipoint, or to another TEI than 0; make it point-to-point with TEI 0" + remedy
}

// why returns what is known to be wrong, or "". It blames silence once so many requests have gone unanswered.
func (d *diagnosis) why(asks int) string {
	if known := cmp.Or(d.mismatch, d.absence, d.trouble); known != "" || d.unanswered < asks && d.refusal == "" {
		return known
	}
	if d.isUnheard() {
		return "the far end sends SABME again and again, and answers none, so it does not hear this end; check the transmit pair"
	}
	if d.refusal != "" && d.unanswered < patientAsks {
		return d.refusal
	}
	return d.asked + " is unanswered; " + d.silence()
}

func (d *diagnosis) silence() string {
	switch transport := d.port.Socket.Transport; {
	case transport.IsAdapter():
		return "layer 1 is up, so check that the far end's port is in service, is set to ISDN or QSIG and not CAS, and is the other side"
	case transport == model.L1oIP && !d.keptAlive:
		return "there is no layer 1 yet, since no L1oIP packet has come; check the address, that l1oip there has the right type and no id, and that a program has its device open"
	case transport == model.L1oIP:
		return "layer 1 is up, so check that a program there has the mISDN device open, as the other side"
	default:
		return "check that the peer is running, is the other side, and agrees on `fcs`"
	}
}

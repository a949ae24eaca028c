package q931

import (
	"fmt"

	"pinx/ie"
)

// Type is a message type (Q.931 4.4).
type Type uint8

// The messages of basic call.
const (
	Alerting           Type = 0x01
	CallProceeding     Type = 0x02
	Progress           Type = 0x03
	Setup              Type = 0x05
	Connect            Type = 0x07
	SetupAcknowledge   Type = 0x0d
	ConnectAcknowledge Type = 0x0f
	Disconnect         Type = 0x45
	Restart            Type = 0x46
	Release            Type = 0x4d
	RestartAcknowledge Type = 0x4e
	ReleaseComplete    Type = 0x5a
	Segment            Type = 0x60
	Facility           Type = 0x62
	Notify             Type = 0x6e
	StatusEnquiry      Type = 0x75
	Information        Type = 0x7b
	Status             Type = 0x7d
)

var typeNames = [0x100]string{
	Alerting: "ALERTING", CallProceeding: "CALL PROCEEDING", Progress: "PROGRESS", Setup: "SETUP", Connect: "CONNECT",
	SetupAcknowledge: "SETUP ACKNOWLEDGE", ConnectAcknowledge: "CONNECT ACKNOWLEDGE", Disconnect: "DISCONNECT",
	Restart: "RESTART", Release: "RELEASE", RestartAcknowledge: "RESTART ACKNOWLEDGE", ReleaseComplete: "RELEASE COMPLETE",
	Segment: "SEGMENT", Facility: "FACILITY", Notify: "NOTIFY", StatusEnquiry: "STATUS ENQUIRY",
	Information: "INFORMATION", Status: "STATUS",

	0x20: "USER INFORMATION", 0x21: "SUSPEND REJECT", 0x22: "RESUME REJECT", 0x24: "HOLD", 0x25: "SUSPEND", 0x26: "RESUME",
	0x28: "HOLD ACKNOWLEDGE", 0x2d: "SUSPEND ACKNOWLEDGE", 0x2e: "RESUME ACKNOWLEDGE", 0x30: "HOLD REJECT", 0x31: "RETRIEVE",
	0x33: "RETRIEVE ACKNOWLEDGE", 0x37: "RETRIEVE REJECT", 0x64: "REGISTER", 0x79: "CONGESTION CONTROL",
}

// String returns the message's name in Q.931.
func (t Type) String() string {
	if name := typeNames[t]; name != "" {
		return name
	}
	return fmt.Sprintf("message 0x%02x", uint8(t))
}

// Missing returns an element that every message of m's type must have, and m
// lacks. Elements that are mandatory only in some states are for call control to judge.
func (m *Message) Missing() (ie.ID, bool) {
	var id ie.ID
	switch m.Type {
	case Setup:
		id = ie.BearerID
	case Disconnect:
		id = ie.CauseID
	case Progress:
		id = ie.ProgressID
	case Notify:
		id = ie.NotificationID
	case Restart, RestartAcknowledge:
		id = ie.RestartID
	case Status:
		if id = ie.CauseID; m.Has(id) {
			id = ie.CallStateID
		}
	default:
		return 0, false
	}
	return id, !m.Has(id)
}

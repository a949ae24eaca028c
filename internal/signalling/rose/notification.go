package rose

import (
	"fmt"

	"pinx/ie"
)

// Notification is what a Notification indicator says. DSS1 tells a user this way what QSIG says in an operation.
type Notification uint8

// The notifications of diversion and transfer.
const (
	TransferredAlerting Notification = 0x69
	TransferredActive   Notification = 0x6a
	CallIsDiverting     Notification = 0x7b
)

var notificationWords = map[Notification]string{
	0x00: "user suspended", 0x01: "user resumed", 0x02: "bearer service change", 0x04: "call completion delay",
	0x42: "conference established", 0x43: "conference disconnected", 0x60: "call is waiting", 0x68: "diversion activated",
	TransferredAlerting: "call transferred, alerting", TransferredActive: "call transferred, answered",
	0x79: "remote hold", 0x7a: "remote retrieval", CallIsDiverting: "call is diverting",
}

func (n Notification) String() string {
	if words, known := notificationWords[n]; known {
		return words
	}
	return fmt.Sprintf("notification 0x%02x", uint8(n))
}

// Notified returns what an element says, if it is a Notification indicator.
func Notified(e ie.Element) (Notification, bool) {
	if e.ID != ie.NotificationID || len(e.Contents) == 0 {
		return 0, false
	}
	return Notification(e.Contents[0] &^ lastOctet), true
}

// Element returns the Notification indicator that says it.
func (n Notification) Element() ie.Element {
	return ie.Element{ID: ie.NotificationID, Contents: []byte{lastOctet | byte(n)}}
}

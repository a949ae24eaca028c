// Package ie reads and writes the information elements of Q.931 and QSIG.
//
// An [Element] is an identifier and raw contents. The other types are views of
// those contents: Decode reads them, and Append writes them. A view checks only
// what it needs in order to read, so that a wrong element can still be shown.
package ie

import (
	"errors"
	"fmt"
)

// ID identifies an element: the codeset in the high octet, and the identifier
// in the low. For a single-octet element the low octet is the whole element.
type ID uint16

// The elements that have a view here, or a part in basic call.
const (
	BearerID              ID = 0x04
	CauseID               ID = 0x08
	CallStateID           ID = 0x14
	ChannelID             ID = 0x18
	FacilityID            ID = 0x1c
	ProgressID            ID = 0x1e
	NotificationID        ID = 0x27
	DisplayID             ID = 0x28
	KeypadID              ID = 0x2c
	ConnectedNumberID     ID = 0x4c
	ConnectedSubaddressID ID = 0x4d
	CallingNumberID       ID = 0x6c
	CallingSubaddressID   ID = 0x6d
	CalledNumberID        ID = 0x70
	CalledSubaddressID    ID = 0x71
	RedirectingNumberID   ID = 0x74
	RedirectionNumberID   ID = 0x76
	RestartID             ID = 0x79
	LowLayerID            ID = 0x7c
	HighLayerID           ID = 0x7d
	UserUserID            ID = 0x7e
	SendingCompleteID     ID = 0xa1
	TransitCounterID      ID = 0x431
	PartyCategoryID       ID = 0x532
)

var names = map[ID]string{
	0x00: "Segmented message", BearerID: "Bearer capability", CauseID: "Cause", 0x10: "Call identity",
	CallStateID: "Call state", ChannelID: "Channel identification", FacilityID: "Facility",
	ProgressID: "Progress indicator", 0x20: "Network-specific facilities", NotificationID: "Notification indicator",
	DisplayID: "Display", 0x29: "Date/time", KeypadID: "Keypad facility", 0x34: "Signal",
	ConnectedNumberID: "Connected number", ConnectedSubaddressID: "Connected subaddress",
	CallingNumberID: "Calling party number", CallingSubaddressID: "Calling party subaddress",
	CalledNumberID: "Called party number", CalledSubaddressID: "Called party subaddress",
	0x73: "Original called number", RedirectingNumberID: "Redirecting number", RedirectionNumberID: "Redirection number",
	0x78: "Transit network selection", RestartID: "Restart indicator", LowLayerID: "Low layer compatibility",
	HighLayerID: "High layer compatibility", UserUserID: "User-user", 0xa0: "More data", SendingCompleteID: "Sending complete",
	0xb0: "Congestion level", 0xd0: "Repeat indicator", TransitCounterID: "Transit counter", PartyCategoryID: "Party category",
}

// Codeset is one of the eight sets of identifiers (Q.931 4.5.2).
type Codeset uint8

// Codeset returns the codeset that the identifier belongs to.
func (id ID) Codeset() Codeset { return Codeset(id >> 8 & 7) }

// IsSingleOctet reports whether the element has neither length nor contents.
func (id ID) IsSingleOctet() bool { return id&0x80 != 0 }

// Shift reports whether the element is a shift, to which codeset, and whether
// for all later elements (locking) or for the next alone.
func (id ID) Shift() (to Codeset, locking, ok bool) {
	return Codeset(id & 7), id&8 == 0, id&0xf0 == 0x90
}

// String returns the element's name in Q.931.
func (id ID) String() string {
	if _, _, ok := id.Shift(); ok {
		return "Shift"
	}
	key := id
	if id.IsSingleOctet() && id&0xf0 != 0xa0 {
		key &^= 0x0f // these carry a value in their low half
	}
	if name, ok := names[key]; ok {
		return name
	}
	if id.Codeset() != 0 {
		return fmt.Sprintf("element 0x%02x of codeset %d", uint8(id), id.Codeset())
	}
	return fmt.Sprintf("element 0x%02x", uint8(id))
}

// MaxContents is the most that an element's length octet can state.
const MaxContents = 255

// Element is one information element, uninterpreted.
type Element struct {
	ID       ID
	Contents []byte // what follows the length octet
}

// Value is a view that can write itself.
type Value interface {
	// Append appends the element's contents, without identifier and length.
	Append(b []byte) []byte
}

var errShort = errors.New("the contents end too soon")

// extension is bit 8 of an octet. It is set in the last octet of a group (Q.931 4.5.1).
const extension = 0x80

// group splits off an octet and those that extend it, such as 3, 3a and 3b.
func group(contents []byte) (octets, rest []byte, err error) {
	for i, octet := range contents {
		if octet&extension != 0 {
			return contents[:i+1], contents[i+1:], nil
		}
	}
	return nil, nil, errShort
}

func bit(set bool, mask byte) byte {
	if set {
		return mask
	}
	return 0
}

func nameOf[T ~uint8](value T, otherwise string, names map[T]string) string {
	if name, ok := names[value]; ok {
		return name
	}
	return fmt.Sprintf("%s %d", otherwise, uint8(value))
}

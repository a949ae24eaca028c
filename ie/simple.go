package ie

// CallState is the contents of the Call state element (Q.931 4.5.7).
type CallState uint8

// The states of a call (Q.931 2.1), and of the global call reference (2.4).
const (
	Null                   CallState = 0
	CallInitiated          CallState = 1
	OverlapSending         CallState = 2
	OutgoingCallProceeding CallState = 3
	CallDelivered          CallState = 4
	CallPresent            CallState = 6
	CallReceived           CallState = 7
	ConnectRequest         CallState = 8
	IncomingCallProceeding CallState = 9
	Active                 CallState = 10
	DisconnectRequest      CallState = 11
	DisconnectIndication   CallState = 12
	ReleaseRequest         CallState = 19
	CallAbort              CallState = 22
	OverlapReceiving       CallState = 25
	RestartRequest         CallState = 61
)

func (s CallState) String() string {
	return nameOf(s, "state", map[CallState]string{
		0: "null", 1: "call initiated", 2: "overlap sending", 3: "outgoing call proceeding", 4: "call delivered",
		6: "call present", 7: "call received", 8: "connect request", 9: "incoming call proceeding", 10: "active",
		11: "disconnect request", 12: "disconnect indication", 15: "suspend request", 17: "resume request",
		19: "release request", 22: "call abort", 25: "overlap receiving", 61: "restart request", 62: "restart",
	})
}

// Decode reads the contents of a Call state element.
func (s *CallState) Decode(contents []byte) error { return decodeOctet(s, contents, 0x3f) }

// Append implements [Value].
func (s CallState) Append(b []byte) []byte { return append(b, byte(s&0x3f)) }

// Restart is the contents of the Restart indicator (Q.931 4.5.25).
type Restart uint8

// What a RESTART applies to.
const (
	RestartChannels      Restart = 0
	RestartInterface     Restart = 6
	RestartAllInterfaces Restart = 7
)

func (r Restart) String() string {
	return nameOf(r, "class", map[Restart]string{0: "indicated channels", 6: "single interface", 7: "all interfaces"})
}

// Decode reads the contents of a Restart indicator.
func (r *Restart) Decode(contents []byte) error { return decodeOctet(r, contents, 0x07) }

// Append implements [Value].
func (r Restart) Append(b []byte) []byte { return append(b, extension|byte(r&0x07)) }

// TransitCounter is how many transit PINXs a call has passed (QSIG, codeset 4).
type TransitCounter uint8

// MaxTransitCount is the most that the element can hold.
const MaxTransitCount TransitCounter = 31

// Decode reads the contents of a Transit counter.
func (c *TransitCounter) Decode(contents []byte) error {
	return decodeOctet(c, contents, MaxTransitCount)
}

// Append implements [Value].
func (c TransitCounter) Append(b []byte) []byte {
	return append(b, extension|byte(min(c, MaxTransitCount)))
}

// PartyCategory is the kind of user in a call (QSIG, codeset 5).
type PartyCategory uint8

func (c PartyCategory) String() string {
	return nameOf(c, "category", map[PartyCategory]string{0: "unknown", 1: "extension", 2: "operator", 3: "emergency extension"})
}

// Decode reads the contents of a Party category.
func (c *PartyCategory) Decode(contents []byte) error { return decodeOctet(c, contents, 0x07) }

// Append implements [Value].
func (c PartyCategory) Append(b []byte) []byte { return append(b, extension|byte(c&0x07)) }

// Text is the contents of the Display or the Keypad facility element. It is
// what the sender wrote, and may hold control characters.
type Text string

// Decode reads the characters. It skips the display type that North American
// switches put first, which is the only octet with its top bit set.
func (t *Text) Decode(contents []byte) error {
	if len(contents) > 0 && contents[0]&extension != 0 {
		contents = contents[1:]
	}
	*t = Text(contents)
	return nil
}

// Append implements [Value].
func (t Text) Append(b []byte) []byte { return append(b, t...) }

func decodeOctet[T ~uint8](value *T, contents []byte, mask T) error {
	if len(contents) == 0 {
		*value = 0
		return errShort
	}
	*value = T(contents[0]) & mask
	return nil
}

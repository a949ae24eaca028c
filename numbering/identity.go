package numbering

// Presentation says whether the other user may be shown a number.
type Presentation uint8

// The values are those of Q.931.
const (
	Allowed     Presentation = 0
	Restricted  Presentation = 1
	Unavailable Presentation = 2 // "not available due to interworking"
)

func (p Presentation) String() string {
	return nameOf(p, "reserved", []string{"allowed", "restricted", "unavailable"})
}

// Screening says who vouches for a number.
type Screening uint8

// The values are those of Q.931.
const (
	Unscreened      Screening = 0
	UserProvided    Screening = 1 // and verified
	ScreeningFailed Screening = 2
	NetworkProvided Screening = 3 // "PISN provided" in 11571
)

func (s Screening) String() string {
	return nameOf(s, "reserved", []string{"unscreened", "user", "failed", "network"})
}

// Identity is an identification number (11571 4.13): that of the calling or the
// connected user. The zero Identity says nothing, and is not sent.
type Identity struct {
	Number       Number
	Presentation Presentation
	Screening    Screening
}

// IsZero reports whether there are neither digits nor a reason for their absence.
func (i Identity) IsZero() bool { return i.Number.IsEmpty() && i.Presentation == Allowed }

// String returns the number, "restricted" or "unavailable", both, or "none".
func (i Identity) String() string {
	switch {
	case i.IsZero():
		return "none"
	case i.Number.IsEmpty():
		return i.Presentation.String()
	case i.Presentation == Allowed:
		return i.Number.String()
	default:
		return i.Number.String() + " " + i.Presentation.String()
	}
}

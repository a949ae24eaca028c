package ie

import (
	"bytes"
	"errors"

	"pinx/numbering"
)

// ErrNUL is returned for digits that hold a NUL. It is a warning: the number
// has been read, with the digits on both sides of the NUL.
var ErrNUL = errors.New("the digits hold a NUL")

// RedirectReason says why a call was redirected (octet 3b of Redirecting number).
type RedirectReason uint8

func (r RedirectReason) String() string {
	return nameOf(r, "reason", map[RedirectReason]string{
		0: "unknown", 1: "busy", 2: "no reply", 4: "deflection", 9: "out of order", 10: "forwarded by terminal", 15: "unconditional",
	})
}

// Number is the contents of the called, calling, connected, redirecting or
// redirection number (Q.931 4.5.8, 4.5.10).
type Number struct {
	numbering.Identity
	Reason RedirectReason
	// HasIndicators says that octet 3a is there even if it is all zero, and
	// HasReason the same of octet 3b.
	HasIndicators, HasReason bool
	// StrayIndicators says that octet 3a came although octet 3 denied it, as some
	// switches send it.
	StrayIndicators bool
}

// Decode reads the contents of a number element.
func (n *Number) Decode(contents []byte) error {
	*n = Number{}
	header, digits, err := group(contents)
	if err != nil {
		return err
	}
	n.Number.TON, n.Number.NPI = numbering.TON(header[0]>>4&7), numbering.NPI(header[0]&0x0f)
	const spareOf3a = 0x1c
	if len(header) == 1 && len(digits) > 0 && digits[0]&(extension|spareOf3a) == extension && n.Number.NPI != numbering.Binary {
		header, digits, n.StrayIndicators = contents[:2], contents[2:], true // no IA5 character has bit 8 set
	}
	if n.HasIndicators = len(header) > 1; n.HasIndicators {
		n.Presentation, n.Screening = numbering.Presentation(header[1]>>5&3), numbering.Screening(header[1]&3)
	}
	if n.HasReason = len(header) > 2; n.HasReason {
		n.Reason = RedirectReason(header[2] & 0x0f)
	}
	if n.Number.NPI != numbering.Binary && bytes.IndexByte(digits, 0) >= 0 {
		digits, err = bytes.ReplaceAll(digits, []byte{0}, nil), ErrNUL
	}
	n.Number.Digits = numbering.DigitsOf(digits)
	return err
}

// Append implements [Value].
func (n Number) Append(b []byte) []byte {
	b = append(b, byte(n.Number.TON&7)<<4|byte(n.Number.NPI&0x0f)|bit(n.StrayIndicators && n.HasIndicators, extension))
	hasReason := n.HasReason || n.Reason != 0
	if indicators := byte(n.Presentation&3)<<5 | byte(n.Screening&3); indicators != 0 || n.HasIndicators || hasReason {
		b = append(b, indicators)
	}
	if hasReason {
		b = append(b, byte(n.Reason&0x0f))
	}
	b[len(b)-1] |= extension
	return n.Number.Digits.Append(b)
}

// Subaddress is the contents of the called, calling or connected subaddress (Q.931 4.5.9, 4.5.11).
type Subaddress struct{ numbering.Subaddress }

const oddDigits = 0x08

// Decode reads the contents of a subaddress element, of any length.
func (s *Subaddress) Decode(contents []byte) error {
	*s = Subaddress{}
	header, octets, err := group(contents)
	if err != nil {
		return err
	}
	s.Type, s.Odd, s.Octets = numbering.SubaddressType(header[0]>>4&7), header[0]&oddDigits != 0, numbering.DigitsOf(octets)
	return nil
}

// Append implements [Value].
func (s Subaddress) Append(b []byte) []byte {
	return s.Octets.Append(append(b, extension|byte(s.Type&7)<<4|bit(s.Odd, oddDigits)))
}

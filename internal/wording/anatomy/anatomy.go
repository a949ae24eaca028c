// Package anatomy takes one number, subaddress or NSAP address apart, for `pinx number` and `pinx nsap`.
package anatomy

import (
	"cmp"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"strings"

	"pinx/ie"
	"pinx/internal/network/permit"
	"pinx/nsap"
	"pinx/numbering"
)

// Part is one thing that can be said of a number.
type Part struct{ Name, Value string }

// Explanation is the parts of a number, and what is wrong with it, if anything is.
type Explanation struct {
	Parts   []Part
	Problem string
}

// Add appends a part.
func (e *Explanation) Add(name, format string, args ...any) {
	e.Parts = append(e.Parts, Part{name, fmt.Sprintf(format, args...)})
}

// Rows returns the parts and the problem as a table.
func (e *Explanation) Rows() (rows [][]string) {
	for _, part := range e.Parts {
		rows = append(rows, []string{part.Name, part.Value})
	}
	if e.Problem != "" {
		rows = append(rows, []string{"invalid", e.Problem})
	}
	return rows
}

// MarshalJSON writes one object: "valid", any "problem", and each part under its name in snake case.
func (e *Explanation) MarshalJSON() ([]byte, error) {
	object := fmt.Appendf(nil, `{"valid":%t`, e.Problem == "")
	parts := e.Parts
	if e.Problem != "" {
		parts = append([]Part{{"problem", e.Problem}}, parts...)
	}
	for _, part := range parts {
		value, err := json.Marshal(part.Value)
		if err != nil {
			return nil, err
		}
		key := strings.NewReplacer(" ", "_", "-", "_").Replace(strings.ToLower(part.Name))
		object = fmt.Appendf(object, ",%q:%s", key, value)
	}
	return append(object, '}'), nil
}

// Text explains a number or a subaddress in the notation of package numbering.
func Text(text string) (*Explanation, error) {
	form, _, _ := strings.Cut(strings.ToLower(strings.TrimSpace(text)), ":")
	if form == "ia5" || form == "bcd" || form == "user" {
		s, err := numbering.ParseSubaddress(text)
		return subaddress(s), err
	}
	n, err := numbering.Parse(text)
	return Number(n), err
}

func subaddress(s numbering.Subaddress) *Explanation {
	e := new(Explanation)
	e.AddSubaddress(s)
	e.Add("element", "%s", element(ie.CalledSubaddressID, ie.Subaddress{Subaddress: s}))
	return e
}

// AddSubaddress adds the parts of a subaddress.
func (e *Explanation) AddSubaddress(s numbering.Subaddress) {
	e.Add("subaddress", "%s", s)
	kind := map[numbering.SubaddressType]string{numbering.NSAPSubaddress: "NSAP", numbering.UserSubaddress: "user specified"}[s.Type]
	e.Add("type", "%s (%d)", cmp.Or(kind, "reserved"), s.Type)
	if address, err := nsap.Decode(s.Octets.Append(nil)); err == nil && s.Type == numbering.NSAPSubaddress {
		e.addAddress(address)
	}
}

// AddNumber adds the parts of a number.
func (e *Explanation) AddNumber(n numbering.Number) {
	if !n.IsEmpty() {
		e.Add("number", "%s", n)
	}
	e.Add("plan", "%s (NPI %d)", n.NPI, n.NPI)
	e.Add("type", "%s (TON %d)", n.TypeName(), n.TON)
	if n.NPI != numbering.Binary {
		e.Add("digits", "%s", n.Digits)
	} else if address, err := nsap.Decode(n.Digits.Append(nil)); err == nil {
		e.addAddress(address)
	}
	if parts, is, err := asINMARSAT(n); is {
		if e.addINMARSAT(parts, err == nil); err != nil && e.Problem == "" {
			e.Problem = err.Error()
		}
	}
}

// Name says what a number is, if it is of a kind that its digits tell.
func Name(n numbering.Number) string {
	if parts, is, err := asINMARSAT(n); is && err == nil {
		return parts.String()
	}
	if n.NPI == numbering.Binary {
		if address, err := nsap.Decode(n.Digits.Append(nil)); err == nil {
			return address.AFI.String() + " " + address.Digits
		}
	}
	return ""
}

func element(id ie.ID, value ie.Value) string {
	contents := value.Append(nil)
	if len(contents) > ie.MaxContents {
		return "does not fit"
	}
	return fmt.Sprintf("%02x %02x % x", uint8(id), len(contents), contents)
}

// Number explains a number.
func Number(n numbering.Number) *Explanation {
	e := new(Explanation)
	if breach := permit.Format(n); breach != nil {
		e.Problem = breach.String()
	} else if n.IsEmpty() {
		e.Problem = "it has no digits"
	}
	e.AddNumber(n)
	if meaning := significance(n); meaning != "" {
		e.Add("significance", "%s", meaning)
	}
	e.Add("element", "%s", element(ie.CalledNumberID, ie.Number{Identity: numbering.Identity{Number: n}}))
	if binary, err := n.ToBinary(); err == nil && binary != n && n.TON == numbering.International {
		e.Add("binary", "%s", binary)
	}
	return e
}

func significance(n numbering.Number) string {
	switch level, regional := n.Level(); {
	case regional && level == 2:
		return "throughout its private network"
	case regional:
		return fmt.Sprintf("within its level %d region only (11571 7.4.1)", level)
	case n.NPI == numbering.Binary:
		return ""
	case n.TON == numbering.UnknownType:
		return "its prefixes tell, or else it is partial (11571 table 1)"
	case n.NPI != numbering.E164:
		return ""
	default:
		return map[numbering.TON]string{
			numbering.International: "worldwide", numbering.National: "within its country only", numbering.Subscriber: "within its area only",
		}[n.TON]
	}
}

// Address explains an NSAP address.
func Address(octets []byte) (*Explanation, error) {
	address, err := nsap.Decode(octets)
	if err != nil {
		return nil, err
	}
	e := new(Explanation)
	e.Add("address", "%x", octets)
	e.addAddress(address)
	return e, nil
}

func (e *Explanation) addAddress(a nsap.Address) {
	e.Add("AFI", "%02x", uint8(a.AFI))
	e.Add("format", "%s", a.AFI)
	switch a.AFI {
	case nsap.IA5:
		e.Add("holds", "ia5:%s", a.Digits)
		return
	case nsap.DCC, nsap.ICD:
		e.Add(a.AFI.String(), "%s", a.Digits)
	case nsap.PNP:
		e.Add("holds", "pnp:%s", a.Digits)
	default:
		e.Add("holds", "+%s", a.Digits)
	}
	if a.HODSP != nil {
		e.Add("HO-DSP", "%s", hex.EncodeToString(a.HODSP))
	}
	e.Add("ESI", "%x", a.ESI)
	e.Add("SEL", "%02x", a.SEL)
}

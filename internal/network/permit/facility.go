package permit

import (
	"fmt"

	"pinx/internal/signalling/rose"
	"pinx/numbering"
)

// RestrictedName is the rule that a user is not sent a name that is to be withheld.
const RestrictedName Rule = "restricted-name"

// NameToTerminal returns a breach if a name may not be sent to a user's equipment.
func NameToTerminal(name rose.Name) *Breach {
	if name.Presentation == numbering.Restricted && name.Text != "" {
		return &Breach{Rule: RestrictedName, Clause: "ECMA-164", Why: "its text is sent to a user, although it is restricted"}
	}
	return nil
}

// readFacility is readElement for a Facility element. Its oddities are values outside the bounds in the ASN.1.
func readFacility(contents []byte) (oddity string, err error) {
	var f rose.Facility
	if err := f.Decode(contents); err != nil {
		return "", err
	}
	for _, c := range f.Components {
		for _, field := range c.Fields {
			if oddity := oddityOfField(&field); oddity != "" {
				return fmt.Sprintf("in %s, %s %s", c.Title(), field.Parameter, oddity), nil
			}
		}
	}
	return "", nil
}

func oddityOfField(f *rose.Field) string {
	switch n := f.Identity.Number; {
	case n.NPI != numbering.Binary && !n.Digits.IsDecimal():
		return "holds a character that is not a decimal digit"
	case n.Digits.Len() > rose.MaxDigits:
		return fmt.Sprintf("has %d digits, and the most is %d", n.Digits.Len(), rose.MaxDigits)
	case f.Parameter.IsName() && len(f.Octets) > rose.MaxName:
		return fmt.Sprintf("takes %d octets, and the most is %d", len(f.Octets), rose.MaxName)
	case f.Parameter == rose.Counter && (f.Value < 1 || f.Value > rose.MaxCounter):
		return fmt.Sprintf("is %d, and should be from 1 to %d", f.Value, rose.MaxCounter)
	case !f.IsDefined():
		return fmt.Sprintf("is %d, which has no meaning", f.Value)
	default:
		return ""
	}
}

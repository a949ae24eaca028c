package msgtext

import (
	"fmt"
	"strings"

	"pinx/internal/signalling/rose"
	"pinx/internal/wording/anatomy"
	"pinx/q931"
)

// OperationHolds reports whether any number in a message's operations holds some digits.
func OperationHolds(m *q931.Message, digits string) bool {
	for c := range rose.Components(m.Elements) {
		for _, f := range c.Fields {
			if f.Parameter.IsNumber() && strings.Contains(f.Identity.Number.Digits.String(), digits) {
				return true
			}
		}
	}
	return false
}

// facilityPhrases names each component, and follows it with a phrase for each of its numbers and names.
func facilityPhrases(contents []byte) (phrases []string) {
	var f rose.Facility
	err := f.Decode(contents)
	for i := range f.Components {
		phrases = append(phrases, componentPhrases(&f.Components[i])...)
	}
	switch {
	case err != nil && phrases == nil:
		return []string{"Facility is unreadable"}
	case err != nil:
		return append(phrases, "Facility is partly unreadable")
	case f.Foreign:
		return []string{"Facility that is not ROSE"}
	default:
		return phrases
	}
}

func componentPhrases(c *rose.Component) []string {
	title := c.Title()
	var remarks, parties []string
	for _, f := range c.Fields {
		switch p := f.Parameter; {
		case p.IsName() && len(c.Fields) == 1:
			title += " " + f.Name.String()
		case p.IsName():
			parties = append(parties, fmt.Sprint(p, " ", f.Name))
		case p.IsNumber():
			parties = append(parties, numberPhrase(p.String(), f.Identity))
			if !f.Subaddress.IsZero() {
				parties = append(parties, fmt.Sprint(p, " subaddress ", f.Subaddress))
			}
		case p.IsSubaddress():
			parties = append(parties, fmt.Sprint(p, " ", f.Subaddress))
		case p == rose.DiversionReason || p == rose.Status || p == rose.Procedure:
			remarks = append(remarks, f.Word())
		case p == rose.Counter || p == rose.Presentable || p == rose.Subscription && f.Value != rose.TellNumber:
			remarks = append(remarks, fmt.Sprint(p, " ", f.Word()))
		}
	}
	switch {
	case c.Kind == rose.Reject && c.Fault == nil:
		remarks = append(remarks, c.Problem.String())
	case c.Guessed:
		remarks = append(remarks, fmt.Sprint(c.Dialect, " is a guess"))
	case c.Name() == "" && c.Code != "" && c.Dialect != rose.NoDialect:
		remarks = append(remarks, c.Dialect.String())
	}
	if remarks != nil {
		title += " (" + strings.Join(remarks, ", ") + ")"
	}
	return append([]string{title}, parties...)
}

func addFacility(x *anatomy.Explanation, contents []byte) error {
	var f rose.Facility
	err := f.Decode(contents)
	if len(contents) > 0 {
		x.Add("profile", "%s (0x%02x)", f.Profile, uint8(f.Profile))
	}
	if f.Service != nil {
		x.Add("service", "% x", f.Service)
	}
	if f.Addressed {
		x.Add("from", "%s", entity(f.Source))
		x.Add("for", "%s", entity(f.Destination))
	}
	if f.Interpretation != nil {
		x.Add("if unknown", "%s (%d)", *f.Interpretation, *f.Interpretation)
	}
	if f.Foreign {
		x.Add("contents", "not ROSE, so not read")
	}
	for i := range f.Components {
		addComponent(x, &f.Components[i])
	}
	return err
}

func entity(e rose.Entity) string {
	switch {
	case !e.Address.IsEmpty():
		return "the PINX at " + e.Address.String()
	case e.Any:
		return "any PINX"
	default:
		return "an end PINX"
	}
}

func addComponent(x *anatomy.Explanation, c *rose.Component) {
	switch {
	case c.NoID:
		x.Add(c.Kind.String(), "with no id")
	case c.Linked != nil:
		x.Add(c.Kind.String(), "id %d, linked to %d", c.ID, *c.Linked)
	default:
		x.Add(c.Kind.String(), "id %d", c.ID)
	}
	what := map[bool]string{true: "error", false: "operation"}[c.Kind == rose.Error]
	switch {
	case c.Kind == rose.Reject && c.Fault == nil:
		x.Add("problem", "%s (%d)", c.Problem, c.Problem.Value)
	case c.Name() != "":
		x.Add(what, "%s (%s)", c.Name(), c.Code)
	case c.Code != "":
		x.Add(what, "%s", c.Code)
	}
	if c.Guessed {
		x.Add("dialect", "%s, a guess: the element does not say", c.Dialect)
	} else if c.Code != "" {
		x.Add("dialect", "%s", c.Dialect)
	}
	for _, f := range c.Fields {
		x.Add(f.Parameter.String(), "%s", fieldText(&f))
	}
	if c.Unread() {
		x.Add("not read", "% x", c.Octets)
	}
}

func fieldText(f *rose.Field) string {
	switch p := f.Parameter; {
	case p.IsNumber():
		return partyText(f)
	case p.IsName() && f.Name.Text != "":
		return fmt.Sprintf("%s, in character set %s (%d)", f.Name, f.Set, f.Set)
	case p.IsName():
		return f.Name.String()
	case p.IsSubaddress():
		return f.Subaddress.String()
	case p == rose.CallIdentity:
		return fmt.Sprintf("%q", f.Octets)
	case p.IsValue():
		return f.Word()
	default:
		return fmt.Sprintf("% x", f.Octets)
	}
}

func partyText(f *rose.Field) string {
	n := f.Identity.Number
	if n.IsEmpty() {
		return f.Identity.String()
	}
	text := fmt.Sprintf("%s, plan %s, type %s", n, n.NPI, n.TypeName())
	if f.HasPresentation {
		text += ", " + f.Identity.Presentation.String()
	}
	if f.HasScreening {
		text += ", screening " + f.Identity.Screening.String()
	}
	if !f.Subaddress.IsZero() {
		text += ", subaddress " + f.Subaddress.String()
	}
	return text
}

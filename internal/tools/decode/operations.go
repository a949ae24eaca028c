package decode

import (
	"encoding/hex"
	"strconv"

	"pinx/ie"
	"pinx/internal/signalling/rose"
	"pinx/numbering"
	"pinx/q931"
)

// services adds what a message says of names, diversion and transfer, if it says anything.
func (o object) services(m *q931.Message) object {
	if contents, ok := m.Find(ie.DisplayID); ok {
		o = o.text("display", rose.Displayed(contents))
	}
	if !m.Has(ie.FacilityID) {
		return o
	}
	o = append(o.key("operations"), '[')
	for c := range rose.Components(m.Elements) {
		o = append(append(o.key(""), '{').operation(c), '}')
	}
	return append(o, ']')
}

func (o object) operation(c *rose.Component) object {
	o = o.text("name", c.Name()).text("component", c.Kind.String()).optional("code", string(c.Code))
	if !c.NoID {
		o = o.number("id", int(c.ID))
	}
	o = strconv.AppendBool(o.text("dialect", c.Dialect.String()).key("guessed"), c.Guessed)
	o = o.fields("numbers", c, rose.Parameter.IsNumber, object.party)
	o = o.fields("names", c, rose.Parameter.IsName, object.partyName)
	o = append(o.key("values"), '{')
	for _, f := range c.Fields {
		switch p := f.Parameter; {
		case c.Kind != rose.Invoke: // a result may list several of each
		case p == rose.Counter:
			o = o.number(p.Key(), int(f.Value))
		case p.IsValue():
			o = o.text(p.Key(), f.Word())
		case p.IsSubaddress():
			o = o.text(p.Key(), f.Subaddress.String())
		}
	}
	switch o = append(o, '}'); {
	case c.Fault != nil:
		return o.text("fault", c.Fault.Error())
	case c.Kind == rose.Reject:
		return o.text("problem", c.Problem.String())
	case c.Unread():
		return o.text("unread", hex.EncodeToString(c.Octets))
	default:
		return o
	}
}

func (o object) fields(key string, c *rose.Component, wanted func(rose.Parameter) bool, write func(object, *rose.Field) object) object {
	o = append(o.key(key), '[')
	for i := range c.Fields {
		if f := &c.Fields[i]; wanted(f.Parameter) {
			o = append(write(append(o.key(""), '{').text("role", f.Parameter.Key()), f), '}')
		}
	}
	return append(o, ']')
}

// party writes a number with the keys that a number element has.
func (o object) party(f *rose.Field) object {
	n := f.Identity.Number
	digits := n.Digits.String()
	if n.NPI == numbering.Binary {
		digits = hex.EncodeToString([]byte(digits))
	}
	o = o.text("digits", digits).number("ton", int(n.TON)).number("npi", int(n.NPI))
	o = o.indicator("presentation", f.HasPresentation, int(f.Identity.Presentation)).indicator("screening", f.HasScreening, int(f.Identity.Screening))
	if !f.Subaddress.IsZero() {
		o = o.text("subaddress", f.Subaddress.String())
	}
	return o.text("number", n.String()).text("type", n.TypeName())
}

func (o object) indicator(key string, present bool, value int) object {
	if !present {
		return append(o.key(key), "null"...)
	}
	return o.number(key, value)
}

func (o object) partyName(f *rose.Field) object {
	return o.text("text", f.Name.Text).number("presentation", int(f.Name.Presentation))
}

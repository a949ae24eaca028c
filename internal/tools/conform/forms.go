package conform

import (
	"fmt"
	"slices"

	"pinx/internal/network/model"
	"pinx/internal/network/permit"
	"pinx/numbering"
)

// A form is one of the formats of 11571 table 1.
type form struct {
	name, words string
	// write gives a user's number in this form, for the subject to read from a sender. It need not check the result.
	write func(sender, user *party) numbering.Number
}

// of returns a user's number in the form, if it has one that the sender may send and that means that user.
func (f form) of(sender, user *party) (numbering.Number, bool) {
	n := f.write(sender, user)
	meant, ok := sender.reader().Meaning(n)
	return n, ok && meant == user.number
}

// dials is of for a called number, which the sender must also be free to dial with no side effect.
func (f form) dials(sender, user *party) (numbering.Number, bool) {
	n, means := f.of(sender, user)
	if !means {
		return n, false
	}
	reached, free := permit.Destination(sender.network, sender.port.End, n)
	return n, free && reached == user.number && !sender.reader().Restricts(n)
}

func regional(level numbering.Level, sender, user *party) numbering.Number {
	if user.number.NPI != numbering.Private || sender.span() == nil {
		return numbering.Number{}
	}
	region := sender.span().Join(user.region).At(level)
	if region == nil {
		return numbering.Number{}
	}
	n, _ := region.Shorten(user.number)
	return n
}

var levelNames = []string{"local", "level1", "level2"}

func explicitForm(level numbering.Level) form {
	return form{levelNames[level], []string{"a local number", "a level 1 number", "a level 2 number"}[level],
		func(sender, user *party) numbering.Number { return regional(level, sender, user) }}
}

func prefixedForm(npi numbering.NPI, level numbering.Level) form {
	name, words := "implicit-"+levelNames[level], "the implicit format of "+explicitForm(level).words
	if npi == numbering.Private {
		name, words = "pnp-unknown", "a private number of unknown type"
	}
	return form{name, words, func(sender, user *party) numbering.Number {
		n := regional(level, sender, user)
		if n.IsEmpty() {
			return n
		}
		n, _ = sender.port.Node.PISN.Prefixes.Write(n)
		n.NPI = npi
		return n
	}}
}

func publicForm(ton numbering.TON) form {
	name := numbering.Number{NPI: numbering.E164, TON: ton}.TypeName()
	return form{name, fmt.Sprintf("an E.164 %s number", name), func(sender, user *party) numbering.Number {
		if n := sender.reader().Locale.Shorten(user.number, ton); n.TON == ton && n.NPI == numbering.E164 {
			return n
		}
		return numbering.Number{}
	}}
}

var (
	e164Unknown = form{"e164-unknown", "an E.164 number of unknown type", func(sender, user *party) numbering.Number {
		locale := sender.reader().Locale
		n, _ := locale.Write(locale.Shorten(user.number, numbering.National))
		return n
	}}
	implicitPublic = form{"implicit-public", "the implicit format of a public number", func(sender, user *party) numbering.Number {
		n, _ := sender.port.Node.PISN.Prefixes.Write(e164Unknown.write(sender, user))
		return n
	}}
	binaryForm = form{"binary", "a binary number", func(_, user *party) numbering.Number { return user.number }}

	explicitForms = []form{explicitForm(0), explicitForm(1), explicitForm(2)}
	implicitForms = []form{prefixedForm(numbering.UnknownPlan, 0), prefixedForm(numbering.UnknownPlan, 1), prefixedForm(numbering.UnknownPlan, 2)}
	publicForms   = []form{publicForm(numbering.International), publicForm(numbering.National), publicForm(numbering.Subscriber)}

	usualForms  = slices.Concat(explicitForms, implicitForms, publicForms[:1], []form{binaryForm})
	keypadForms = slices.Concat(implicitForms, []form{implicitPublic})
)

// usualForm returns a user's number as a sender would send it when the form is not what is being tested.
func usualForm(sender, user *party) (numbering.Number, bool) { return firstForm(form.of, sender, user) }

type formWriter func(f form, sender, user *party) (numbering.Number, bool)

func firstForm(write formWriter, sender, user *party) (numbering.Number, bool) {
	if sender.operated {
		if n, ok := firstOf(write, sender, user, keypadForms); ok {
			return n, true
		}
	}
	return firstOf(write, sender, user, usualForms)
}

func firstOf(write formWriter, sender, user *party, forms []form) (numbering.Number, bool) {
	for _, f := range forms {
		if n, ok := write(f, sender, user); ok {
			return n, true
		}
	}
	return numbering.Number{}, false
}

// usualNumber returns the called number for a call between two parties. From T it is as arranged for DDI.
func usualNumber(from, to *party) (numbering.Number, bool) {
	if from.port.Point != model.T {
		return firstForm(form.dials, from, to)
	}
	link := from.port.Link
	n, ok := link.Public(to.number)
	public := &party{number: n}
	switch link.DDIFormat {
	case model.Partial:
		if ok {
			n = link.Partial(n, n.Digits.Len())
		}
	case model.Dialled:
		n = numbering.Number{Digits: e164Unknown.write(from, public).Digits}
	case model.National:
		n = link.Trunk.Locale.Shorten(n, numbering.National)
	case model.Subscriber:
		n = link.Trunk.Locale.Shorten(n, numbering.Subscriber)
	default:
	}
	return n, ok
}

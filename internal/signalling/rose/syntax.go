package rose

import "slices"

// A form is how one field is coded.
type form uint8

const (
	enumerated form = iota
	reversed        // enumerated, with 0 and 1 exchanged
	integer
	boolean
	partyNumber
	servedUser // a party number, or NULL for all the numbers of an access
	address    // a party number, and a subaddress if there is one
	unscreened
	screened
	name
	subaddress
	elements
	numeric
)

var formTags = [...][]tag{
	enumerated: {tagEnumerated}, reversed: {tagEnumerated}, integer: {tagInteger}, boolean: {tagBoolean},
	partyNumber: partyNumberTags, servedUser: append([]tag{tagNull}, partyNumberTags...), address: {tagSequence},
	unscreened: presentedTags, screened: presentedTags, name: nameTags, subaddress: subaddressTags,
	elements: {tagElements}, numeric: {tagNumeric},
}

// A slot is the place of one field in a syntax.
type slot struct {
	parameter Parameter
	form      form
	optional  bool
	tag       tag  // a context tag, if it has one
	wraps     bool // that tag encloses the field's own, and does not replace it
}

func must(p Parameter, f form) slot { return slot{parameter: p, form: f} }
func may(p Parameter, f form) slot  { return slot{parameter: p, form: f, optional: true} }

func (s slot) implicit(number tag) slot {
	s.tag = context | number
	return s
}

func (s slot) explicit(number tag) slot {
	s.tag, s.wraps = context|number, true
	return s
}

func (s slot) isNext(r *reader) bool {
	if s.tag != 0 {
		return r.at(s.tag)
	}
	return r.at(formTags[s.form]...)
}

// A layout is what holds the fields of an argument or a result.
type layout uint8

const (
	unread layout = iota // it is kept as octets
	empty                // nothing, NULL, or a maker's extension
	bare                 // its one field stands alone; a name may be the first in a sequence
	sequence
	setOfBare
	setOfSequences
)

// A syntax says how to read and to write an argument or a result.
type syntax struct {
	layout layout
	slots  []slot
}

var nothing = syntax{layout: empty}

func alone(p Parameter, f form) syntax { return syntax{bare, []slot{must(p, f)}} }
func sequenceOf(slots ...slot) syntax  { return syntax{sequence, slots} }

// read appends the fields that it can read, up to the first fault.
func (s *syntax) read(r *reader, fields []Field) []Field {
	switch {
	case s.layout == unread:
	case s.layout == empty:
		if r.more() && !r.at(tagNull, context+1, context+2) {
			r.fail("it has an argument, and should have none")
		}
	case s.layout == bare && (s.slots[0].form != name || !r.at(tagSequence)):
		fields = readSlots(r, s.slots, fields)
	case s.layout == setOfBare || s.layout == setOfSequences:
		for set := r.inside(r.need("list", tagSet)); set.more(); {
			if s.layout == setOfBare {
				fields = s.slots[0].read(&set, fields)
			} else {
				fields = readSequence(&set, s.slots, fields)
			}
		}
	default:
		fields = readSequence(r, s.slots, fields)
		r.end("component")
	}
	return fields
}

func readSequence(r *reader, slots []slot, fields []Field) []Field {
	members := r.inside(r.need("argument", tagSequence))
	return readSlots(&members, slots, fields)
}

func readSlots(r *reader, slots []slot, fields []Field) []Field {
	for _, s := range slots {
		if !s.optional || s.isNext(r) {
			fields = s.read(r, fields)
		}
	}
	// What follows is a maker's extension. A field among it must not pass unseen.
	// Some modules give extensions the tags 1 and 2, which are also those of a party number.
	for ; r.more(); r.next() {
		if i := slices.IndexFunc(slots, func(s slot) bool {
			return s.isNext(r) && (s.optional || s.form != enumerated && !r.at(context+1, context+2))
		}); i >= 0 {
			r.fail("its %s is repeated or out of order", slots[i].parameter)
		}
	}
	return fields
}

func (s slot) read(r *reader, fields []Field) []Field {
	what, tags := s.parameter.String(), formTags[s.form]
	if s.wraps {
		r = new(r.inside(r.need(what, s.tag)))
	} else if s.tag != 0 {
		tags = []tag{s.tag}
	}
	v, f := r.need(what, tags...), Field{Parameter: s.parameter}
	switch s.form {
	case enumerated, integer:
		f.Value = Value(r.integer(v))
	case reversed:
		f.Value = Value(r.integer(v) ^ 1)
	case boolean:
		if r.integer(v) != 0 {
			f.Value = Yes
		}
	case partyNumber, servedUser:
		if v.tag != tagNull {
			f.Identity.Number = r.partyNumber(v)
		}
	case address:
		members := r.inside(v)
		f.Identity.Number = members.partyNumber(members.need("number", partyNumberTags...))
		f.Subaddress = members.optionalSubaddress()
		members.end("address")
	case unscreened, screened:
		r.presented(v, s.form == screened, &f)
	case name:
		r.name(v, &f)
	case subaddress:
		f.Subaddress = r.subaddress(v)
	case elements, numeric:
		f.Octets = r.octets(v)
	}
	if s.wraps {
		r.end(what)
	}
	if *r.fault != nil {
		return fields
	}
	return append(fields, f)
}

// write appends the fields of a component. One that must be there, and is not, goes as its zero value.
func (s *syntax) write(b []byte, c *Component) []byte {
	fill := func(b []byte) []byte {
		for _, slot := range s.slots {
			if f := c.Field(slot.parameter); !slot.optional || c.Has(slot.parameter) {
				b = slot.write(b, &f)
			}
		}
		return b
	}
	switch s.layout {
	case empty:
		return appendValue(b, tagNull)
	case bare:
		return fill(b)
	case sequence:
		return appendNested(b, tagSequence, fill)
	default:
		return append(b, c.Octets...)
	}
}

func (s slot) write(b []byte, f *Field) []byte {
	if s.wraps {
		return appendNested(b, s.tag, func(b []byte) []byte { return must(s.parameter, s.form).write(b, f) })
	}
	t := s.tag
	if t == 0 {
		t = formTags[s.form][0]
	}
	switch s.form {
	case reversed:
		return appendInteger(b, t, int(f.Value^1))
	case boolean:
		return appendValue(b, t, byte(-f.Value))
	case servedUser, partyNumber:
		if s.form == servedUser && f.Identity.Number.IsEmpty() {
			return appendValue(b, tagNull)
		}
		return appendPartyNumber(b, f.Identity.Number)
	case address:
		return appendNested(b, t, func(b []byte) []byte { return appendSubaddress(appendPartyNumber(b, f.Identity.Number), f.Subaddress) })
	case unscreened, screened:
		return appendPresented(b, s.form == screened, f)
	case name:
		return appendName(b, f.Name)
	case subaddress:
		return appendSubaddress(b, f.Subaddress)
	case elements, numeric:
		return appendValue(b, t, f.Octets...)
	default:
		return appendInteger(b, t, int(f.Value))
	}
}

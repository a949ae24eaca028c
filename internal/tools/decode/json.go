package decode

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"io"
	"strconv"

	"pinx/ie"
	"pinx/internal/network/permit"
	"pinx/internal/traces/capture"
	"pinx/internal/wording/msgtext"
	"pinx/numbering"
)

// An object is JSON in the making. It is written by hand because this is the
// inner loop of `pinx decode --json`, where encoding/json would take most of the time.
type object []byte

// key starts a member, or with no name an item of a list.
func (o object) key(name string) object {
	if last := o[len(o)-1]; last != '{' && last != '[' {
		o = append(o, ',')
	}
	if name == "" {
		return o
	}
	return append(append(append(o, '"'), name...), '"', ':')
}

func (o object) number(name string, n int) object {
	if n >= 0 && n <= 9 { // as most are
		return append(o.key(name), '0'+byte(n))
	}
	return strconv.AppendInt(o.key(name), int64(n), 10)
}

var needsEscape = func() (table [0x100]bool) {
	for c := range table {
		table[c] = c < ' ' || c > '~' || c == '"' || c == '\\'
	}
	return table
}()

func (o object) text(name, value string) object {
	for i := range len(value) {
		if needsEscape[value[i]] {
			return append(o.key(name), marshal(value)...)
		}
	}
	return append(append(append(o.key(name), '"'), value...), '"')
}

// marshal also escapes the control characters that JSON lets through, since this may go to a terminal.
func marshal[T any](value T) (escaped []byte) {
	quoted, _ := json.Marshal(value) // none of the types here can fail
	for _, r := range string(quoted) {
		if r >= 0x7f && r <= 0x9f {
			escaped = hex.AppendEncode(append(escaped, `\u00`...), []byte{byte(r)})
		} else {
			escaped = append(escaped, string(r)...)
		}
	}
	return escaped
}

func (o object) optional(name, value string) object {
	if value == "" {
		return o
	}
	return o.text(name, value)
}

// seconds writes a time to the microsecond, without the cost of a float.
func (o object) seconds(name string, micros int64) object {
	if o = o.key(name); micros < 0 {
		o, micros = append(o, '-'), -micros
	}
	o = strconv.AppendInt(o, micros/1e6, 10)
	point := len(o)
	o = strconv.AppendInt(o, 1e6+micros%1e6, 10)
	o[point] = '.'
	return o
}

// A jsonWriter writes a line for each message.
type jsonWriter struct {
	out  io.Writer
	err  error
	line []byte
	odd  []permit.Breach
}

func (w *jsonWriter) write(m *capture.Message, call int) {
	o := append(object(w.line[:0]), '{').number("frame", m.Frame)
	if m.Line > 0 {
		o = o.number("line", m.Line)
	}
	if m.Timed {
		o = o.seconds("time", m.At.Microseconds())
	}
	o = o.optional("interface", m.Interface).optional("from", m.From).optional("to", m.To)
	o = o.number("call", call).number("reference", int(m.Reference.Value)).number("type", int(m.Type)).text("message", m.Type.String())
	o = append(o.key("numbers"), '[')
	for _, e := range m.Elements {
		if role := msgtext.NumberRole(e.ID); role != "" {
			o = o.numberElement(role, e.Contents)
		}
	}
	o = append(o, ']').otherElements(m).services(&m.Message)
	if w.odd = appendOddities(w.odd[:0], m); len(w.odd) > 0 {
		o = append(o.key("warnings"), '[')
		for _, one := range w.odd {
			o = o.text("", one.Why)
		}
		o = append(o, ']')
	}
	w.line = append(hex.AppendEncode(append(o.key("hex"), '"'), m.Octets), '"', '}', '\n')
	if w.err == nil {
		_, w.err = w.out.Write(w.line)
	}
}

func (o object) numberElement(role string, contents []byte) object {
	var n ie.Number
	if err := n.Decode(contents); err != nil && !errors.Is(err, ie.ErrNUL) {
		return o
	}
	digits := n.Number.Digits.String()
	if n.Number.NPI == numbering.Binary {
		digits = hex.EncodeToString([]byte(digits))
	}
	o = append(o.key(""), '{').text("ie", role).text("digits", digits).number("ton", int(n.Number.TON)).number("npi", int(n.Number.NPI))
	if n.HasIndicators {
		o = o.number("presentation", int(n.Presentation)).number("screening", int(n.Screening))
	} else {
		o = append(o, `,"presentation":null,"screening":null`...)
	}
	return append(o.text("number", n.Number.String()).text("type", n.Number.TypeName()).optional("name", msgtext.Name(n.Number)), '}')
}

func (o object) otherElements(m *capture.Message) object {
	var seen [0x80]bool
	for _, e := range m.Elements {
		if int(e.ID) >= len(seen) || seen[e.ID] {
			continue
		}
		var cause ie.Cause
		switch seen[e.ID] = true; e.ID {
		case ie.CauseID:
			if cause.Decode(e.Contents) == nil {
				o = o.number("cause", int(cause.Value))
			}
		case ie.CalledSubaddressID:
			o = o.text("subaddress", msgtext.Subaddress(&m.Message, e.ID).String())
		case ie.CallingSubaddressID:
			o = o.text("calling_subaddress", msgtext.Subaddress(&m.Message, e.ID).String())
		case ie.ConnectedSubaddressID:
			o = o.text("connected_subaddress", msgtext.Subaddress(&m.Message, e.ID).String())
		default:
		}
	}
	return o
}

package conform

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"pinx/ie"
	"pinx/internal/files/spelling"
	"pinx/internal/files/textfile"
	"pinx/internal/files/yamlfile"
	"pinx/internal/network/model"
	"pinx/internal/network/schema"
	"pinx/internal/signalling/lapd"
	"pinx/internal/wording/expectation"
	"pinx/internal/world/sim"
	"pinx/numbering"
	"pinx/q931"
)

// The format of the tests that users write.
var (
	testsShape = yamlfile.Shape{Name: "a file of tests", Keys: []string{"version", "tests"}}
	testShape  = yamlfile.Shape{Name: "a test", Keys: []string{"id", "clause", "purpose", "steps"}}
	stepShape  = yamlfile.Shape{Name: "a step", Keys: slices.Concat(
		[]string{"on", "send", "send_hex", "expect", "silence", "never", "within", "cause", "complete", "elements"}, expectation.Keys)}

	// An id is also the name of a capture file.
	validID = regexp.MustCompile(`^[\pL\pN][\pL\pN._-]*$`)
)

// Load reads a file of tests for a subject.
func Load(path string, subject *Subject) ([]*Purpose, error) {
	data, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	return parse(path, data, subject)
}

func parse(name string, data []byte, subject *Subject) (purposes []*Purpose, err error) {
	document, err := yamlfile.Parse(name, data)
	if err != nil {
		return nil, err
	}
	file := document.Root("a file of tests").Fields(testsShape)
	file.Get("version").Int(1, 1, 1)
	for _, item := range file.Need("tests", "[{id: first, steps: [...]}]").List() {
		p := readTest(item.Fields(testShape), subject)
		if slices.ContainsFunc(purposes, func(other *Purpose) bool { return p.ID != "" && strings.EqualFold(other.ID, p.ID) }) {
			item.Errorf("the id %q is taken; give each test its own", p.ID)
		}
		purposes = append(purposes, p)
	}
	return purposes, document.Err()
}

func readTest(f yamlfile.Fields, subject *Subject) *Purpose {
	p := &Purpose{written: true}
	var named bool
	if p.ID, named = f.Need("id", "my-test").Text(); named && (len(p.ID) > 100 || !validID.MatchString(p.ID)) {
		f.Get("id").Errorf("%.40q cannot be an id; use up to 100 letters, digits, dots, hyphens and underscores", p.ID)
	}
	clause, _ := f.Get("clause").Text()
	text, _ := f.Get("purpose").Text()
	p.Clause, p.Text = cmp.Or(clause, "own"), cmp.Or(text, p.ID)
	var steps []func(*trial)
	judges := false
	for _, item := range f.Need("steps", "[{on: alice, send: SETUP}]").List() {
		step := item.Fields(stepShape)
		steps, judges = append(steps, readStep(step, subject)), judges || step.Get("expect").Exists() || step.Get("silence").Exists() || step.Get("never").Exists()
	}
	if f.Get("steps").Exists() && !judges {
		f.Get("steps").Errorf("the test cannot fail; add a step with expect, silence or never")
	}
	p.run = func(t *trial) {
		for _, step := range steps {
			step(t)
		}
	}
	return p
}

func readStep(f yamlfile.Fields, subject *Subject) func(*trial) {
	port, _ := yamlfile.Parsed(f.Need("on", "LINK"), subject.findPlayed)
	contents := append([]string{"cause"}, expectation.Keys...)
	switch {
	case f.Get("never").Exists():
		f.Forbid("does not go with never", append(contents, "send", "send_hex", "expect", "silence", "complete", "elements")...)
		return readNever(f, port)
	case f.Get("send").Exists():
		f.Forbid("does not go with send", "send_hex", "expect", "silence", "within")
		return readSend(f, port)
	case f.Get("send_hex").Exists():
		f.Forbid("does not go with send_hex", append(contents, "expect", "silence", "within", "complete", "elements")...)
		return readSendHex(f.Get("send_hex"), port)
	case f.Get("expect").Exists():
		f.Forbid("does not go with expect", "silence", "complete")
		return readExpect(f, port, contents)
	case f.Get("silence").Exists():
		f.Forbid("does not go with silence", append(contents, "within", "complete", "elements")...)
		d := f.Get("silence").Duration(0)
		return func(t *trial) {
			m := t.probe(port).nextOfNote(d, nil)
			t.require(m == nil, "line %d: %s came on %s", f.Line(), typeOf(m), port)
		}
	default:
		f.Errorf("a step needs one of send, send_hex, expect, silence and never")
		return nil
	}
}

// findPlayed returns an interface of the subject that the tester stands on.
func (s *Subject) findPlayed(name string) (model.Port, error) {
	port, err := s.Network.FindInterface(name)
	if err == nil && !s.isPlayed(sim.Side{Port: port}) && !s.isPlayed(sim.Side{Port: port, Network: true}) {
		err = fmt.Errorf("%s is not an interface of %s that the tester is on; name one that is, or make this one live", port, s)
	}
	return port, err
}

func readType(v yamlfile.Value) q931.Type {
	var options []yamlfile.Option[q931.Type]
	for t := range q931.Type(0x80) {
		if name := t.String(); !strings.HasPrefix(name, "message") {
			options = append(options, yamlfile.Option[q931.Type]{Word: yamlfile.Keyword(name), Value: t})
		}
	}
	return yamlfile.Choice(v, q931.Setup, options)
}

func readOctets(v yamlfile.Value, most int) []byte {
	octets, ok := yamlfile.Parsed(v, spelling.Hex)
	if ok && (len(octets) == 0 || len(octets) > most) {
		v.Errorf("there are %d octets here; give 1 to %d", len(octets), most)
	}
	return octets
}

func readSend(f yamlfile.Fields, port model.Port) func(*trial) {
	kind, cause := readType(f.Get("send")), ie.CauseValue(f.Get("cause").Int(0, 1, 127))
	complete, extra := f.Get("complete").Bool(kind == q931.Setup), readOctets(f.Get("elements"), lapd.MaxMessage)
	var n expectation.Numbers
	n.Called, _ = yamlfile.Parsed(f.Get("called"), numbering.Parse)
	n.Calling.Identity, _ = yamlfile.Parsed(f.Get("calling"), expectation.ParseIdentity)
	n.Connected.Identity, _ = yamlfile.Parsed(f.Get("connected"), expectation.ParseIdentity)
	n.Calling.Presentation = yamlfile.Choice(f.Get("presentation"), n.Calling.Presentation, schema.Presentations)
	n.Calling.Screening = yamlfile.Choice(f.Get("screening"), numbering.Unscreened, schema.Screenings)
	n.Subaddress, _ = yamlfile.Parsed(f.Get("subaddress"), expectation.ParseSubaddress)
	n.Calling.Subaddress, _ = yamlfile.Parsed(f.Get("calling_subaddress"), expectation.ParseSubaddress)
	n.Connected.Subaddress, _ = yamlfile.Parsed(f.Get("connected_subaddress"), expectation.ParseSubaddress)
	var sample q931.Message
	n.AddTo(&sample)
	const otherOctets = 20 // header, bearer, channel and cause
	if octets, err := sample.AppendBinary(extra); err != nil || len(octets)+otherOctets > lapd.MaxMessage {
		f.Errorf("the message would not fit a frame of %d octets; shorten it", lapd.MaxMessage)
	}
	return func(t *trial) {
		var m *q931.Message
		l := t.probe(port).current(kind == q931.Setup || kind == q931.Restart)
		switch kind {
		case q931.Setup:
			m = l.setupFor(n, complete)
		case q931.Restart:
			l.reference.Value = 0 // the global reference
			if m = l.message(kind); extra == nil {
				m.Add(ie.RestartID, ie.RestartAllInterfaces)
			}
		default:
			if m = l.response(kind); complete {
				m.Elements = slices.Insert(m.Elements, 0, ie.Element{ID: ie.SendingCompleteID})
			}
			n.AddTo(m)
		}
		if cause != 0 {
			m.Elements = slices.Insert(m.Elements, 0, ie.Element{ID: ie.CauseID, Contents: ie.Cause{Value: cause}.Append(nil)})
		}
		l.send(m, extra...)
	}
}

func readSendHex(v yamlfile.Value, port model.Port) func(*trial) {
	octets := readOctets(v, 2*lapd.MaxMessage)
	return func(t *trial) {
		var m q931.Message
		_ = m.Decode(octets) // it may be wrong on purpose, and only its header matters here
		l := t.probe(port).current(m.Type == q931.Setup)
		if m.Type == q931.Setup {
			l.reference, l.state = m.Reference, ie.CallInitiated
		}
		l.sendOctets(octets)
	}
}

// readTypes reads the messages that a key names.
func readTypes(f yamlfile.Fields, key string) (types []q931.Type, names []string) {
	for _, item := range f.Get(key).List() {
		kind := readType(item)
		types, names = append(types, kind), append(names, kind.String())
	}
	if len(types) == 0 {
		f.Get(key).Errorf("%s names no message; write `%s: STATUS`, or a list", key, key)
	}
	return types, names
}

// readNever looks back to the start of the test, so it also sees what other steps have passed over.
func readNever(f yamlfile.Fields, port model.Port) func(*trial) {
	types, names := readTypes(f, "never")
	within := f.Get("within").Duration(quiet)
	return func(t *trial) {
		came := func(kind q931.Type) bool { return t.heard[hearing{t.probe(port), kind}] }
		if t.await(within, func() bool { return slices.ContainsFunc(types, came) }) {
			t.conclude(Fail, "line %d: %s came on %s", f.Line(), names[slices.IndexFunc(types, came)], port)
		}
	}
}

func readExpect(f yamlfile.Fields, port model.Port, keys []string) func(*trial) {
	types, names := readTypes(f, "expect")
	within, wanted, elements := f.Get("within").Duration(0), map[string]string{}, readElements(f.Get("elements"))
	for _, key := range keys {
		if v := f.Get(key); v.Exists() && key == "cause" {
			wanted[key] = strconv.FormatInt(v.Int(0, 1, 127), 10)
		} else if v.Exists() {
			wanted[key] = expectation.Read(key, v)
		}
	}
	return func(t *trial) {
		m := t.probe(port).nextOfNote(cmp.Or(within, t.timeout), types)
		t.require(m != nil && slices.Contains(types, m.Type), "line %d: wanted %s on %s, got %s", f.Line(), strings.Join(names, " or "), port, typeOf(m))
		for _, key := range keys {
			if want, stated := wanted[key]; stated {
				got := cmp.Or(t.flaw(m, elementOf[key]), factOf(m, key))
				t.require(got == want, "line %d: %s: wanted %s, got %s", f.Line(), key, want, got)
			}
		}
		for _, want := range elements {
			has := slices.ContainsFunc(m.Elements, func(e ie.Element) bool { return e.ID == want.ID && bytes.Equal(e.Contents, want.Contents) })
			t.require(has, "line %d: %s has no %s that holds % x", f.Line(), m.Type, want.ID, want.Contents)
		}
	}
}

// readElements reads whole elements. Their shifts only say which codeset each is of.
func readElements(v yamlfile.Value) []ie.Element {
	header, _ := new(q931.Message).AppendBinary(nil)
	var m q931.Message
	if fault, isCut := errors.AsType[*q931.Error](m.Decode(append(header, readOctets(v, lapd.MaxMessage)...))); isCut {
		v.Errorf("%s is cut short; give each element whole, with its length", fault.Element)
	}
	return slices.DeleteFunc(m.Elements, func(e ie.Element) bool { _, _, isShift := e.ID.Shift(); return isShift })
}

func typeOf(m *q931.Message) string {
	if m == nil {
		return "nothing"
	}
	return m.Type.String()
}

// elementOf gives the element that each fact is read from.
var elementOf = map[string]ie.ID{
	"cause": ie.CauseID, "called": ie.CalledNumberID, "subaddress": ie.CalledSubaddressID,
	"calling": ie.CallingNumberID, "presentation": ie.CallingNumberID, "screening": ie.CallingNumberID, "calling_subaddress": ie.CallingSubaddressID,
	"connected": ie.ConnectedNumberID, "connected_subaddress": ie.ConnectedSubaddressID,
}

func factOf(m *q931.Message, key string) string {
	var cause ie.Cause
	if contents, _ := m.Find(ie.CauseID); key == "cause" && cause.Decode(contents) == nil {
		return strconv.Itoa(int(cause.Value))
	} else if key == "cause" {
		return "none"
	}
	if contents, _ := m.Find(ie.CallingNumberID); len(contents) == 0 && elementOf[key] == ie.CallingNumberID {
		return "none" // and so neither allowed nor unscreened
	}
	numbers := expectation.Of(m)
	return numbers.Get(key)
}

package q931_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"pinx/ie"
	"pinx/internal/testkit"
	"pinx/numbering"
	"pinx/q931"
)

const setup = "08 02 0001 05 a1 04038090a3 1803a98385 6c06498332313031 7007a9383934303031 9c 310185"

var vectors = []struct {
	octets    string
	reference q931.CallReference
	kind      q931.Type
	elements  []ie.ID
}{
	{setup, q931.CallReference{Value: 1, Length: 2}, q931.Setup, []ie.ID{0xa1, 0x04, 0x18, 0x6c, 0x70, 0x9c, ie.TransitCounterID}},
	{"08 01 b0 07", q931.CallReference{Value: 0x30, Length: 1, ToOriginator: true}, q931.Connect, nil},
	{"08 00 7b 3a0132", q931.CallReference{}, q931.Information, []ie.ID{0x3a}},
	{"08 02 ffff 45 08028190 08028091", q931.CallReference{Value: 0x7fff, Length: 2, ToOriginator: true}, q931.Disconnect, []ie.ID{8, 8}},
	{"08 01 01 05 9d 320182 7000", q931.CallReference{Value: 1, Length: 1}, q931.Setup, []ie.ID{0x9d, ie.PartyCategoryID, 0x70}},
	{"08 01 01 05 96 7000 9c 310180 0100", q931.CallReference{Value: 1, Length: 1}, q931.Setup, []ie.ID{0x96, 0x670, 0x69c, 0x431, 0x601}},
}

func TestMessagesSurviveByteForByte(t *testing.T) {
	for _, v := range vectors {
		var m q931.Message
		octets := testkit.Hex(v.octets)
		err := m.Decode(octets)
		var ids []ie.ID
		for _, e := range m.Elements {
			ids = append(ids, e.ID)
		}
		if err != nil || m.Reference != v.reference || m.Type != v.kind || !slices.Equal(ids, v.elements) {
			t.Errorf("%s reads as %+v, %v", v.octets, m, err)
		}
		if written, err := m.AppendBinary(nil); err != nil || !bytes.Equal(written, octets) {
			t.Errorf("%s is written back as %x, %v", v.octets, written, err)
		}
	}
}

func TestCutMessageKeepsItsWholeElements(t *testing.T) {
	var m q931.Message
	var fault *q931.Error
	err := m.Decode(testkit.Hex(setup)[:20])
	if !errors.As(err, &fault) || fault.Offset != 16 || fault.Element != ie.CallingNumberID || fault.Cause != 100 || len(m.Elements) != 3 {
		t.Errorf("got %+v and %d elements", fault, len(m.Elements))
	}
	for _, header := range []string{"", "08", "08 02 00 01", "09 01 01 05", "08 03 000001 05"} {
		if err := m.Decode(testkit.Hex(header)); !errors.As(err, &fault) || fault.Cause != ie.InvalidMessage {
			t.Errorf("%q: %v", header, err)
		}
	}
}

func TestWhatCannotBeEncodedIsRefused(t *testing.T) {
	for name, m := range map[string]q931.Message{
		"reference":    {Reference: q931.CallReference{Value: 128, Length: 1}},
		"long element": {Elements: []ie.Element{{ID: ie.DisplayID, Contents: make([]byte, 256)}}},
		"single octet": {Elements: []ie.Element{{ID: ie.SendingCompleteID, Contents: []byte{1}}}},
	} {
		if _, err := m.AppendBinary(nil); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestProgressLacksItsIndicator(t *testing.T) {
	var m q931.Message
	if err := m.Decode(testkit.Hex("08 02 80 08 03")); err != nil {
		t.Fatal(err)
	}
	if id, missing := m.Missing(); !missing || id != ie.ProgressID {
		t.Errorf("missing = %s, %t", id, missing)
	}
}

func TestRealEquipment(t *testing.T) {
	table := testkit.Must(os.ReadFile(testkit.Shared(t, "field/messages.tsv")))
	rows := slices.DeleteFunc(slices.Collect(strings.Lines(string(table))), func(row string) bool { return row[0] == '#' })
	if len(rows) == 0 {
		t.Fatal("the table is empty")
	}
	for _, row := range rows {
		want := strings.Split(row, "\t")[:6]
		var m q931.Message
		if err := m.Decode(testkit.Hex(want[0])); err != nil {
			t.Errorf("%s: %v", want[0], err)
		}
		got := []string{fmt.Sprintf("%x", testkit.Must(m.AppendBinary(nil))), fmt.Sprintf("0x%02x", uint8(m.Type))}
		for _, id := range []ie.ID{ie.CalledNumberID, ie.CallingNumberID, ie.ConnectedNumberID, ie.RedirectingNumberID} {
			var n ie.Number
			if contents, ok := m.Find(id); ok && n.Decode(contents) != nil {
				t.Errorf("%s: %s does not decode", want[0], id)
			}
			got = append(got, n.Number.Digits.String())
		}
		if !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// recoder returns a function that decodes a SETUP and its called number, and encodes both again.
func recoder(tb testing.TB) func() {
	var m q931.Message
	var called ie.Number
	octets, out := testkit.Hex(setup), make([]byte, 0, 64)
	return func() {
		err := m.Decode(octets)
		contents, _ := m.Find(ie.CalledNumberID)
		if err != nil || called.Decode(contents) != nil || !bytes.Equal(called.Append(out[:0]), contents) {
			tb.Fatal("the SETUP does not decode")
		}
		if out, err = m.AppendBinary(out[:0]); err != nil {
			tb.Fatal(err)
		}
	}
}

func TestReusedValuesDoNotAllocate(t *testing.T) {
	if n := testing.AllocsPerRun(100, recoder(t)); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkRecodeSetup(b *testing.B) {
	recode := recoder(b)
	for b.Loop() {
		recode()
	}
}

func FuzzDecode(f *testing.F) {
	for _, v := range vectors {
		f.Add(testkit.Hex(v.octets))
	}
	f.Fuzz(func(t *testing.T, octets []byte) {
		var m q931.Message
		if m.Decode(octets) != nil {
			return
		}
		if written, err := m.AppendBinary(nil); err != nil || !bytes.Equal(written, octets) {
			t.Fatalf("%x is written back as %x, %v", octets, written, err)
		}
	})
}

func ExampleMessage() {
	called, _ := numbering.Parse("level1:894001")
	m := q931.Message{Type: q931.Setup, Reference: q931.CallReference{Value: 1, Length: 2}}
	m.Add(ie.BearerID, ie.Bearer{Capability: ie.Speech, Rate: ie.Circuit64k, Layer1: ie.ALaw})
	m.Add(ie.CalledNumberID, ie.Number{Identity: numbering.Identity{Number: called}})
	m.Add(ie.TransitCounterID, ie.TransitCounter(5))
	octets, _ := m.AppendBinary(nil)
	fmt.Printf("% x\n", octets)
	// Output: 08 02 00 01 05 04 03 80 90 a3 70 07 a9 38 39 34 30 30 31 9c 31 01 85
}

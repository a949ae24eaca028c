package emulator_test

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pinx/emulator"
	"pinx/ie"
	"pinx/internal/testkit"
)

var update = flag.Bool("update", false, "rewrite the reference captures")

// references returns the examples that have a reference capture. The binary one
// has none: Wireshark takes a binary number for text, and warns of its zero octets.
func references() (names []string) {
	for _, path := range testkit.Must(filepath.Glob("../examples/*.yaml")) {
		if name := strings.TrimSuffix(filepath.Base(path), ".yaml"); name != "binary" {
			names = append(names, name)
		}
	}
	return names
}

func TestReferenceCaptures(t *testing.T) {
	for _, name := range references() {
		var capture bytes.Buffer
		path := "../pcaps/" + name + ".pcapng"
		err := runFile(t, "../examples/"+name+".yaml").WriteCapture(&capture)
		if err == nil && *update {
			err = os.WriteFile(path, capture.Bytes(), 0o644)
		}
		if stored, _ := os.ReadFile(path); err != nil || !bytes.Equal(stored, capture.Bytes()) {
			t.Errorf("%s is not what the example gives (%v); if that is meant, run `make pcaps`", path, err)
		}
	}
}

func TestTsharkReadsTheReferenceCaptures(t *testing.T) {
	for _, name := range references() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := "../pcaps/" + name + ".pcapng"
			if complaints := testkit.Output(t, "tshark", "-n", "-r", path, "-Y", "_ws.malformed || _ws.expert.severity >= warning"); complaints != "" {
				t.Errorf("tshark complains of:\n%s", complaints)
			}
			arguments := []string{"-n", "-r", path, "-Y", "q931", "-T", "fields"}
			for _, field := range []string{
				"frame.interface_name", "lapd.direction", "q931.message_type", "q931.calling_party_number.digits",
				"q931.called_party_number.digits", "q931.connected_number.digits", "q931.number_type", "q931.numbering_plan",
			} {
				arguments = append(arguments, "-e", field)
			}
			theirs := slices.Collect(strings.Lines(testkit.Output(t, "tshark", arguments...)))
			var ours []string
			for _, f := range runFile(t, "../examples/"+name+".yaml").Frames {
				if f.Message != nil {
					ours = append(ours, asTsharkFields(f))
				}
			}
			if len(ours) != len(theirs) {
				t.Fatalf("tshark reads %d messages of %d", len(theirs), len(ours))
			}
			for i := range ours {
				if ours[i] != theirs[i] {
					t.Errorf("message %d is %q, and tshark reads %q", i+1, ours[i], theirs[i])
				}
			}
		})
	}
}

func asTsharkFields(f *emulator.Frame) string {
	direction := "0"
	if f.FromNetwork {
		direction = "1"
	}
	fields := []string{f.Interface, direction, fmt.Sprintf("0x%02x", uint8(f.Message.Type))}
	var types, plans []string
	for _, id := range []ie.ID{ie.CallingNumberID, ie.CalledNumberID, ie.ConnectedNumberID} {
		var n ie.Number
		if contents, ok := f.Message.Find(id); ok && n.Decode(contents) == nil {
			types, plans = append(types, fmt.Sprintf("0x%02x", uint8(n.Number.TON))), append(plans, fmt.Sprintf("0x%02x", uint8(n.Number.NPI)))
		}
		fields = append(fields, n.Number.Digits.String())
	}
	for _, e := range f.Message.Elements {
		if n := new(ie.Number); e.ID == ie.RedirectingNumberID && n.Decode(e.Contents) == nil {
			types, plans = append(types, fmt.Sprintf("0x%02x", uint8(n.Number.TON))), append(plans, fmt.Sprintf("0x%02x", uint8(n.Number.NPI)))
		}
	}
	return strings.Join(append(fields, strings.Join(types, ","), strings.Join(plans, ",")), "\t") + "\n"
}

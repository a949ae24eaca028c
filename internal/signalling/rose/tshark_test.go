package rose

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pinx/ie"
	"pinx/internal/signalling/lapd"
	"pinx/internal/testkit"
	"pinx/internal/traces/pcapng"
	"pinx/numbering"
	"pinx/q931"
)

// everyOperation returns each operation whose syntax is known, with every field and with only those that it needs.
func everyOperation() (all []Component) {
	for _, d := range []Dialect{QSIG, ETSI} {
		for _, code := range slices.Sorted(maps.Keys(operations[d])) {
			for _, kind := range []Kind{Invoke, Result} {
				c := Component{Kind: kind, ID: 1, Dialect: d, Code: code}
				s := c.syntax(d)
				if s.layout == unread || s.layout >= setOfBare {
					continue
				}
				full := c
				for i, slot := range s.slots {
					if full.Fields = append(full.Fields, sample(slot, len(all)+i)); !slot.optional {
						c.Fields = append(c.Fields, sample(slot, len(all)+i+1))
					}
				}
				all = append(all, full, c)
			}
		}
	}
	return all
}

func sample(s slot, n int) Field {
	f := Field{Parameter: s.parameter}
	forms := []string{"local:", "level1:", "level2:", "+", "national:", "subscriber:", ""}
	presentation, sub := numbering.Presentation(n%2), testkit.Must(numbering.ParseSubaddress([]string{"ia5:12", "bcd:123", "user:0102"}[n%3]))
	switch s.form {
	case partyNumber, servedUser, address, unscreened, screened:
		f.Identity.Number = testkit.Must(numbering.Parse(fmt.Sprint(forms[n%len(forms)], 4000+n)))
		if s.form == unscreened || s.form == screened {
			f.Identity.Presentation = presentation
		}
		if s.form == screened {
			f.Identity.Screening = numbering.NetworkProvided
		}
		if s.form == address {
			f.Subaddress = sub
		}
	case name:
		f.Name = Name{fmt.Sprint("Name ", n), presentation}
	case subaddress:
		f.Subaddress = sub
	case elements:
		f.Octets = testkit.Hex("04038090a3")
	case numeric:
		f.Octets = []byte("12")
	default:
		f.Value = 1
	}
	return f
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	for _, c := range everyOperation() {
		if got, err := read(Element(c).Contents); strings.TrimPrefix(got, "guessed ") != describe(&c) || err != nil {
			t.Errorf("wrote %s\n read %s, %v", describe(&c), got, err)
		}
	}
}

// asTshark returns the lines that tshark must show of a component, in their order.
func asTshark(c *Component) (lines []string) {
	for _, f := range c.Fields {
		switch n := f.Identity.Number; {
		case n.NPI == numbering.Private:
			lines = append(lines, "privateTypeOfNumber: ", fmt.Sprintf("(%d)\n", n.TON), "privateNumberDigits: "+n.Digits.String())
		case n.NPI == numbering.E164:
			lines = append(lines, "publicTypeOfNumber: ", fmt.Sprintf("(%d)\n", n.TON), "publicNumberDigits: "+n.Digits.String())
		case f.Parameter.IsNumber():
			lines = append(lines, "unknownPartyNumber: "+n.Digits.String())
		case f.Parameter.IsName():
			lines = append(lines, []string{"AllowedSimple: ", "RestrictedSimple: "}[f.Name.Presentation]+f.Name.Text)
		case f.Parameter == Counter:
			lines = append(lines, "Counter: "+strconv.Itoa(int(f.Value)))
		}
		if !f.Subaddress.IsZero() {
			lines = append(lines, fmt.Sprintf("%x", f.Subaddress.Octets.Append(nil)))
		}
		if f.Identity.Presentation == numbering.Restricted {
			lines = slices.Insert(lines, max(0, len(lines)-map[bool]int{true: 1, false: 3}[f.Identity.Number.NPI == numbering.UnknownPlan]), "presentationRestricted")
		}
	}
	return append([]string{c.Name()}, lines...)
}

func TestTsharkReadsEveryOperation(t *testing.T) {
	for d, encoding := range map[Dialect]string{QSIG: "Dissect facility as QSIG", ETSI: "Dissect facility as ETSI"} {
		// Wireshark has no module for ETSI's transfer.
		components := slices.DeleteFunc(everyOperation(), func(c Component) bool { return c.Dialect != d || c.Code.isGlobal() })
		var file bytes.Buffer
		capture := pcapng.NewWriter(&file)
		for _, c := range components {
			m := q931.Message{Reference: q931.CallReference{Value: 1, Length: 2}, Type: q931.Facility, Elements: []ie.Element{Element(c)}}
			frame := lapd.Frame{Kind: lapd.UI, Info: testkit.Must(m.AppendBinary(nil))}
			capture.WriteRecord(pcapng.Record{Link: "q", Frame: frame.Append(nil)})
		}
		path := filepath.Join(t.TempDir(), "operations.pcapng")
		if err := os.WriteFile(path, file.Bytes(), 0o600); err != nil {
			t.Fatal(err)
		}
		trees := strings.Split(testkit.Output(t, "tshark", "-n", "-V", "-r", path, "-o", "q932.facility_encoding:"+encoding), "\nFrame ")
		if len(trees) != len(components) {
			t.Fatalf("tshark reads %d frames of %d", len(trees), len(components))
		}
		for i, tree := range trees {
			rest, found := tree, !strings.Contains(tree, "Malformed") && !strings.Contains(tree, "Expert Info")
			for _, line := range asTshark(&components[i]) {
				if found {
					_, rest, found = strings.Cut(rest, line)
				}
			}
			if !found {
				t.Errorf("%s\nshould show %q, and no complaint:\n%s", describe(&components[i]), asTshark(&components[i]), tree)
			}
		}
	}
}

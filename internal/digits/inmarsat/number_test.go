package inmarsat

import (
	"strings"
	"testing"
)

var formats = map[string]struct {
	digits string
	Number
}{
	"4.2.1":               {"8711234567", Number{Ocean: AtlanticEast, System: A, Service: Maritime, Ship: "1234567"}},
	"4.2.3 fax":           {"872811234567", Number{Ocean: Pacific, System: A, Service: Fax, Ship: "1234567"}},
	"4.2.3 X.25":          {"873821234567", Number{Ocean: Indian, System: A, Service: PacketData, Ship: "1234567"}},
	"B.2.2 national":      {"874021100000", Number{Ocean: AtlanticWest, System: A, Service: NationalGroup, MID: "211"}},
	"B.2.2 fleet":         {"871021110001", Number{Ocean: AtlanticEast, System: A, Service: FleetGroup, MID: "211", Serial: "10001"}},
	"B.2.2 selected":      {"871000100002", Number{Ocean: AtlanticEast, System: A, Service: SelectedGroup, Serial: "100002"}},
	"B.2.2 area":          {"871000000003", Number{Ocean: AtlanticEast, System: A, Service: AreaGroup, Serial: "00003"}},
	"4.3.1":               {"872321123410", Number{Ocean: Pacific, System: B, Service: Maritime, Ship: "211234000", MID: "211", OnBoard: "10"}},
	"C.2 twelve digits":   {"872321123405621", Number{Ocean: Pacific, System: B, Service: Maritime, Ship: "211234056", MID: "211", OnBoard: "21"}},
	"4.4.1 on board":      {"872421123420", Number{Ocean: Pacific, System: C, Service: Maritime, Ship: "211234000", MID: "211", OnBoard: "20"}},
	"4.4.1 identity":      {"872421123405", Number{Ocean: Pacific, System: C, Service: Maritime, Ship: "211234050", MID: "211"}},
	"4.4.2":               {"872482621234", Number{Ocean: Pacific, System: C, Service: Land, MCC: "262", Serial: "1234"}},
	"4.5.1":               {"873517062104", Number{Ocean: Indian, System: Aeronautical, Service: Primary, ICAO: "3C6444"}},
	"4.5.2":               {"873581234507", Number{Ocean: Indian, System: Aeronautical, Service: Alternate, Serial: "812345", OnBoard: "07"}},
	"4.5.3":               {"8735961", Number{Ocean: Indian, System: Aeronautical, Service: SpecialFacility, Serial: "61"}},
	"4.6.1":               {"874636612311", Number{Ocean: AtlanticWest, System: M, Service: Maritime, Ship: "366123000", MID: "366", OnBoard: "11"}},
	"4.6.2":               {"874683101234", Number{Ocean: AtlanticWest, System: M, Service: Land, MCC: "310", Serial: "1234"}},
	"4.6.2 second series": {"874693101234", Number{Ocean: AtlanticWest, System: M, Service: Land, MCC: "310", Serial: "9-1234"}},
}

func TestFormats(t *testing.T) {
	for name, f := range formats {
		t.Run(name, func(t *testing.T) {
			if got, err := Parse(f.digits); err != nil || got != f.Number {
				t.Errorf("%s reads as %#v, %v", f.digits, got, err)
			}
			if got, err := f.Digits(); err != nil || got != f.digits {
				t.Errorf("it is built as %s, %v", got, err)
			}
		})
	}
}

func TestInvalidAndReserved(t *testing.T) {
	for digits, want := range map[string]string{
		"8701234567": "table 1", "871": "4.1", "871212345678": "T digit 2", "871712345678": "T digit 7", "871912345678": "4.7",
		"871123456": "7 digits", "871801234567": "Y digit 0", "871831234567": "Y digit 3", "871811234": "9 digits", "871812234567": "starts with 1",
		"871011100000": "MID", "871001100000": "MID", "871021101000": "fleet",
		"871381123410": "reserved", "871391123410": "reserved", "871491123410": "reserved", "871311123410": "not a MID",
		"871321123401": "Z1", "871321123415621": "eighth", "8713211234101": "9 or 12", "871682621234567": "9 digits",
		"871517062108": "octal", "87159": "special facility",
	} {
		if _, err := Parse(digits); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", digits, err, want)
		}
	}
	for want, n := range map[string]Number{
		"A.3.2":       {Ocean: Pacific, System: B, Service: Maritime, Ship: "211234567"},
		"ICAO":        {Ocean: Pacific, System: Aeronautical, Service: Primary, ICAO: "1000000"},
		"do not make": {Ocean: Pacific, System: C, Service: Land, MCC: "26", Serial: "21234"},
	} {
		if _, err := n.Digits(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%#v: %v, want %q", n, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, format := range formats {
		f.Add(format.digits)
	}
	f.Fuzz(func(t *testing.T, digits string) {
		if n, err := Parse(digits); err == nil {
			if built, err := n.Digits(); err != nil {
				t.Fatalf("%s reads as %#v, which is built as %s, %v", digits, n, built, err)
			}
		}
	})
}

package rose

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"pinx/internal/testkit"
	"pinx/numbering"
	"pinx/q931"
)

// describe writes all that was read of a component, for tests to compare.
func describe(c *Component) string {
	text := fmt.Sprintf("%s %s #%d", c.Dialect, c.Title(), c.ID)
	if c.Guessed {
		text = "guessed " + text
	}
	if c.Linked != nil {
		text += fmt.Sprint(" after #", *c.Linked)
	}
	if c.Kind == Reject {
		text += " " + c.Problem.String()
	}
	for _, f := range c.Fields {
		switch text += ", " + f.Parameter.String(); {
		case f.Parameter.IsNumber():
			text += " " + f.Identity.String()
		case f.Parameter.IsName():
			text += " " + f.Name.String()
		case f.Parameter.IsValue():
			text += " " + f.Word()
		case !f.Parameter.IsSubaddress():
			text += fmt.Sprintf(" %x", f.Octets)
		}
		if f.Identity.Screening != numbering.Unscreened {
			text += " " + f.Identity.Screening.String()
		}
		if !f.Subaddress.IsZero() {
			text += " " + f.Subaddress.String()
		}
	}
	return text
}

func read(contents []byte) (string, error) {
	var f Facility
	var all []string
	err := f.Decode(contents)
	for i := range f.Components {
		all = append(all, describe(&f.Components[i]))
	}
	return strings.Join(all, "; "), err
}

const qsig = "9f aa06 800100 820100 8b0100 "

// The octets are put together from the ASN.1 modules. Those marked exact are also what Append must write.
var elementsByHand = []struct {
	hex, want string
	exact     bool
}{
	{qsig + "a10b 020101 020100 8003416e6e", `QSIG callingName #1, calling name "Ann"`, true},
	{qsig + "a10b 020101 020101 8203 4dfc6c", `QSIG calledName #1, called name "Mül" restricted`, true},
	{qsig + "a108 020101 020102 8700", `QSIG connectedName #1, connected name restricted`, true},
	{qsig + "a108 020101 020103 8400", `QSIG busyName #1, busy name unavailable`, true},
	{qsig + "a111 020101 020100 a109 0404 d0afd0bd 020109", `QSIG callingName #1, calling name "Ян"`, true},
	{qsig + "a10f 020101 020100 a307 0402 cfdd 020106", `QSIG callingName #1, calling name "Ян" restricted`, false},
	{qsig + "a111 020101 020100 a109 0404 042f043d 020108", `QSIG callingName #1, calling name "Ян"`, false},
	{qsig + "a10e 020101 020100 a106 0401 a3 020103", `QSIG callingName #1, calling name "Ł"`, false},
	{qsig + "a10e 020101 020100 a106 0401 d9 020107", `QSIG callingName #1, calling name "Ω"`, false},
	{qsig + "a10b 020101 020100 a103 0401 e9", `QSIG callingName #1, calling name "é"`, false},
	{qsig + "a10f 020101 020100 a007 040141 04026e6e", `QSIG callingName #1, calling name "Ann"`, false},
	{qsig + "a116 020101 020100 300e 8003416e6e a507 06032b0c00 0500", `QSIG callingName #1, calling name "Ann"`, false},
	{qsig + "a119 020102 020114 3011 0a0102 0a0102 a509 0a0102 120433313030", "QSIG divertingLegInformation1 #2, reason busy, caller is told the number, redirection level1:3100", true},
	{
		qsig + "a127 020103 020115 301f 020102 0a0101 800103 a10c a30a a508 0a0104 1203313030 a202 8200 a402 8700",
		"QSIG divertingLegInformation2 #3, counter 2, reason unconditional, first reason no reply, redirecting local:100 restricted, " +
			"original called unavailable, original called name restricted", true,
	},
	{qsig + "a10b 020104 020116 3003 010101", "QSIG divertingLegInformation3 #4, presentation allowed", false},
	{qsig + "a108 020105 020117 0500", "QSIG cfnrDivertedLegFailed #5", true},
	{
		qsig + "a120 020106 02010c 3018 0a0101 a00c a107 0a0101 12023434 0a0103 80024379 0a0101",
		`QSIG callTransferComplete #6, end secondary, redirection +44 network, redirection name "Cy", status alerting`, true,
	},
	{qsig + "a119 020107 02010b 3011 a00f 800137 0a0101 3007 04021230 0101ff", "QSIG callTransferActive #7, connected 7 user bcd:123", true},
	{qsig + "a10d 020108 02010e 3005 0403503132", "QSIG subaddressTransfer #8, redirection subaddress ia5:12", true},
	{qsig + "a10d 0202ff7f 800101 020203e7 0500", "QSIG operation 999 #-129 after #1", true},
	{"9f aa06800100820100 a20a 020101 3005 020113 0500", "QSIG result of callRerouteing #1", true},
	{"9f aa06800100820100 a203 020101", "QSIG result #1", true},
	{"9f aa06800100820100 a306 020101 020118", "QSIG error numberOfDiversionsExceeded #1", true},
	{"9f aa06800100820100 a406 020101 810101", "QSIG reject #1 unrecognised operation", true},
	{"91 a405 0500 800102", "ETSI reject #0 badly structured component", true},
	{"9f aa0b 800101 820101 a303800139 a203020101", "QSIG result #1", true},
	{qsig + "a10c 020101 06052b0c028168 0500", "unknown operation 1.3.12.2.232 #1", true},

	// Number 19 is two operations, and the argument tells which.
	{"91 a109 020101 020113 0101ff", "ETSI divertingLegInformation3 #1, presentation allowed", true},
	{"9f a109 020101 020113 0101ff", "guessed ETSI divertingLegInformation3 #1, presentation allowed", true},
	{"91 a10b 020101 020116 3003 010100", "guessed QSIG divertingLegInformation3 #1, presentation restricted", true},
	{"91 a106 020101 020124", "guessed ETSI aOCEChargingUnit #1", true},
	{"9f a106 020101 020124", "guessed QSIG doNotDisturbDeactivateQ #1", true},
	{"91 a115 020101 0606040082710105 3008 0a0100 a003800137", "ETSI ectInform #1, status alerting, redirection 7", true},
	{"91 a115 020101 020107 300d 0a0101 0a0100 3003800137 0500", "ETSI activationDiversion #1, procedure busy, basic service 0, redirection 7, served none", true},
	{"91 a210 020101 300b 020111 3106 800137 800138", "ETSI result of interrogateServedUserNumbers #1, served 7, served 8", true},
	{"9f 8b0100 a10b 020101 020100 8003416e6e", `guessed NI-2 callingName #1, calling name "Ann"`, true},
	{"9f 8b0100 a10f 020101 06072a8648ce150004 0a0100", "NI-2 informationFollowing #1", true},
	{"11be a106 020101 020101", "unknown operation 1 #1", true},
}

func TestElementsByHand(t *testing.T) {
	for _, c := range elementsByHand {
		contents := testkit.Hex(c.hex)
		if got, err := read(contents); got != c.want || err != nil {
			t.Errorf("%s\n got %s, %v\nwant %s", c.hex, got, err, c.want)
		}
		var f Facility
		if _ = f.Decode(contents); c.exact && !bytes.Equal(f.Append(nil), contents) {
			t.Errorf("%s is written as %x", c.hex, f.Append(nil))
		}
	}
}

// relength writes values again, with each length in another form.
func relength(b []byte, form func(v value, contents []byte) []byte) (out []byte) {
	for len(b) > 0 {
		v, rest, _ := split(b, 0)
		contents := v.contents
		if v.constructed {
			contents = relength(contents, form)
		}
		out, b = append(append(out, b[0]), form(v, contents)...), rest
	}
	return out
}

func TestEveryFormOfLength(t *testing.T) {
	long := func(_ value, contents []byte) []byte { return append([]byte{0x81, byte(len(contents))}, contents...) }
	for name, form := range map[string]func(value, []byte) []byte{
		"long": long,
		"padded": func(_ value, contents []byte) []byte {
			return append([]byte{0x89, 0, 0, 0, 0, 0, 0, 0, byte(len(contents) >> 8), byte(len(contents))}, contents...)
		},
		"indefinite": func(v value, contents []byte) []byte {
			if !v.constructed {
				return long(v, contents)
			}
			return append(append([]byte{0x80}, contents...), 0, 0)
		},
	} {
		for _, c := range elementsByHand {
			if plain := testkit.Hex(c.hex); plain[0]&lastOctet != 0 {
				contents := append([]byte{plain[0]}, relength(plain[1:], form)...)
				if got, err := read(contents); got != c.want || err != nil {
					t.Errorf("%s: %x\n got %s, %v\nwant %s", name, contents, got, err, c.want)
				}
			}
		}
	}
}

func TestFaults(t *testing.T) {
	for _, c := range []struct{ hex, kept, fault string }{
		{"11", "", "its profile has no end"},
		{"91 a1", "", "runs past the end"},
		{"91 a184ffffffff 020101", "", "runs past the end"},
		{"91 a180 020101 020124", "", "runs past the end"},
		{"91 8180 0000", "", "a primitive value has an indefinite length"},
		{"91" + strings.Repeat("a180", 40) + strings.Repeat("0000", 40), "", "nested more than 16 deep"},
		{"91 3003 020101", "", "tag 30 stands where its next component should"},
		{"91 a103 020101", "unknown invoke #1", "it lacks its operation"},
		{"91 a106 020101 060180", "unknown invoke #1", "not an object identifier"},
		{"91 a10a 02050100000000 020124", "unknown invoke #0", "an integer of 1 to 4 octets"},
		{qsig + "a119 020102 020114 3011 0a0102 0a0102 a509 0a0102 1202 3231 3030", "QSIG divertingLegInformation1 #2, reason busy, caller is told the number", "2 octets are left over in its number"},
		{qsig + "a118 020101 020115 3010 020101 0a0101 a108 a006 80023231 3030", "QSIG divertingLegInformation2 #1, counter 1, reason unconditional", "left over in its number"},
		{qsig + "a11a 020101 020115 3012 020101 0a0101 a10a a003800131 a303800132", "QSIG divertingLegInformation2 #1, counter 1, reason unconditional", "left over in its redirecting"},
		{qsig + "a114 020102 020114 300c 0a0102 0a0102 800131 800132", "QSIG divertingLegInformation1 #2, reason busy, caller is told the number, redirection 1", "its redirection is repeated"},
		{qsig + "a10e 020104 020116 3003 010101 800131", "QSIG divertingLegInformation3 #4, presentation allowed", "left over in its component"},
		{"9f aa03800100 a203020101", "", "it lacks its destination"},
		{"91 a113 020101 020107 300b 0a0101 0a0100 3003800137", "guessed ETSI activationDiversion #1, procedure busy, basic service 0, redirection 7", "it lacks its served"},
		{qsig + "a106 020101 020100 a10b 020102 020101 8003416e6e", `QSIG callingName #1; QSIG calledName #2, called name "Ann"`, "callingName: it lacks its calling name"},
		{qsig + "a116 020101 020115 300e 020101 0a0101 a2028200 a1028100", "QSIG divertingLegInformation2 #1, counter 1, reason unconditional, original called unavailable", "its redirecting is repeated or out of order"},
		{qsig + "a116 020102 020114 300e 0a0102 0a0102 a506 0a0109 120133", "QSIG divertingLegInformation1 #2, reason busy, caller is told the number", "its type of number is 9"},
	} {
		if got, err := read(testkit.Hex(c.hex)); got != c.kept || err == nil || !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%s\n got %s, %v\nwant %s, %s", c.hex, got, err, c.kept, c.fault)
		}
	}
}

func TestOtherProtocolsAreLeftAlone(t *testing.T) {
	for _, contents := range []string{"92 6003020101", "9f aa06800100820100 920113 6003020101"} {
		var f Facility
		if err := f.Decode(testkit.Hex(contents)); err != nil || !f.Foreign || len(f.Components) > 0 {
			t.Errorf("%s gave %+v, %v", contents, f, err)
		}
	}
}

func TestFieldSamples(t *testing.T) {
	var got []string
	for line := range strings.Lines(string(testkit.Must(os.ReadFile(testkit.Shared(t, "field/facility.tsv"))))) {
		var m q931.Message
		if octets, _, _ := strings.Cut(line, "\t"); line[0] != '#' && m.Decode(testkit.Hex(octets)) == nil {
			got = append(got, testkit.Must(read(m.Elements[0].Contents)))
		}
	}
	if diff := cmp.Diff([]string{
		`QSIG cmnInform #1; QSIG callingName #2, calling name "Modem Disco"`,
		`QSIG callingName #29, calling name "UTILITY TEL"`,
		`QSIG callingName #64, calling name "Modem DiscoBall"`,
		"guessed ETSI aOCEChargingUnit #14968",
		"ETSI divertingLegInformation2 #16384, counter 1, reason unknown reason, redirecting national:2025550166",
	}, got); diff != "" {
		t.Error(diff)
	}
}

func TestNamesSurviveDisplay(t *testing.T) {
	for _, text := range []string{"Ann Lee", "Cy Müller", "Émile", "Ян", "Ã©", "山田"} {
		if got := Displayed(Name{Text: text}.Display().Append(nil)); got != text {
			t.Errorf("%q comes back as %q", text, got)
		}
	}
}

// What is read without fault is written so that it reads the same.
func FuzzDecode(f *testing.F) {
	for _, c := range elementsByHand {
		f.Add(testkit.Hex(c.hex))
	}
	for _, c := range everyOperation() {
		f.Add(Element(c).Contents)
	}
	f.Fuzz(func(t *testing.T, contents []byte) {
		var facility Facility
		first, err := read(contents)
		if _ = facility.Decode(contents); err != nil || facility.Foreign || len(contents) == 0 {
			return
		}
		for _, c := range facility.Components {
			for _, field := range c.Fields {
				noDigits := field.HasPresentation && field.Identity.Number.IsEmpty()
				if noDigits || field.Parameter.IsName() && field.Name.Text == "" || field.Parameter.IsSubaddress() && field.Subaddress.IsZero() {
					return // what is empty is written as absent
				}
				if field.Name.Len() > MaxName {
					return // and what is too long is cut
				}
			}
			if c.Guessed {
				return // without its extensions, an argument may fit another dialect
			}
		}
		again := facility.Append(nil)
		if second, err := read(again); strings.ReplaceAll(second, "guessed ", "") != strings.ReplaceAll(first, "guessed ", "") || err != nil {
			t.Fatalf("%x reads as\n%s\nand is written as %x, which reads as\n%s, %v", contents, first, again, second, err)
		}
	})
}

package numbering_test

import (
	"strings"
	"testing"

	"pinx/internal/testkit"
	. "pinx/numbering"
)

func number(text string) Number { return testkit.Must(Parse(text)) }

func TestNotation(t *testing.T) {
	for _, c := range []struct {
		text, digits string
		npi          NPI
		ton          TON
		typeName     string
	}{
		{"2001", "2001", 0, 0, "unknown"},
		{"*21#", "*21#", 0, 0, "unknown"},
		{"local:2001", "2001", 9, 4, "local"},
		{"level1:302001", "302001", 9, 2, "level 1 regional"},
		{"level2:7302001", "7302001", 9, 1, "level 2 regional"},
		{"pnp:6302001", "6302001", 9, 0, "unknown"},
		{"+493023125001", "493023125001", 1, 1, "international"},
		{"national:3023125001", "3023125001", 1, 2, "national"},
		{"subscriber:23125001", "23125001", 1, 4, "subscriber"},
		{"e164:001", "001", 1, 0, "unknown"},
		{"network:112", "112", 1, 3, "network specific"},
		{"abbreviated:7", "7", 1, 6, "abbreviated"},
		{"npi9.ton3:5", "5", 9, 3, "PISN specific"},
		{"npi15.ton7:5", "5", 15, 7, "reserved type 7"},
		{"nsap:49ff", "\x49\xff", 2, 0, "unknown"},
		{"1%1B%2B", "1\x1b+", 0, 0, "unknown"},
		{strings.Repeat("12", 40), strings.Repeat("12", 40), 0, 0, "unknown"},
	} {
		want := Number{NPI: c.npi, TON: c.ton, Digits: DigitsOf(c.digits)}
		if got, err := Parse(c.text); err != nil || got != want {
			t.Errorf("Parse(%q) = %v, %v", c.text, got, err)
		}
		if want.String() != c.text || want.TypeName() != c.typeName {
			t.Errorf("%q is written %q and called %q", c.text, want, want.TypeName())
		}
	}
}

func TestNumbersAsPeopleTypeThem(t *testing.T) {
	for typed, want := range map[string]string{
		" +49 (30) 231-25.001 ":          "+493023125001",
		"+44 (0)20 7946 0123":            "+442079460123",
		"(+49) 30":                       "+4930",
		"(0)20 7946":                     "0207946",
		"\u202a+49\u00a030\u20112\u202c": "+49302",
		"LEVEL 1: 30 2001":               "level1:302001",
		"E.164:001":                      "e164:001",
		"International:+49":              "+49",
		"NSAP:47.0005.80FF":              "nsap:47000580ff",
	} {
		if got, err := Parse(typed); err != nil || got.String() != want {
			t.Errorf("Parse(%q) = %v, %v; want %s", typed, got, err, want)
		}
	}
	for typed, want := range map[string]string{
		"":             "no digits",
		"20O1":         `'O' cannot be dialled`,
		"4+9":          `'+' cannot be dialled`,
		"national:+49": `'+' cannot be dialled`,
		"12%4":         `'%' cannot be dialled`,
		"levl1:3":      `did you mean "level1"?`,
		"nsap:123":     "whole octets",
	} {
		if _, err := Parse(typed); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Parse(%q): %v, want %q", typed, err, want)
		}
	}
}

func TestSubaddressNotation(t *testing.T) {
	for text, want := range map[string]Subaddress{
		"ia5:123":     {Octets: DigitsOf("\x50123")},
		"nsap:4700":   {Octets: DigitsOf("\x47\x00")},
		"user:12ab":   {Type: UserSubaddress, Octets: DigitsOf("\x12\xab")},
		"bcd:123":     {Type: UserSubaddress, Odd: true, Octets: DigitsOf("\x12\x30")},
		"tos2.odd:1f": {Type: UserSubaddress, Odd: true, Octets: DigitsOf("\x1f")},
	} {
		if got, err := ParseSubaddress(text); err != nil || got != want || want.String() != text {
			t.Errorf("ParseSubaddress(%q) = %v, %v", text, got, err)
		}
	}
}

func TestSubaddressLimits(t *testing.T) {
	for text, valid := range map[string]bool{
		"bcd:" + strings.Repeat("1", 40): true, "bcd:" + strings.Repeat("1", 41): false,
		"ia5:" + strings.Repeat("1", 19): true, "ia5:" + strings.Repeat("1", 20): false,
		"user:" + strings.Repeat("ab", 20): true, "nsap:" + strings.Repeat("ab", 21): false,
		"user:": false, "123": false, "bcd:1a": false,
	} {
		if _, err := ParseSubaddress(text); (err == nil) != valid {
			t.Errorf("ParseSubaddress(%q): %v", text, err)
		}
	}
}

func TestRegionalNumbers(t *testing.T) {
	pnp := NewPNP("acme", 2)
	de, uk := pnp.Sub("de", DigitsOf("7")), pnp.Sub("uk", DigitsOf("81"))
	berlin, bavaria, england := de.Sub("berlin", DigitsOf("30")), de.Sub("bavaria", Digits{}), uk.Sub("england", DigitsOf("2"))
	if berlin.Sub("mitte", DigitsOf("1")) != nil {
		t.Error("there is a region below level 0")
	}
	alice := berlin.Complete(DigitsOf("2001"))
	for other, want := range map[*Region]string{berlin: "local:2001", bavaria: "level1:302001", england: "level2:7302001"} {
		if got, ok := berlin.Join(other).Shorten(alice); !ok || got != number(want) {
			t.Errorf("in %s alice is %s, want %s", other, got, want)
		}
	}
	if got := bavaria.Complete(DigitsOf("41")); got != number("level2:741") {
		t.Errorf("an empty code gives %s", got)
	}
	if _, ok := england.Shorten(alice); ok {
		t.Error("a Berlin number has a local form in England")
	}
}

func TestImplicitPlan(t *testing.T) {
	plan := Prefixes{Level1: DigitsOf("6"), Level2: DigitsOf("66"), Public: DigitsOf("0")}
	for dialled, want := range map[string]string{"2001": "local:2001", "6302": "level1:302", "6673": "level2:73", "0040": "e164:040"} {
		if got := plan.Read(DigitsOf(dialled)); got != number(want) {
			t.Errorf("%s reads as %s, want %s", dialled, got, want)
		}
		if got, ok := plan.Write(number(want)); !ok || got != number(dialled) {
			t.Errorf("%s is dialled as %s, want %s", want, got, dialled)
		}
	}
	for _, clash := range []string{"local:6001", "level1:612"} {
		if got, ok := plan.Write(number(clash)); ok {
			t.Errorf("%s is dialled as %s, which means something else", clash, got)
		}
	}
}

func TestPublicDialling(t *testing.T) {
	berlin := Locale{Country: DigitsOf("49"), Area: DigitsOf("30"), NationalPrefix: DigitsOf("0"), InternationalPrefix: DigitsOf("00")}
	rome := Locale{Country: DigitsOf("39"), InternationalPrefix: DigitsOf("00")}
	for _, c := range []struct {
		at                   Locale
		dialled, short, full string
	}{
		{berlin, "231", "subscriber:231", "+4930231"},
		{berlin, "040669", "national:40669", "+4940669"},
		{berlin, "004420", "+4420", "+4420"},
		{rome, "06698", "national:06698", "+3906698"},
	} {
		short := c.at.Read(DigitsOf(c.dialled))
		full, _ := c.at.Complete(short)
		back, _ := c.at.Write(c.at.Shorten(full, Subscriber))
		if short != number(c.short) || full != number(c.full) || back.Digits.String() != c.dialled {
			t.Errorf("%s reads as %s, is %s, and is dialled as %s", c.dialled, short, full, back)
		}
	}
}

func TestMapping(t *testing.T) {
	ddi := Mapping{From: number("+4930095"), To: number("local:0998"), Count: 10}
	for public, private := range map[string]string{"+4930095": "local:0998", "+4930097": "local:1000", "+4930104": "local:1007"} {
		there, _ := ddi.Map(number(public))
		back, _ := ddi.Reverse().Map(number(private))
		if there != number(private) || back != number(public) {
			t.Errorf("%s maps to %s, and %s to %s", public, there, private, back)
		}
	}
	for _, outside := range []string{"+4930094", "+4930105", "+04930095", "national:4930095", "+493009*"} {
		if got, ok := ddi.Map(number(outside)); ok {
			t.Errorf("%s maps to %s", outside, got)
		}
	}
	if got, ok := (Range{First: number("98"), Count: 5}).At(2); ok {
		t.Errorf("98 + 2 wraps to %s", got)
	}
}

func TestBinaryConversion(t *testing.T) {
	for ia5, binary := range map[string]string{
		"+441234567890": "nsap:59fff441234567890f0000000000000000000000",
		"pnp:7123456":   "nsap:49fffffffffffffffff712345600000000000000",
	} {
		there, _ := number(ia5).ToBinary()
		back, _ := number(binary).ToIA5()
		if there != number(binary) || back != number(ia5) {
			t.Errorf("%s becomes %s, and %s becomes %s", ia5, there, binary, back)
		}
	}
	for _, text := range []string{"2001", "national:30"} {
		if got, err := number(text).ToBinary(); err == nil {
			t.Errorf("%s has the binary form %s", text, got)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"+44 (0)20", "level1:3", "npi3.ton1:%00", "nsap:49.ff", "ia5:a b", "bcd:123", "tos1.odd:ff"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if n, err := Parse(text); err == nil {
			if again, err := Parse(n.String()); err != nil || again != n {
				t.Fatalf("%q is written %q, which reads as %v, %v", text, n, again, err)
			}
		}
		if s, err := ParseSubaddress(text); err == nil {
			if again, err := ParseSubaddress(s.String()); err != nil || again != s {
				t.Fatalf("%q is written %q, which reads as %v, %v", text, s, again, err)
			}
		}
	})
}

func FuzzDigitsBehaveAsStrings(f *testing.F) {
	for _, seed := range [][2]string{{"", ""}, {"12", "1"}, {"123456789012345", "6"}, {"1234567890123456", "123"}, {"*#ABCD", "89"}, {"12\x00", "1"}, {"DDDDDDD", "DDDDDDDD"}} {
		f.Add(seed[0], seed[1], 1)
	}
	f.Fuzz(func(t *testing.T, a, b string, n int) {
		x, y, cut := DigitsOf(a), DigitsOf(b), min(max(n, 0), len(a))
		if x.String() != a || x.Len() != len(a) || x.Concat(y) != DigitsOf(a+b) || x.HasPrefix(y) != strings.HasPrefix(a, b) ||
			x.Drop(n) != DigitsOf(a[cut:]) || x.First(n) != DigitsOf(a[:cut]) || x.IsDecimal() != (strings.Trim(a, "0123456789") == "") {
			t.Fatalf("%q and %q, cut at %d", a, b, n)
		}
	})
}

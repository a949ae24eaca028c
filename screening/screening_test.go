package screening_test

import (
	"fmt"
	"testing"

	"pinx/internal/testkit"
	"pinx/numbering"
	"pinx/screening"
)

func number(text string) numbering.Number {
	if text == "" {
		return numbering.Number{}
	}
	return testkit.Must(numbering.Parse(text))
}

func describe(id numbering.Identity) string { return fmt.Sprint(id, " ", id.Screening) }

var fax = screening.MSN{Number: number("local:2011"), Form: number("11")}

func TestAccessScreening(t *testing.T) {
	plain := screening.Access{Default: number("local:2010")}
	arranged := screening.Access{Default: number("local:2010"), MSNs: []screening.MSN{fax}}
	for _, c := range []struct {
		access           screening.Access
		sent, full, want string
	}{
		{plain, "11", "", "local:2010 network"},
		{plain, "local:2010", "local:2010", "local:2010 network"},
		{arranged, "", "", "local:2010 network"},
		{arranged, "11", "local:11", "local:2011 user"},
		{arranged, "pnp:11", "local:11", "local:2011 user"},
		{arranged, "2011", "local:2011", "local:2011 user"},
		{arranged, "local:11", "local:11", "local:2010 network"},
		{arranged, "99", "local:99", "local:2010 network"},
	} {
		if got := describe(c.access.Screen(numbering.Identity{Number: number(c.sent)}, number(c.full))); got != c.want {
			t.Errorf("%q is screened to %s, want %s", c.sent, got, c.want)
		}
	}
}

func TestTerminalSelection(t *testing.T) {
	one, two := testkit.Must(numbering.ParseSubaddress("ia5:1")), testkit.Must(numbering.ParseSubaddress("ia5:2"))
	msn := []screening.MSN{fax}
	terminals := []screening.Terminal{{}, {MSNs: msn}, {Subaddress: one}, {MSNs: msn, Subaddress: one}}
	for _, c := range []struct {
		called     string
		subaddress numbering.Subaddress
		want       [4]bool // neither arrangement, MSN, subaddress, both
	}{
		{"", numbering.Subaddress{}, [4]bool{true, false, false, false}},
		{"11", numbering.Subaddress{}, [4]bool{true, true, false, false}},
		{"11", two, [4]bool{true, true, false, false}},
		{"10", one, [4]bool{true, false, true, false}},
		{"", one, [4]bool{true, false, true, false}},
		{"11", one, [4]bool{true, true, true, true}},
	} {
		var got [4]bool
		for i := range terminals {
			_, got[i] = terminals[i].Select(number(c.called), c.subaddress)
		}
		if got != c.want {
			t.Errorf("%q with %s selects %v, want %v", c.called, c.subaddress, got, c.want)
		}
	}
}

func TestPublicScreening(t *testing.T) {
	trunk := screening.Trunk{
		Locale:  numbering.Locale{Country: numbering.DigitsOf("49"), Area: numbering.DigitsOf("30"), NationalPrefix: numbering.DigitsOf("0")},
		Default: number("+49304950"),
	}
	trunk.AddDDI(numbering.Range{First: number("+49304950"), Count: 100})
	special := trunk
	special.Unscreened = true
	for sent, want := range map[string][2]string{
		"":                {"+49304950 network", "+49304950 network"},
		"national:305001": {"+49305001 user", "+49305001 unscreened"},
		"subscriber:5001": {"+49305001 user", "+49305001 user"},
		"e164:001":        {"+49305001 user", "+49305001 user"},
		"99":              {"+49304999 user", "+49304999 user"},
		"9":               {"+49304950 network", "+49304950 network"},
		"0305001":         {"+49305001 user", "+49305001 user"},
		"+4420":           {"+49304950 network", "+4420 unscreened"},
		"level2:49305001": {"+49304950 network", "+49304950 network"},
	} {
		id := numbering.Identity{Number: number(sent)}
		if got := [2]string{describe(trunk.Screen(id)), describe(special.Screen(id))}; got != want {
			t.Errorf("%q is screened to %q, want %q", sent, got, want)
		}
	}
}

func TestPartialNumbersOfARangeThatIsNoRoundBlock(t *testing.T) {
	var trunk screening.Trunk
	trunk.AddDDI(numbering.Range{First: number("+49406696910"), Count: 4})
	for tail, want := range map[string]string{"10": "+49406696910", "3": "+49406696913", "6912": "+49406696912", "14": "", "77": ""} {
		if got, _ := trunk.Complete(number(tail)); got != number(want) {
			t.Errorf("%s is completed to %s, want %s", tail, got, want)
		}
	}
}

func ExamplePresent() {
	alice, _ := numbering.Parse("level1:302001")
	fmt.Println(screening.Present(numbering.Identity{Number: alice}))
	fmt.Println(screening.Present(numbering.Identity{Number: alice, Presentation: numbering.Restricted}))
	// Output:
	// level1:302001
	// restricted
}

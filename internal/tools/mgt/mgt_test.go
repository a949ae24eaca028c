package mgt

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"pinx/internal/testkit"
	"pinx/internal/traces/pcapng"
)

// The networks are made up.
const table = `mcc,mnc,cc,nc,msin_prefix,name
262,02,49,172,,North
262,02,49,1520,9,North's second HLR
310,150,1,555010,,West
284,01,359,8812,,East
`

func TestDerivation(t *testing.T) {
	networks := testkit.Must(parse("t", []byte(table)))
	for name, c := range map[string]struct{ imsi, title, cut, back string }{
		"6.2 figure 2":         {"262020123456789", "491720123456789", "", "262020123456789"},
		"6.2 by MSIN digits":   {"26202912345678", "491520912345678", "", "26202912345678?"},
		"6.2 figure 3":         {"310150123456789", "155501012345678", "9", "31015012345678?"},
		"6.3 two digits cut":   {"284011234567890", "359881212345678", "90", "2840112345678??"},
		"6.1 variable length":  {"2620212345", "4917212345", "", "2620212345"},
		"6.4 unknown networks": {"999990123456789", "", "", ""},
	} {
		t.Run(name, func(t *testing.T) {
			r := testkit.Must(networks.Derive(c.imsi))
			back, _ := networks.Analyse(r.Title)
			if r.Title != c.title || r.Cut != c.cut || back.IMSI != c.back || back.Network != r.Network || r.Network != nil && r.Network.Shared != (r.Network.CC == "1") {
				t.Errorf("got %+v, and back %+v", r, back)
			}
		})
	}
	if r := testkit.Must(networks.Analyse("491729123456789")); r.Problem == "" {
		t.Errorf("that MSIN belongs to the second HLR, yet the title reads as %+v", r)
	}
	for _, imsi := range []string{"2620201234567890", "26202", "2,62E+14"} {
		if _, err := networks.Derive(imsi); err == nil {
			t.Errorf("%s is taken for an IMSI", imsi)
		}
	}
}

func TestTablesAsSpreadsheetsSaveThem(t *testing.T) {
	edit := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(table) }
	for name, text := range map[string]string{
		"BOM and CRLF":       "\uFEFF" + edit("\n", "\r\n"),
		"UTF-16 with tabs":   testkit.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(edit(",", "\t"))),
		"semicolons":         "sep=;\n" + edit(",", ";"),
		"title and gaps":     "Roaming partners, 2026,,,\n,,,,,\n" + edit("\n", "\n,,,,,\n\n"),
		"header case":        edit("mcc,mnc,cc,nc,msin_prefix", " MCC ,Mnc,CC,NC,MSIN Prefix"),
		"zeros kept as text": edit(",02,49,172", `,"=""02""",+49,172`, ",01,", ",'01,"),
	} {
		networks, err := parse("t", []byte(text))
		if r, _ := networks.Derive("262020123456789"); err != nil || len(networks.byIMSI) != 4 || r.Title != "491720123456789" {
			t.Errorf("%s: %v, %+v", name, err, r)
		}
	}
}

func TestBadTables(t *testing.T) {
	for row, want := range map[string]string{
		"262,3,49,177":       "t:6: the MNC 3 has lost a leading zero",
		"262,03,49,177123":   "t:6: cc and nc have 8 digits together",
		"262,02,49,173":      "t:6: the table is ambiguous: IMSIs that start 26202 fit both line 2 and line 6",
		"310,15,1,555011":    "t:6: the table is ambiguous: IMSIs that start 310150 fit both line 4 and line 6",
		"262,03,49,172":      "t:6: the table is ambiguous: titles that start 49172 fit both line 2 and line 6",
		"262,03,49,1725":     "t:6: the table is ambiguous: titles that start 491725 fit both line 2 and line 6",
		"262,03,49,1729":     "<nil>", // no title of North starts so
		"262,0x,49,177":      `t:6: mnc cannot be "0x"`,
		"262,03,49,177,,a,b": "t:6: the row has more cells",
	} {
		if _, err := parse("t", []byte(table+row)); !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("%s: %v", row, err)
		}
	}
}

func TestTsharkReadsTheUnitdata(t *testing.T) {
	var file bytes.Buffer
	w := pcapng.NewWriter(&file)
	for _, title := range []string{"491720123456789", "4917212345"} {
		w.Write(pcapng.Interface{Type: SCCP}, 0, Unitdata(title), "")
	}
	path := filepath.Join(t.TempDir(), "titles.pcapng")
	if err := os.WriteFile(path, file.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	got := testkit.Output(t, "tshark", "-n", "-r", path, "-T", "fields", "-e", "sccp.called.digits", "-e", "sccp.called.np", "-e", "sccp.called.ssn", "-e", "_ws.expert")
	if want := "491720123456789\t0x07\t6\t\n4917212345\t0x07\t6\t\n"; got != want {
		t.Errorf("tshark reads %q", got)
	}
}

func FuzzTable(f *testing.F) {
	f.Add([]byte(table), "262029")
	f.Fuzz(func(t *testing.T, data []byte, imsi string) {
		networks, err := parse("t", data)
		if err != nil {
			return
		}
		// A title that has lost the digits that chose its row cannot find that row again.
		if r, err := networks.Derive(imsi); err == nil && r.Network != nil && r.Cut == "" {
			if back, _ := networks.Analyse(r.Title); strings.TrimRight(back.IMSI, "?") != imsi {
				t.Fatalf("%+v comes back as %+v", r, back)
			}
		}
	})
}

package capture_test

import (
	"strings"
	"testing"
)

func TestLayer2IsDiagnosedWhereThereIsNoQ931(t *testing.T) {
	const cisco = "ISDN BR0/1 Q921: "
	for text, want := range map[string]string{
		"TX 00 01 7f\nTX 00 01 7f":                                                          "SABME is sent 2 times, and never answered",
		"RX 02 01 7f\nRX 02 01 7f":                                                          "SABME is received 2 times, and never answered",
		"TX 00 01 7f\nRX 00 01 7f":                                                          "both ends send SABME as the user side",
		"> [ 02 01 7f ]\n< [ 02 01 7f ]":                                                    "both ends send SABME as the network side",
		"TX 00 01 7f\nRX 02 01 7f":                                                          "neither answers",
		"TX 00 01 7f\nRX 00 01 1f":                                                          "refused with DM",
		strings.Repeat("RX 02 01 7f\nTX 02 01 73\n", 3):                                     "does not hear the answer",
		"TX 00 01 7f\nRX 00 01 73\nTX 00 01 01 01":                                          "is up, and no call",
		"fc ff 03 0f 12 34 01 ff\nfc ff 03 0f 56 78 01 ff":                                  "a TEI is requested 2 times, with no reply",
		"fc ff 03 0f 12 34 01 ff\nfe ff 03 0f 12 34 03 ff":                                  "TEI is denied",
		"fc ff 03 0f 12 34 01 ff\nfe ff 03 0f 12 34 02 81\n00 81 7f":                        "SABME is sent once",
		"We think we're the CPE, but they think they're the CPE too.":                       "as the user side",
		cisco + "User TX -> IDREQ ri=4660 ai=127":                                           "of BR0/1 is down: a TEI is requested once",
		cisco + "User TX -> SABMEp sapi=0 tei=0":                                            "never answered",
		cisco + "Net TX -> SABMEp sapi=0 tei=0\n" + cisco + "Net RX <- BAD FRAME(0x02017F)": "as the network side",
		cisco + "User TX -> RRp sapi=0 tei=0 nr=0":                                          "is up",
	} {
		if got := read([]byte(text)); len(got) != 1 || !strings.Contains(got[0], want) {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
	sabme := func(direction byte) []byte { return append([]byte{1: direction, 15: 0x30}, 0, 1, 0x7f) }
	if got := read(pcap(177, sabme(4), sabme(0))); !strings.Contains(got[0], "both ends send SABME as the user side") {
		t.Errorf("a capture gives %q", got)
	}
}

package nsap_test

import (
	"encoding/hex"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"pinx/internal/testkit"
	"pinx/nsap"
)

const noEndSystem = "000000000000 00"

var vectors = []struct {
	octets  string
	address nsap.Address
}{
	{"59 fff441234567890f 00000000" + noEndSystem, nsap.Address{AFI: nsap.E164, Digits: "441234567890", HODSP: make([]byte, 4)}},
	{"59 111222333444555f 0a0b0c0d 112233445566 07", nsap.Address{
		AFI: nsap.E164, Digits: "111222333444555", HODSP: []byte{10, 11, 12, 13}, ESI: [6]byte{0x11, 0x22, 0x33, 0x44, 0x55, 0x66}, SEL: 7,
	}},
	{"45 000441234567890f 00000000" + noEndSystem, nsap.Address{AFI: nsap.ATME164, Digits: "441234567890", HODSP: make([]byte, 4)}},
	{"49 fffffffffffffffff7123456" + noEndSystem, nsap.Address{AFI: nsap.PNP, Digits: "7123456"}},
	{"49 ffffffffffffffffffff0010" + noEndSystem, nsap.Address{AFI: nsap.PNP, Digits: "0010"}},
	{"39 276f 0102030405060708090a" + noEndSystem, nsap.Address{AFI: nsap.DCC, Digits: "276", HODSP: []byte{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}}},
	{"47 0005 00000000000000000000" + noEndSystem, nsap.Address{AFI: nsap.ICD, Digits: "0005", HODSP: make([]byte, 10)}},
	{"50 313233", nsap.Address{AFI: nsap.IA5, Digits: "123"}},
}

func TestAnnexFLayouts(t *testing.T) {
	for _, v := range vectors {
		octets := testkit.Hex(v.octets)
		got, err := nsap.Decode(octets)
		if diff := cmp.Diff(v.address, got); err != nil || diff != "" {
			t.Errorf("Decode(%s): %v\n%s", v.octets, err, diff)
		}
		if written, err := v.address.AppendBinary(nil); err != nil || !cmp.Equal(written, octets) {
			t.Errorf("%+v is written %x, %v; want %s", v.address, written, err, v.octets)
		}
		for n := 0; n < len(octets) && v.address.AFI != nsap.IA5; n++ {
			if _, err := nsap.Decode(octets[:n]); err == nil {
				t.Errorf("%x is cut short, yet decodes", octets[:n])
			}
		}
	}
}

func TestAFI59IsReadWithoutTheClosingF(t *testing.T) {
	got, err := nsap.Decode(testkit.Hex("59 ffff441234567890 00000000" + noEndSystem))
	if err != nil || got.Digits != "441234567890" {
		t.Errorf("got %q, %v", got.Digits, err)
	}
}

func TestMalformedAddressesSayWhy(t *testing.T) {
	for octets, want := range map[string]string{
		"48 00": "AFI 48 is none of",
		"59 fff4412f4567890f 00000000" + noEndSystem: "not decimal",
		"59 1234567890123456 00000000" + noEndSystem: "1 to 15 digits, and this has 16",
		"49 ffffffffffffffffffffffff" + noEndSystem:  "1 to 15 digits, and this has 0",
		"49 ffffffffffffffff7123456f" + noEndSystem:  "not decimal",
		"39 2760 00000000000000000000" + noEndSystem: "3 digits",
		"50 3100": "octet 3 (0x00)",
	} {
		if _, err := nsap.Decode(testkit.Hex(octets)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Decode(%s) = %v, want %q", octets, err, want)
		}
	}
	for want, a := range map[string]nsap.Address{
		"has 4 octets, and this has 1": {AFI: nsap.E164, Digits: "49", HODSP: []byte{1}},
		"takes no HO-DSP":              {AFI: nsap.PNP, Digits: "49", HODSP: []byte{1}},
		"cannot hold 049":              {AFI: nsap.ATME164, Digits: "049"},
		"not decimal":                  {AFI: nsap.PNP, Digits: "1*2"},
	} {
		if _, err := a.AppendBinary(nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: %v, want %q", a, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, v := range vectors {
		f.Add(testkit.Hex(v.octets))
	}
	f.Fuzz(func(t *testing.T, octets []byte) {
		first, err := nsap.Decode(octets)
		if err != nil {
			return
		}
		written, err := first.AppendBinary(nil)
		if err != nil {
			t.Fatalf("%x decodes but does not encode: %v", octets, err)
		}
		if second, _ := nsap.Decode(written); !cmp.Equal(first, second) {
			t.Fatalf("%s became %+v, then %+v", hex.EncodeToString(octets), first, second)
		}
	})
}

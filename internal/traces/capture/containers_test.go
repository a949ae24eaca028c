package capture_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"pinx/internal/testkit"
	"pinx/internal/traces/capture"
)

// Each file is written by editcap, or for i4b read by it, and then converted by the command that the error gives.
func TestOtherContainersAreNamedWithTheirConversion(t *testing.T) {
	testkit.Need(t, "editcap")
	t.Chdir(t.TempDir())
	write := func(name string, file []byte) {
		if err := os.WriteFile(name, file, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	write("own.pcap", pcap(1, slices.Concat(macs, []byte{8, 0}, udp)))
	write("i4b", bytes.Repeat(append(words(binary.LittleEndian, 32+len(frame), 0, 1, 0, 0, 1, 1000, 5), frame...), 2))
	for format, name := range map[string]string{"snoop": "snoop", "netmon2": "NetMon", "ngsniffer": "DOS Sniffer", "ngwsniffer_2_0": "Windows Sniffer", "commview-ncf": "neither", "i4b": "i4b"} {
		if format != "i4b" {
			testkit.Output(t, "editcap", "-F", format, "own.pcap", format)
		}
		err := capture.Read(bytes.NewReader(testkit.Must(os.ReadFile(format))), capture.Visitor{})
		container, ok := errors.AsType[*capture.ContainerError](err)
		if !ok || !strings.Contains(err.Error(), name) {
			t.Errorf("%s gives %v", format, err)
			continue
		}
		if command := strings.Fields(strings.Split(container.For(format), "`")[1]); format != "commview-ncf" {
			testkit.Output(t, command[0], command[1:]...)
			if got := read(testkit.Must(os.ReadFile("converted.pcapng"))); got[0] != "1:"+setup {
				t.Errorf("%s, converted, gives %q", format, got)
			}
		}
	}
}

package capture

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
)

// containers are the files of other capture programs, by how they start.
var containers = []struct {
	magic, name string
	isISDN      bool // editcap must be told to call its frames LAPD
}{
	{"snoop\x00\x00\x00", "a snoop capture", false},
	{"RTSS", "a Microsoft NetMon capture", false}, {"GMBU", "a Microsoft NetMon capture", false},
	{"TRSNIFF data", "a DOS Sniffer capture", true},
	{"XCP\x00", "a Windows Sniffer or NetXray capture", true}, {"VL\x00\x00", "a NetXray capture", false},
	{"EyeSDN", "an EyeSDN trace", true},
	{"\x00\x00\x02\x00\x12\x05\x00\x10", "a Tektronix K12 file", true},
	{"\x42\xd2\x00\x34\x12\x66\x22\x88", "a RADCOM capture", false},
	{"ObserverPktBuffer", "an Observer capture", false},
	{"\x7fver", "a Savvius or OmniPeek capture", false},
	{"\x05VNF", "a Visual Networks capture", false},
	{"\xaa\xaa\xaa\xaa", "a 5View capture", false},
	{"\x01\x10\x4c\x00", "a LANalyzer capture", false},
	{"TR\x00\x64\x00", "an HP-UX nettl trace", false},
	{"iptrace ", "an AIX iptrace file", false},
	{"V0208", "an Aethra capture", true},
	{"Session Transcript", "a Catapult DCT2000 trace", false},
	{"\x34\xcd\xb2\xa1", "a capture in a modified form of pcap", false}, {"\xa1\xb2\xcd\x34", "a capture in a modified form of pcap", false},
}

const longestMagic = 32

// ContainerError says that a file is a capture of a kind that editcap must convert first.
type ContainerError struct {
	Kind   string // empty if it is not known
	isISDN bool
}

func (e *ContainerError) Error() string { return e.For("FILE") }

// For words the error with the command for a file.
func (e *ContainerError) For(path string) string {
	convert := "editcap -F pcapng " + path + " converted.pcapng"
	switch {
	case e.Kind == "":
		return fmt.Sprintf("this is neither a pcap or pcapng capture nor text; if Wireshark opens it, convert it with `%s`", convert)
	case e.Kind == i4b:
		return fmt.Sprintf("this is %s; convert it with `editcap -T lapd%s`", e.Kind, convert[len("editcap"):])
	case e.isISDN:
		return fmt.Sprintf("this is %s; convert it with `%s`, and add `-T lapd` if it is of a D channel", e.Kind, convert)
	default:
		return fmt.Sprintf("this is %s; convert it with `%s`", e.Kind, convert)
	}
}

const i4b = "an ISDN4BSD (i4b) trace"

// otherContainer returns an error if a file starts as one that is not read here.
func otherContainer(head []byte) error {
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case starts("PK\x03\x04"):
		return errors.New("this is a zip archive; unpack it first")
	case starts("\x28\xb5\x2f\xfd"), starts("\xfd7zX"), starts("\x04\x22\x4d\x18"), starts("BZh"):
		return errors.New("this is compressed, and not with gzip; unpack it first")
	case starts("%PDF-"):
		return errors.New("this is a PDF; copy the trace out of it as text")
	case isI4B(head, binary.LittleEndian), isI4B(head, binary.BigEndian):
		return &ContainerError{Kind: i4b}
	}
	for _, c := range containers {
		if starts(c.magic) {
			return &ContainerError{c.name, c.isISDN}
		}
	}
	return nil
}

// isI4B goes by the first record's length, unit, channel and direction, since the file has no header.
func isI4B(head []byte, order binary.ByteOrder) bool {
	const header, longestRecord, mostUnits, lastChannel = 32, 1 << 14, 4, 4
	return len(head) >= header && order.Uint32(head)-header < longestRecord &&
		order.Uint32(head[4:]) <= mostUnits && order.Uint32(head[8:]) <= lastChannel && order.Uint32(head[12:]) <= 1
}

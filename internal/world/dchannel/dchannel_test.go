package dchannel

import (
	"fmt"
	"io"
	"io/fs"
	"strings"
	"syscall"
	"testing"

	"github.com/google/go-cmp/cmp"

	"pinx/internal/testkit"
)

// A driver stands in for the kernel. Its octets were seen on the real drivers, on x86-64.
type driver struct {
	reads   []func(packet []byte) (int, error)
	control func(request uint32, argument []byte) error
	log     []string // of what it is sent
	closed  bool
}

func (d *driver) gives(packets ...string) {
	for _, p := range packets {
		d.reads = append(d.reads, func(packet []byte) (int, error) { return copy(packet, testkit.Hex(p)), nil })
	}
}

func (d *driver) read(packet []byte) (int, error) {
	if len(d.reads) == 0 {
		return 0, io.EOF
	}
	next := d.reads[0]
	d.reads = d.reads[1:]
	return next(packet)
}

func (d *driver) write(packet []byte) error {
	d.log = append(d.log, fmt.Sprintf("write %x", packet))
	return nil
}

func (d *driver) bind(address []byte) error {
	d.log = append(d.log, fmt.Sprintf("bind %x", address))
	return nil
}

func (d *driver) ioctl(request uint32, argument []byte) error { return d.control(request, argument) }
func (d *driver) Close() error                                { d.closed = true; return nil }

// gist shortens an event to its frame, or its first words.
func gist(e Event) string {
	why, _, _ := strings.Cut(e.Why, ";")
	why, _, _ = strings.Cut(why, ",")
	return strings.TrimSpace(fmt.Sprintf("%s %x%s", [...]string{"frame", "up", "down", "trouble", "mismatch"}[e.Kind], e.Frame, why))
}

func readAll(line Line) (all []string) {
	for {
		event, err := line.Read()
		if err != nil {
			why, _, _ := strings.Cut(err.Error(), " (")
			return append(all, why)
		}
		all = append(all, gist(event))
	}
}

func same(t *testing.T, got []string, want ...string) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func says(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, and not %q", err, want)
	}
}

type span struct {
	driver
	refusal                   error
	signalling, alarms, event uint32
}

func newSpan(signalling uint32, refusal error) *span {
	s := &span{signalling: signalling, refusal: refusal}
	s.control = func(request uint32, argument []byte) error {
		switch request {
		case 0xc088da05:
			native.PutUint32(argument[12:], s.signalling)
			native.PutUint32(argument[132:136:136], s.alarms)
		case 0x8004da08:
			native.PutUint32(argument, s.event)
		default:
			s.log = append(s.log, fmt.Sprintf("ioctl %x %x", request, argument))
		}
		return s.refusal
	}
	return s
}

func (s *span) raises(event, alarms uint32) {
	s.reads = append(s.reads, func([]byte) (int, error) {
		s.event, s.alarms = event, alarms
		return 0, syscall.Errno(500)
	})
}

func TestDAHDICarriesFramesAndAlarms(t *testing.T) {
	s := newSpan(0x380, nil)
	line := testkit.Must(newDAHDILine(s, 47))
	s.gives("00017f 6454", "", "6454")
	s.raises(4, 0x08)
	s.raises(8, 0x08) // damage in an alarm is no news
	s.raises(0, 0x04)
	s.raises(0, 0x108)
	s.raises(5, 0)
	s.raises(8, 0)
	s.raises(20, 0)
	same(t, readAll(line), "up", "frame 00017f", "down no layer 1: red alarm", "down no layer 1: remote (yellow) alarm",
		"down no layer 1: loss of signal", "up", "trouble frames arrive damaged", "the DAHDI device has gone")
	_ = line.Write(testkit.Hex("020173"))
	same(t, s.log, "ioctl 4004da26 2f000000", "ioctl 4018da1b 000000000000000020000000000400000000000000000000", "write 0201730000")
}

func TestDAHDISaysWhatToDo(t *testing.T) {
	for want, s := range map[string]*span{
		"stop Asterisk": newSpan(0x380, syscall.EBUSY), "has no channel 16": newSpan(0x380, syscall.EINVAL),
		"put dchan=16 in": newSpan(0, syscall.ENXIO), "is not a D channel": newSpan(0x80, nil),
	} {
		_, err := newDAHDILine(s, 16)
		if says(t, err, want); !s.closed {
			t.Errorf("%s: the device is left open", want)
		}
	}
	says(t, explainDAHDIOpen(fs.ErrNotExist), "modprobe")
	says(t, explainDAHDIOpen(syscall.EACCES), "join the group")
}

// newCard returns a device that can be what the bits say: 1 and 2 are TE and NT on S0, and 3 and 4 on E1.
func newCard(protocols uint32) *driver {
	return &driver{control: func(_ uint32, info []byte) error {
		if native.Uint32(info) > 1 {
			return syscall.ENODEV
		}
		native.PutUint32(info[4:], protocols)
		return nil
	}}
}

func TestMISDNCarriesFramesAndAlarms(t *testing.T) {
	card := newCard(1<<3 | 1<<4)
	line := testkit.Must(newMISDNLine(card, MISDNPort{Device: 1, NetworkSide: true}))
	_ = line.Write(testkit.Hex("020173"))
	card.gives("01010000 ffff0000", "02010000 ffff0000", "01200000 ffff0000 020173", "02600000 ffff0000", "02200000 00000000 00017f",
		"01200000 ffff0000 02017f", "02070000 3f7f0000 13000000", "02070000 3f7f0000 12000000", "02020000 ffff0000", "02410000 ffff0000", "02")
	const inactive = "down no layer 1: the line is not active"
	same(t, readAll(line), inactive, "up", "frame 00017f", "trouble another program sends on this mISDN device too",
		"down no layer 1: AIS (blue alarm)", "up", inactive, "up", "the mISDN device has gone")
	same(t, card.log[:3], "bind 220001000000", "write 01200000ffff0000020173", "write 01010000ffff0000")
}

func TestMISDNSaysWhatToDo(t *testing.T) {
	for _, c := range []struct {
		protocols uint32
		port      MISDNPort
		want      string
	}{
		{1<<1 | 1<<2, MISDNPort{}, "for a basic-rate port, write `channels: 2`"},
		{1<<3 | 1<<4, MISDNPort{Rate: Basic}, "for an E1 port"},
		{1 << 1, MISDNPort{Rate: Basic, NetworkSide: true}, "cannot be the network side (NT)"},
		{1 << 3, MISDNPort{Device: 2}, "has no device 2"},
	} {
		_, err := newMISDNLine(newCard(c.protocols), c.port)
		says(t, err, c.want)
	}
	says(t, MISDNPort{}.explain(syscall.EAFNOSUPPORT), "modprobe")
	says(t, MISDNPort{}.explain(syscall.EPERM), "run as root")
}

func TestL1oIPFraming(t *testing.T) {
	wrap := func(rate Rate, frame string) string { return fmt.Sprintf("%x", L1oIP{rate}.Wrap(testkit.Hex(frame))) }
	same(t, []string{wrap(Primary, "020173"), wrap(Basic, "020173"), wrap(Primary, "")}, "20100000020173", "00030000020173", "20100000")
	long := strings.Repeat("55", 256)
	for packet, want := range map[string][]string{
		"20 10 0007 020173":                     {"up", "frame 020173"},
		"20 10 0000":                            {"up"},
		"21 01 0000 d5d5":                       {"up"},
		"20 90 03 0000 00017f 10 0001 020173":   {"up", "frame 00017f", "frame 020173"},
		"20 81 00 0000" + long + "10 0000 0201": {"up", "frame 0201"},
		"20 90 09 0000 00017f":                  nil,
		"60 10 0000 020173":                     nil,
		"20 10 00":                              nil,
		"00 03 0000":                            {"mismatch this end is of the primary rate (E1)"},
	} {
		var got []string
		for _, event := range (L1oIP{Primary}).Unwrap(testkit.Hex(packet)) {
			got = append(got, gist(event))
		}
		same(t, got, want...)
	}
}

func FuzzL1oIP(f *testing.F) {
	f.Add(testkit.Hex("20 90 03 0000 00017f 10 0001 020173"))
	f.Fuzz(func(t *testing.T, packet []byte) {
		for _, event := range (L1oIP{Primary}).Unwrap(packet) {
			if !strings.Contains(string(packet), string(event.Frame)) || event.Kind == Frame && len(event.Frame) == 0 {
				t.Fatalf("%x was read from %x", event.Frame, packet)
			}
		}
	})
}

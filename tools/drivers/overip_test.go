//go:build drivers

package drivers

import (
	"encoding/binary"
	"fmt"
	"testing"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	"pinx/internal/testkit"
	"pinx/internal/testkit/peer"
	"pinx/q931"
)

// From Linux, include/linux/mISDNif.h.
const (
	lapdAsTE = 0x10
	lapdAsNT = 0x11
	groupTEI = 127 // to bind with it is to be on a bus

	establishRequest    = 0x1004
	establishIndication = 0x1008
	establishConfirm    = 0x5008
	dataRequest         = 0x3004
	dataIndication      = 0x3008
	unitDataIndication  = 0x3108
)

type misdnAddress struct {
	family                     uint16
	device, channel, sapi, tei byte
}

// A kernelLAPD is a socket above Linux's own LAPD. Its layer 3 is a few messages, coded by hand.
type kernelLAPD struct {
	t    *testing.T
	fd   int
	link misdnAddress // that the last message or establishment was on
	bus  bool
}

func openKernelLAPD(t *testing.T, device, protocol int, bus bool) *kernelLAPD {
	k := &kernelLAPD{t: t, bus: bus, link: misdnAddress{family: unix.AF_ISDN, device: byte(device)}}
	if k.fd = testkit.Must(unix.Socket(unix.AF_ISDN, unix.SOCK_DGRAM|unix.SOCK_CLOEXEC, protocol)); bus {
		k.link.tei = groupTEI
	}
	t.Cleanup(func() { _ = unix.Close(k.fd) })
	if _, _, errno := unix.Syscall(unix.SYS_BIND, uintptr(k.fd), uintptr(unsafe.Pointer(&k.link)), unsafe.Sizeof(k.link)); errno != 0 {
		t.Fatal("bind: ", errno)
	}
	size := uint32(unsafe.Sizeof(k.link))
	_, _, _ = unix.Syscall(unix.SYS_GETSOCKNAME, uintptr(k.fd), uintptr(unsafe.Pointer(&k.link)), uintptr(unsafe.Pointer(&size)))
	_ = unix.SetsockoptTimeval(k.fd, unix.SOL_SOCKET, unix.SO_RCVTIMEO, &unix.Timeval{Sec: int64(peer.Patience / time.Second)})
	return k
}

func (k *kernelLAPD) request(primitive uint32, body []byte) {
	packet := append(binary.NativeEndian.AppendUint64(nil, uint64(primitive)), body...)
	if _, _, errno := unix.Syscall6(unix.SYS_SENDTO, uintptr(k.fd), uintptr(unsafe.Pointer(&packet[0])), uintptr(len(packet)), 0,
		uintptr(unsafe.Pointer(&k.link)), unsafe.Sizeof(k.link)); errno != 0 {
		k.t.Fatal("send: ", errno)
	}
}

// await passes over what the kernel says until something is as wanted.
func (k *kernelLAPD) await(what string, wanted func(primitive uint32, body []byte) bool) {
	k.t.Helper()
	for packet := make([]byte, 1024); ; {
		var from misdnAddress
		size := uint32(unsafe.Sizeof(from))
		n, _, errno := unix.Syscall6(unix.SYS_RECVFROM, uintptr(k.fd), uintptr(unsafe.Pointer(&packet[0])), uintptr(len(packet)), 0,
			uintptr(unsafe.Pointer(&from)), uintptr(unsafe.Pointer(&size)))
		if errno == unix.EINTR {
			continue
		} else if errno != 0 {
			k.t.Fatalf("no %s came: %v", what, errno)
		}
		if primitive := binary.NativeEndian.Uint32(packet); wanted(primitive, packet[8:n]) {
			if primitive != unitDataIndication {
				k.link = from
			}
			return
		}
	}
}

func (k *kernelLAPD) establish() {
	k.t.Helper()
	k.request(establishRequest, nil)
	k.await("data link", func(primitive uint32, _ []byte) bool {
		return primitive == establishConfirm || primitive == establishIndication
	})
}

func (k *kernelLAPD) expect(kind q931.Type) *q931.Message {
	k.t.Helper()
	m := new(q931.Message)
	k.await(kind.String(), func(primitive uint32, body []byte) bool {
		return (primitive == dataIndication || primitive == unitDataIndication) && m.Decode(body) == nil && m.Type == kind
	})
	return m
}

// send sends a message's type and elements. The top bit of the call reference is its flag.
func (k *kernelLAPD) send(reference uint16, rest string) {
	header := fmt.Sprintf("08 02 %04x", reference)
	if k.bus {
		header = fmt.Sprintf("08 01 %02x", reference>>8|reference&0x7f)
	}
	k.request(dataRequest, testkit.Hex(header+rest))
}

// answers takes a call from pinx, and sees it cleared.
func (k *kernelLAPD) answers(topology string, broadcast bool) {
	pinx := peer.Start(k.t, "pinx", "call", topology, "--from", "ours", "--dial", "200", "--wait", "30s")
	reference := k.expect(q931.Setup).Reference.Value | 0x8000
	if broadcast {
		k.establish()
	}
	k.send(reference, map[bool]string{true: "07 180189", false: "07"}[k.bus])
	k.expect(q931.Disconnect)
	k.send(reference, "4d")
	k.expect(q931.ReleaseComplete)
	if pinx.Await("answered"); pinx.Wait() != nil {
		k.t.Error("the call failed")
	}
}

// calls places enough calls to take the sequence numbers past their modulus of 128.
func (k *kernelLAPD) calls() {
	channel := map[bool]string{true: "180181", false: "1803a18381"}[k.bus]
	for i := range uint16(50) {
		k.send(i+1, "05 a1 04038090a3"+channel+"7004c9313030")
		k.expect(q931.Connect)
		k.send(i+1, "0f")
		k.send(i+1, "45 08028090")
		k.expect(q931.Release)
		k.send(i+1, "5a")
	}
}

func (k *kernelLAPD) requireAssignedTEI() {
	if k.t.Log("TEI", k.link.tei); k.link.tei < 64 || k.link.tei == groupTEI {
		k.t.Error("that is no assigned TEI")
	}
}

func TestAgainstTheKernelsLAPDOverL1oIP(t *testing.T) {
	loadMISDN(t)
	connect := func(device int) string { return fmt.Sprint("connect: l1oip:", 9300+device) }
	onE1 := func(t *testing.T, k *kernelLAPD, topology string) {
		k.answers(topology, false)
		peer.Start(t, "pinx", "serve", topology).Await("link up")
		k.calls()
	}
	t.Run("E1 as the user side, listening", func(t *testing.T) {
		const device = firstOverIP
		onE1(t, openKernelLAPD(t, device, lapdAsNT, false), link(false, fmt.Sprint("listen: l1oip:", 9400+device)))
	})
	t.Run("E1 as the network side", func(t *testing.T) {
		const device = firstOverIP + 1
		onE1(t, openKernelLAPD(t, device, lapdAsTE, false), link(true, connect(device)))
	})
	t.Run("a bus on which pinx assigns the TEI", func(t *testing.T) {
		const device = firstOverIP + 2
		topology := bus(true, connect(device))
		t.Run("from pinx", func(t *testing.T) {
			k := openKernelLAPD(t, device, lapdAsTE, true)
			k.answers(topology, true)
			k.requireAssignedTEI()
		})
		peer.Start(t, "pinx", "serve", topology).Await("link up")
		k := openKernelLAPD(t, device, lapdAsTE, true)
		k.establish()
		k.calls()
		k.requireAssignedTEI()
	})
	t.Run("a bus on which the kernel assigns the TEI", func(t *testing.T) {
		const device = firstOverIP + 3
		k := openKernelLAPD(t, device, lapdAsNT, true)
		k.answers(bus(false, connect(device)), false)
		k.requireAssignedTEI()
	})
	t.Run("the wrong rate", func(t *testing.T) {
		isExplained(t, link(true, connect(firstOverIP+3)), "SABME is unanswered")
	})
}

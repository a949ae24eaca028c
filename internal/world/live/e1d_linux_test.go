package live_test

import (
	"bytes"
	"fmt"
	"net"
	"os"
	"strings"
	"sync"
	"syscall"
	"testing"

	"pinx/internal/testkit"
	"pinx/internal/testkit/peer"
)

// A daemon stands in for osmo-e1d. It has one line, interface 1's line 0, and libpri at the far end.
// Its octets are those of the real one on a little-endian machine.
type daemon struct {
	path     string
	listener *net.UnixListener
	far      net.Conn

	mutex    sync.Mutex
	clients  []*net.UnixConn
	timeslot net.Conn // while it is open
}

func startDaemon(t *testing.T) (*daemon, *peer.Process) {
	d, socket := &daemon{path: peer.Socket(t)}, peer.Socket(t)
	line := testkit.Must(net.Listen("unixpacket", socket))
	defer func() { _ = line.Close() }()
	libpri := peer.Start(t, peer.Build(t, "driver"), "-q", socket)
	d.far = testkit.Must(line.Accept())
	go carry(d.far, func(frame []byte) {
		d.mutex.Lock()
		defer d.mutex.Unlock()
		if d.timeslot != nil {
			_, _ = d.timeslot.Write(frame[:len(frame)-2])
		}
	})
	d.start()
	t.Cleanup(d.stop)
	return d, libpri
}

func carry(from net.Conn, to func([]byte)) {
	packet := make([]byte, 1024)
	for n, err := from.Read(packet); err == nil; n, err = from.Read(packet) {
		to(packet[:n])
	}
}

func (d *daemon) start() {
	listener := testkit.Must(net.ListenUnix("unixpacket", &net.UnixAddr{Name: d.path}))
	d.listener = listener
	go func() {
		for c, err := listener.AcceptUnix(); err == nil; c, err = listener.AcceptUnix() {
			d.mutex.Lock()
			d.clients = append(d.clients, c)
			d.mutex.Unlock()
			go carry(c, func(request []byte) { d.answer(c, request) })
		}
	}()
}

func (d *daemon) stop() {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	_ = d.listener.Close()
	for _, c := range d.clients {
		_ = c.Close()
	}
}

func (d *daemon) answer(c *net.UnixConn, request []byte) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	switch {
	case bytes.Equal(request, testkit.Hex("e101 0c00 04 01 00 10 11 00 0801")) && d.timeslot == nil:
		pair := testkit.Must(syscall.Socketpair(syscall.AF_UNIX, syscall.SOCK_SEQPACKET|syscall.SOCK_CLOEXEC, 0))
		near := os.NewFile(uintptr(pair[0]), "timeslot")
		d.timeslot = testkit.Must(net.FileConn(near))
		_, _, _ = c.WriteMsgUnix(testkit.Hex("e101 0e00 84 01 00 10 10 11 00 0000 a5"), syscall.UnixRights(pair[1]), nil)
		_, _ = near.Close(), syscall.Close(pair[1])
		go d.serveTimeslot(d.timeslot)
	case bytes.Equal(request, testkit.Hex("e101 0800 01 01 00 ff")):
		_, _ = c.Write(testkit.Hex("e101 0b00 81 01 00 ff 00 20 00"))
	default:
		_, _ = c.Write(append(testkit.Hex("e101 0800"), request[4]|0x80, request[5], request[6], request[7]))
	}
}

func (d *daemon) serveTimeslot(timeslot net.Conn) {
	carry(timeslot, func(frame []byte) { _, _ = d.far.Write(append(frame, 0, 0)) })
	d.mutex.Lock()
	defer d.mutex.Unlock()
	_, d.timeslot = timeslot.Close(), nil
}

func (d *daemon) announce(event, adapter byte) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	for _, c := range d.clients {
		_, _ = c.Write([]byte{0xe1, 0x01, 8, 0, event, adapter, 0, 0xff})
	}
}

func (d *daemon) topology(line string) string {
	return strings.Replace(fmt.Sprintf(facing, fmt.Sprintf(`connect: "e1d:%s@%s"`, line, d.path)), "t200: 20ms", "t200: 1s", 1)
}

func TestCallsCrossOsmoE1dBothWays(t *testing.T) {
	t.Parallel()
	d, libpri := startDaemon(t)
	text := strings.Replace(d.topology("1/0"), "number: 1", "number: 1, answer_after: 0s", 1)
	place(t, text, nil, quickCall("x", "2"))
	contains(t, libpri.Await("ring"), "called=49/2 calling=49/1")

	startServer(t, text).await(t, "link up")
	libpri.Say("call 49 1 49 2 00 - -")
	contains(t, libpri.Await("answered"), "connected=49/1")
}

func TestAlarmsAndARestartOfOsmoE1dTakeTheLinkDownAndBringItBack(t *testing.T) {
	t.Parallel()
	d, _ := startDaemon(t)
	server := startServer(t, d.topology("1/0"))
	server.await(t, "link up")
	d.announce(0x46, 0) // of another adapter
	for i, why := range []string{"loss of signal", "AIS", "remote (yellow) alarm", "loss of frame"} {
		d.announce(0x40+2*byte(i), 1)
		contains(t, server.await(t, "link down"), "no layer 1: "+why)
		d.announce(0x41+2*byte(i), 1)
		server.await(t, "link up")
	}
	d.stop()
	contains(t, server.await(t, "link down"), "osmo-e1d has closed the timeslot")
	d.start()
	server.await(t, "link up")
}

func TestWhatOsmoE1dRefusesIsExplained(t *testing.T) {
	t.Parallel()
	d, _ := startDaemon(t)
	contains(t, failureOf(t, d.topology("0/3"), peer.Patience), "a-b opens e1d:0/3@", "has no line 3 on interface 0")
	server := startServer(t, d.topology("1/0"))
	server.await(t, "link up")
	contains(t, failureOf(t, d.topology("1/0"), peer.Patience), "timeslot 16 of that line is in use")
	d.stop()
	contains(t, failureOf(t, d.topology("1/0"), peer.Patience), "osmo-e1d does not answer at "+d.path+"; start it")
}

package live

import (
	"bufio"
	"errors"
	"io"
	"net"
	"slices"
	"time"

	"pinx/internal/signalling/lapd"
)

const (
	// maxFrame is well above N201, so that an overlong frame is seen to be so.
	maxFrame = 1024
)

// unframe returns a copy of a packet without its FCS, or nil if it is no LAPD frame.
// The FCS is not checked: libpri and DAHDI leave those octets unset.
func unframe(packet []byte, fcs bool) []byte {
	if fcs {
		packet = packet[:max(0, len(packet)-lapd.FCSLength)]
	}
	if new(lapd.Frame).Decode(packet) != nil {
		return nil
	}
	return slices.Clone(packet)
}

func enframe(frame []byte, fcs bool) []byte {
	if fcs {
		return lapd.AppendFCS(frame)
	}
	return frame
}

func opensLink(octets []byte) bool {
	var f lapd.Frame
	return f.Decode(octets) == nil && (f.Kind == lapd.SABME && f.SAPI == lapd.CallControl || f.Kind == lapd.UI && f.SAPI == lapd.Management)
}

// A packetConn has one frame in each packet.
type packetConn struct {
	net.Conn
	fcs    bool
	lossy  bool // UDP: an error says only that the peer was away for one datagram
	buffer [maxFrame]byte
}

func (c *packetConn) read() ([]byte, error) {
	for {
		n, err := c.Read(c.buffer[:])
		if err != nil && (!c.lossy || errors.Is(err, net.ErrClosed)) {
			return nil, err
		}
		if frame := unframe(c.buffer[:n], c.fcs); frame != nil {
			return frame, nil
		}
	}
}

func (c *packetConn) write(frame []byte) error {
	if err := writeInTime(c.Conn, enframe(frame, c.fcs)); !c.lossy {
		return err
	}
	return nil
}

func writeInTime(c net.Conn, packet []byte) error {
	err := c.SetWriteDeadline(time.Now().Add(stallLimit))
	if err == nil {
		_, err = c.Write(packet)
	}
	return err
}

// A datagramPeer is whoever last spoke to a listening UDP socket. The listener does the reading.
type datagramPeer struct {
	socket  net.PacketConn
	address net.Addr
	fcs     bool
}

func (*datagramPeer) read() ([]byte, error) { return nil, io.EOF }
func (*datagramPeer) Close() error          { return nil }

func (p *datagramPeer) write(frame []byte) error {
	_, _ = p.socket.WriteTo(enframe(frame, p.fcs), p.address) // a lost datagram is LAPD's to make up for
	return nil
}

// A tpktConn has bare messages on a stream. Within the process they travel in UI frames.
type tpktConn struct {
	net.Conn
	reader        *bufio.Reader
	peerIsNetwork bool
}

func newTPKTConn(c net.Conn, peerIsNetwork bool) *tpktConn {
	return &tpktConn{c, bufio.NewReaderSize(c, maxFrame), peerIsNetwork}
}

// read fails on anything but TPKT, since a stream cannot be picked up again in the middle.
func (c *tpktConn) read() ([]byte, error) {
	for {
		header, err := c.reader.Peek(lapd.TPKTHeaderLength)
		if err != nil {
			return nil, err
		}
		length, ok := lapd.TPKTLength(header)
		if !ok {
			return nil, errors.New("not TPKT")
		}
		var frame []byte
		if packet, err := c.reader.Peek(length); err == nil && length > lapd.TPKTHeaderLength {
			frame = (&lapd.Frame{Kind: lapd.UI, CR: c.peerIsNetwork, Info: packet[lapd.TPKTHeaderLength:]}).Append(nil)
		}
		if _, err := c.reader.Discard(length); err != nil || frame != nil {
			return frame, err
		}
	}
}

func (c *tpktConn) write(octets []byte) error {
	var frame lapd.Frame
	if err := frame.Decode(octets); err != nil {
		return err
	}
	return writeInTime(c.Conn, lapd.AppendTPKT(nil, frame.Info))
}

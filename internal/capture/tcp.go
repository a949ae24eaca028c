package capture

import (
	"github.com/google/gopacket"
	"github.com/google/gopacket/layers"
	"github.com/google/gopacket/reassembly"

	"pinx/internal/tpkt"
	"pinx/q931"
)

type frameContext int

func (f frameContext) GetCaptureInfo() gopacket.CaptureInfo {
	return gopacket.CaptureInfo{Timestamp: frameTime(int(f))}
}

// A connection is a TCP connection that may carry TPKT, on any port.
type connection struct {
	*network
	opened  direction
	pending map[reassembly.TCPFlowDirection][]byte // the start of a packet
}

// New implements [reassembly.StreamFactory].
func (n *network) New(_, _ gopacket.Flow, tcp *layers.TCP, _ reassembly.AssemblerContext) reassembly.Stream {
	return &connection{network: n, opened: n.between(uint16(tcp.SrcPort), uint16(tcp.DstPort))}
}

// Accept starts without a SYN too, since a capture often begins in the middle of a connection.
func (c *connection) Accept(_ *layers.TCP, _ gopacket.CaptureInfo, _ reassembly.TCPFlowDirection, _ reassembly.Sequence, start *bool, _ reassembly.AssemblerContext) bool {
	*start = true
	return true
}

func (c *connection) ReassemblyComplete(reassembly.AssemblerContext) bool { return true }

func (c *connection) ReassembledSG(segments reassembly.ScatterGather, _ reassembly.AssemblerContext) {
	way, _, _, skipped := segments.Info()
	length, _ := segments.Lengths()
	stream := segments.Fetch(length)
	if kept := c.pending[way]; skipped == 0 && len(kept) > 0 {
		stream = append(kept, stream...)
	}
	d := c.opened
	if way == reassembly.TCPDirServerToClient {
		d = direction{d.to, d.from}
	}
	for len(stream) > tpkt.HeaderLength {
		length, framed := tpkt.Length(stream)
		if !framed || length == tpkt.HeaderLength || !q931.Recognise(stream[tpkt.HeaderLength:]) {
			stream = stream[1:] // look for the next packet that holds Q.931
			continue
		}
		if length > len(stream) {
			break
		}
		if c.address(d); skipped > 0 {
			c.message.Remark, skipped = "the capture lacks some of the TCP stream before this message", 0
		}
		c.q931(stream[tpkt.HeaderLength:length])
		stream, c.message.Remark = stream[length:], ""
	}
	if c.pending == nil && len(stream) > 0 {
		c.pending = map[reassembly.TCPFlowDirection][]byte{}
	}
	if c.pending != nil {
		c.pending[way] = append(c.pending[way][:0], stream...)
	}
}

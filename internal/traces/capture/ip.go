package capture

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"net/netip"
	"time"

	"github.com/google/gopacket"
	"github.com/google/gopacket/ip4defrag"
	"github.com/google/gopacket/layers"
	"github.com/google/gopacket/reassembly"

	"pinx/internal/traces/pcapng"
)

const (
	// Frames, not times, measure age here, since a capture's clock may do anything.
	tidyInterval = 1000   // frames between two looks at what has been waiting
	gapPatience  = 1000   // frames that a missing segment or fragment is waited for
	idlePatience = 20_000 // frames after which a silent connection is forgotten
)

// network takes IP packets apart, down to what may carry Q.931.
type network struct {
	*reader
	ethernet layers.Ethernet
	cooked   layers.LinuxSLL
	vlan     layers.Dot1Q
	v4       layers.IPv4
	v6       layers.IPv6
	skipper  layers.IPv6ExtensionSkipper
	tcp      layers.TCP
	udp      layers.UDP
	sctp     layers.SCTP

	source, destination netip.Addr
	fragments           *ip4defrag.IPv4Defragmenter
	streams             *reassembly.Assembler
	openings            map[direction]uint32 // the sequence number of the latest SYN
	associations        map[direction]*association
	names               map[netip.AddrPort]string
	tidied              int
}

type direction struct{ from, to netip.AddrPort }

func (d direction) reverse() direction { return direction{d.to, d.from} }

func (r *reader) ip() *network {
	if r.network == nil {
		n := &network{
			reader: r, fragments: ip4defrag.NewIPv4Defragmenter(),
			associations: map[direction]*association{}, names: map[netip.AddrPort]string{}, openings: map[direction]uint32{},
		}
		n.streams = reassembly.NewAssembler(reassembly.NewStreamPool(n))
		n.streams.MaxBufferedPagesTotal, n.streams.MaxBufferedPagesPerConnection = 4096, mostEarlySegments
		r.network = n
	}
	return r.network
}

func frameTime(frame int) time.Time { return time.Unix(int64(frame), 0) }

// decodes guards against gopacket's decoders, some of which panic on a damaged header.
func (n *network) decodes(layer gopacket.DecodingLayer, data []byte) (ok bool) {
	defer func() {
		if recover() != nil || !ok {
			n.other("damaged packets")
		}
	}()
	return layer.DecodeFromBytes(data, gopacket.NilDecodeFeedback) == nil
}

func (n *network) linkLayer(linkType pcapng.LinkType, data []byte) {
	var layer gopacket.DecodingLayer = &n.ethernet
	if linkType == linuxCooked {
		layer = &n.cooked
	}
	for n.decodes(layer, data) {
		switch data = layer.LayerPayload(); layer.NextLayerType() {
		case layers.LayerTypeDot1Q:
			layer = &n.vlan
		case layers.LayerTypeIPv4, layers.LayerTypeIPv6:
			n.datagram(data)
			return
		default:
			n.other("packets that are not IP")
			return
		}
	}
}

func (n *network) datagram(data []byte) {
	if frame := n.message.Frame; frame-n.tidied >= tidyInterval {
		n.tidy(frame)
	}
	switch {
	case len(data) == 0 || data[0]>>4 != 4 && data[0]>>4 != 6:
		n.other("packets that are not IP")
	case data[0]>>4 == 4:
		n.version4(data)
	case n.decodes(&n.v6, data):
		n.setAddresses(n.v6.SrcIP, n.v6.DstIP)
		next, payload := n.v6.NextLayerType(), n.v6.Payload
		for (next == layers.LayerTypeIPv6Destination || next == layers.LayerTypeIPv6Routing) && n.decodes(&n.skipper, payload) {
			next, payload = n.skipper.NextLayerType(), n.skipper.Payload
		}
		n.transport(next, payload, n.v6.NetworkFlow())
	}
}

func (n *network) version4(data []byte) {
	if !n.decodes(&n.v4, data) {
		return
	}
	packet := &n.v4
	if packet.Flags&layers.IPv4MoreFragments != 0 || packet.FragOffset != 0 {
		kept := new(layers.IPv4) // the defragmenter holds on to it
		n.decodes(kept, bytes.Clone(data))
		if packet, _ = n.fragments.DefragIPv4WithTimestamp(kept, frameTime(n.message.Frame)); packet == nil {
			n.other("IP fragments")
			return
		}
	}
	n.setAddresses(packet.SrcIP, packet.DstIP)
	n.transport(packet.Protocol.LayerType(), packet.Payload, packet.NetworkFlow())
}

func (n *network) setAddresses(source, destination []byte) {
	n.source, _ = netip.AddrFromSlice(source)
	n.destination, _ = netip.AddrFromSlice(destination)
}

func (n *network) between(from, to uint16) direction {
	return direction{netip.AddrPortFrom(n.source, from), netip.AddrPortFrom(n.destination, to)}
}

// address notes who a message is from and to. It keeps the texts, since few addresses carry many messages.
func (n *network) address(d direction) {
	const mostKept = 1 << 12
	name := func(a netip.AddrPort) string {
		if n.names[a] == "" {
			if len(n.names) == mostKept {
				clear(n.names)
			}
			n.names[a] = a.String()
		}
		return n.names[a]
	}
	n.message.From, n.message.To = name(d.from), name(d.to)
}

func (n *network) transport(kind gopacket.LayerType, payload []byte, flow gopacket.Flow) {
	switch kind {
	case layers.LayerTypeTCP:
		if n.other("TCP segments"); n.decodes(&n.tcp, payload) {
			n.assemble(flow)
		}
	case layers.LayerTypeUDP:
		if n.decodes(&n.udp, payload) {
			n.gsmtap(n.udp.Payload)
		}
	case layers.LayerTypeSCTP:
		if n.other("SCTP packets"); n.decodes(&n.sctp, payload) {
			n.chunks(n.between(uint16(n.sctp.SrcPort), uint16(n.sctp.DstPort)), n.sctp.Payload)
		}
	default:
		n.other("other IP packets")
	}
}

func (n *network) gsmtap(payload []byte) {
	const port, headerLength, version, typeE1, subtypeLAPD = 4729, 16, 2, 0x13, 1
	switch {
	case n.udp.SrcPort != port && n.udp.DstPort != port || len(payload) < headerLength || payload[0] != version:
		n.other("UDP datagrams")
	case payload[2] != typeE1 || payload[12] != subtypeLAPD:
		n.other("GSMTAP of other kinds than LAPD")
	default:
		const lineMask = 0x3fff // of the field that is a radio channel elsewhere
		if line := binary.BigEndian.Uint16(payload[4:]) & lineMask; line != 0 {
			n.message.Interface = fmt.Sprint("line ", line)
		}
		n.lapd(payload[min(4*int(payload[1]), len(payload)):])
	}
}

func (n *network) tidy(frame int) {
	n.tidied = frame
	n.fragments.DiscardOlderThan(frameTime(frame - gapPatience))
	n.streams.FlushWithOptions(reassembly.FlushOptions{T: frameTime(frame - gapPatience), TC: frameTime(frame - idlePatience)})
	n.begin()
}

func (n *network) flush() { n.streams.FlushAll() }

package capture

import (
	"encoding/binary"
	"fmt"
	"strings"
)

// A dChannel is what GSMTAP tells of where a frame was. osmo-e1d gives the line, and dahdi_pcap only the timeslot.
type dChannel struct {
	outer             string // the interface of the capture itself
	line              uint16
	timeslot, subslot byte
}

func (n *network) gsmtap(payload []byte) {
	const port, headerLength, version, typeE1, subtypeLAPD = 4729, 16, 2, 0x13, 1
	switch {
	case n.udp.SrcPort != port && n.udp.DstPort != port || len(payload) < headerLength || payload[0] != version:
		n.other("UDP datagrams")
	case payload[2] != typeE1 || payload[12] != subtypeLAPD:
		n.other("GSMTAP of other kinds than LAPD")
	default:
		const lineMask, uplink = 0x3fff, 0x4000 // of the field that is a radio channel elsewhere
		field, way := binary.BigEndian.Uint16(payload[4:]), inward
		if field&uplink != 0 {
			way = outward
		}
		n.message.Interface = n.nameOf(dChannel{n.message.Interface, field & lineMask, payload[3], payload[14]})
		n.lapd(payload[min(4*int(payload[1]), len(payload)):], way)
	}
}

// nameOf gives the timeslot only where the line has no name, or has several D channels.
func (n *network) nameOf(c dChannel) string {
	const mostChannels = 1 << 12
	if name, known := n.channels[c]; known {
		return name
	}
	name := c.outer
	if c.line != 0 {
		name = fmt.Sprint("line ", c.line)
	}
	whole := dChannel{outer: "of " + c.outer, line: c.line}
	if _, taken := n.channels[whole]; taken || name == "" && c.timeslot != 0 {
		if name = strings.TrimSpace(fmt.Sprint(name, " timeslot ", c.timeslot)); c.subslot != 0 {
			name += fmt.Sprint(".", c.subslot)
		}
	}
	if len(n.channels) < mostChannels {
		n.channels[c], n.channels[whole] = name, ""
	}
	return name
}

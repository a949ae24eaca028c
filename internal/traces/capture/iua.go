package capture

import (
	"encoding/binary"
	"hash/crc32"
	"iter"
	"slices"
	"strconv"
	"strings"

	"pinx/internal/signalling/lapd"
	"pinx/internal/traces/pcapng"
)

// An association is what is remembered of one direction of an SCTP association.
type association struct {
	recent   [64]uint64 // checksums and sequence numbers, to know a chunk that is sent again
	fragment []byte
}

// parts yields the chunks of SCTP or the parameters of IUA, which are framed
// alike: two octets, a length that counts those four, and padding.
func parts(b []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for len(b) >= 4 {
			length := int(binary.BigEndian.Uint16(b[2:]))
			if length < 4 || !yield(b[:min(length, len(b))]) {
				return
			}
			b = b[min(length+(-length&3), len(b)):]
		}
	}
}

func (n *network) chunks(d direction, payload []byte) {
	const dataChunk, dataHeader, first, last, iuaProtocol, mostAssociations = 0, 16, 2, 1, 1, 1 << 12
	for chunk := range parts(payload) {
		if chunk[0] != dataChunk || len(chunk) < dataHeader || binary.BigEndian.Uint32(chunk[12:]) > iuaProtocol { // 0 is unspecified
			continue
		}
		a := n.associations[d]
		if a == nil {
			if len(n.associations) == mostAssociations {
				clear(n.associations)
			}
			a = new(association)
			n.associations[d] = a
		}
		sequence, data := binary.BigEndian.Uint32(chunk[4:]), chunk[dataHeader:]
		slot, mark := &a.recent[sequence%uint32(len(a.recent))], uint64(crc32.ChecksumIEEE(data))<<32|uint64(sequence)
		if *slot == mark {
			continue
		}
		if *slot = mark; chunk[1]&first != 0 || len(a.fragment) > pcapng.MaxPacket {
			a.fragment = a.fragment[:0]
		}
		if a.fragment = append(a.fragment, data...); chunk[1]&last != 0 {
			n.address(d)
			n.iua(a.fragment)
		}
	}
}

// iua reads a message of RFC 4233. SAPI 0 is Q.931, whatever other tools assume.
func (n *network) iua(message []byte) {
	const header, version, boundaryClass = 8, 1, 5
	const numberedInterface, namedInterface, dlci, protocolData = 1, 3, 5, 14
	dataMessages := []byte{1, 2, 3, 4}
	if len(message) < header || message[0] != version || message[2] != boundaryClass || !slices.Contains(dataMessages, message[3]) {
		return
	}
	m, outer := &n.message, n.message.Interface
	defer func() { m.Interface = outer }()
	for parameter := range parts(message[header:]) {
		switch tag, value := binary.BigEndian.Uint16(parameter), parameter[4:]; {
		case tag == numberedInterface && len(value) == 4:
			m.Interface = "iua " + strconv.FormatUint(uint64(binary.BigEndian.Uint32(value)), 10)
		case tag == namedInterface:
			m.Interface = "iua " + strings.TrimRight(string(value[:min(len(value), 64)]), "\x00")
		case tag == dlci && len(value) >= 2:
			m.TEI = lapd.TEI(value[1] >> 1)
		case tag == protocolData && !n.q931(value):
			n.other("IUA messages of another protocol")
		}
	}
}

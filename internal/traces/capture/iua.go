package capture

import (
	"encoding/binary"
	"slices"
	"strconv"
	"strings"

	"pinx/internal/signalling/lapd"
)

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
	if int(binary.BigEndian.Uint32(message[4:])) > len(message)+3 && m.Partial { // its padding may be missing anyway
		defer func(before int) {
			if n.found == before {
				n.passOver("frames that the capture cut short")
			}
		}(n.found)
	}
	for parameter := range parts(message[header:]) {
		switch tag, value := binary.BigEndian.Uint16(parameter), parameter[4:]; {
		case tag == numberedInterface && len(value) == 4:
			m.Interface = "iua " + strconv.FormatUint(uint64(binary.BigEndian.Uint32(value)), 10)
		case tag == namedInterface:
			m.Interface = "iua " + strings.TrimRight(string(value[:min(len(value), 64)]), "\x00")
		case tag == dlci && len(value) >= 2:
			m.TEI = lapd.TEI(value[1] >> 1)
		case tag == protocolData && !n.q931(value):
			n.passOver("IUA messages of another protocol")
		}
	}
}

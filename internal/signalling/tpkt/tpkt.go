// Package tpkt frames messages on a TCP stream as RFC 1006 does.
package tpkt

import "encoding/binary"

const (
	// HeaderLength is that of the version, a spare octet and the packet's length.
	HeaderLength = 4
	version      = 3
)

// Length returns the length of the packet that b starts, header included. It is false if b starts with no header.
func Length(b []byte) (int, bool) {
	if len(b) < HeaderLength || b[0] != version || b[1] != 0 {
		return 0, false
	}
	length := int(binary.BigEndian.Uint16(b[2:]))
	return length, length >= HeaderLength
}

// Append appends a packet that holds the message.
func Append(b, message []byte) []byte {
	return append(binary.BigEndian.AppendUint16(append(b, version, 0), uint16(HeaderLength+len(message))), message...)
}

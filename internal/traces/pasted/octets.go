package pasted

import (
	"encoding/binary"

	"pinx/ie"
	"pinx/internal/signalling/lapd"
	"pinx/q931"
)

const (
	flag        = 0x7e // of HDLC
	linuxHeader = 16   // before a frame of link type 177
)

// carrierLength returns the length of what comes before the message, if the octets start with a frame or a packet.
func carrierLength(b []byte) int {
	if _, ok := lapd.TPKTLength(b); ok {
		return lapd.TPKTHeaderLength
	}
	if len(b) > linuxHeader && string(b[2:4]) == "\x20\xfd" && string(b[14:16]) == "\x00\x30" {
		return linuxHeader + frameHeader(b[linuxHeader:])
	}
	return frameHeader(b)
}

func frameHeader(b []byte) int {
	var f lapd.Frame
	if !startsFrame(b) || f.Decode(b) != nil || !f.HasMessage() {
		return 0
	}
	return len(b) - len(f.Info)
}

// isAddress reports whether two octets are the LAPD address of call control or of TEI management.
func isAddress(b []byte) bool { return (b[0]&^2 == 0 || b[0]&^2 == 0xfc) && b[1]&1 == 1 }

func startsFrame(b []byte) bool { return len(b) > 2 && isAddress(b) }

// headerLength returns 0 if octets do not start with a whole header of Q.931.
func headerLength(b []byte) int {
	if len(b) < shortestMessage || b[0] != 0x08 || b[1] > 2 || len(b) < shortestMessage+int(b[1]) {
		return 0
	}
	return shortestMessage + int(b[1])
}

func startsHeader(b []byte) bool { return len(b) > 1 && b[0] == 0x08 && (b[1] == 1 || b[1] == 2) }

// isKnownHeader is strict with the dummy call reference, since 08 00 45 starts every IP packet on Ethernet.
func isKnownHeader(b []byte) bool {
	const register = 0x64
	n := headerLength(b)
	if n == 0 {
		return false
	}
	t := q931.Type(b[n-1])
	return isKnownType(t) && (n > shortestMessage || t == q931.Facility || t == q931.Information || t == q931.Notify || t == register)
}

func isWhole(b []byte) bool { return new(q931.Message).Decode(b[carrierLength(b):]) == nil }

// elementLength counts the identifier and the length too. H.225 gives User-user a length of two octets.
func elementLength(b []byte) int {
	const asn1 = 5
	switch {
	case ie.ID(b[0]).IsSingleOctet():
		return 1
	case len(b) == 1:
		return 2
	case len(b) > 3 && ie.ID(b[0]) == ie.UserUserID && b[3] == asn1 && (b[1] == 0 || 3+int(binary.BigEndian.Uint16(b[1:])) <= len(b)):
		return 3 + int(binary.BigEndian.Uint16(b[1:]))
	default:
		return 2 + int(b[1])
	}
}

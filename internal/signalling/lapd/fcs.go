package lapd

import (
	"bytes"
	"encoding/binary"
	"slices"
)

// FCSLength is the length of the frame check sequence.
const FCSLength = 2

// AppendFCS appends the frame check sequence of Q.921 2.7.
func AppendFCS(frame []byte) []byte {
	const polynomial = 0x8408
	sum := uint16(0xffff)
	for _, octet := range frame {
		sum ^= uint16(octet)
		for range 8 {
			sum = sum>>1 ^ polynomial*(sum&1)
		}
	}
	return binary.LittleEndian.AppendUint16(frame, ^sum)
}

// WithoutFCS takes the frame check sequence off a frame that ends in a right one.
func WithoutFCS(frame []byte) []byte {
	if bare := slices.Clip(frame[:max(0, len(frame)-FCSLength)]); bytes.Equal(AppendFCS(bare), frame) {
		return bare
	}
	return frame
}

// SpareOctets returns how much longer a frame is than it should be. That is known for the frames that
// start a link, whose length is fixed; so they show whether their sender adds an FCS.
func (f *Frame) SpareOctets() (spare int, known bool) {
	if kind := f.identity(); kind == identityRequest || kind == identityAssigned {
		return len(f.Info) - identityLength, true
	}
	return len(f.Info), f.Kind == SABME || f.Kind == UA || f.Kind == DM || f.Kind == DISC
}

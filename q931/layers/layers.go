// Package layers makes LAPD and Q.931 available to gopacket programs.
//
// Importing it registers the layers, and the link types 177 and 203, so that
// gopacket.NewPacket decodes a D-channel capture down to its messages.
package layers

import (
	"errors"

	"github.com/google/gopacket"
	standard "github.com/google/gopacket/layers"

	"pinx/internal/signalling/lapd"
	"pinx/q931"
)

// The link types of D-channel captures.
const (
	LinkTypeLinuxLAPD standard.LinkType = 177 // a header of 16 octets, then LAPD
	LinkTypeLAPD      standard.LinkType = 203
)

// The layer types.
var (
	LayerTypeLAPD = gopacket.RegisterLayerType(11921, gopacket.LayerTypeMetadata{Name: "LAPD", Decoder: gopacket.DecodeFunc(decodeLAPD)})
	LayerTypeQ931 = gopacket.RegisterLayerType(11931, gopacket.LayerTypeMetadata{Name: "Q931", Decoder: gopacket.DecodeFunc(decodeQ931)})
)

func init() {
	standard.LinkTypeMetadata[LinkTypeLAPD] = standard.EnumMetadata{Name: "LAPD", DecodeWith: LayerTypeLAPD, LayerType: LayerTypeLAPD}
	standard.LinkTypeMetadata[LinkTypeLinuxLAPD] = standard.EnumMetadata{Name: "Linux LAPD", DecodeWith: gopacket.DecodeFunc(decodeLinuxLAPD)}
}

// FrameKind is a LAPD control field, without its sequence numbers and P/F bit.
type FrameKind uint8

// The frames of Q.921 table 5.
const (
	I     = FrameKind(lapd.I)
	RR    = FrameKind(lapd.RR)
	RNR   = FrameKind(lapd.RNR)
	REJ   = FrameKind(lapd.REJ)
	UI    = FrameKind(lapd.UI)
	DM    = FrameKind(lapd.DM)
	DISC  = FrameKind(lapd.DISC)
	UA    = FrameKind(lapd.UA)
	SABME = FrameKind(lapd.SABME)
	FRMR  = FrameKind(lapd.FRMR)
	XID   = FrameKind(lapd.XID)
)

func (k FrameKind) String() string { return lapd.Kind(k).String() }

// SAPI is a service access point identifier: 0 for call control, 63 for management.
type SAPI uint8

// TEI is a terminal endpoint identifier. 127 is the broadcast.
type TEI uint8

// Sequence is a sequence number, modulo 128.
type Sequence uint8

// LAPD is a frame of Q.921, without flags and FCS.
type LAPD struct {
	standard.BaseLayer
	SAPI   SAPI
	TEI    TEI
	CR     bool // set in the network's commands and the user's responses
	Kind   FrameKind
	PF     bool
	NS, NR Sequence
}

// LayerType implements [gopacket.Layer].
func (*LAPD) LayerType() gopacket.LayerType { return LayerTypeLAPD }

// CanDecode implements [gopacket.DecodingLayer].
func (*LAPD) CanDecode() gopacket.LayerClass { return LayerTypeLAPD }

// NextLayerType implements [gopacket.DecodingLayer].
func (l *LAPD) NextLayerType() gopacket.LayerType {
	if l.holdsMessage() {
		return LayerTypeQ931
	}
	return gopacket.LayerTypePayload
}

func (l *LAPD) holdsMessage() bool {
	return l.SAPI == SAPI(lapd.CallControl) && (l.Kind == I || l.Kind == UI) && q931.Recognise(l.Payload)
}

// DecodeFromBytes implements [gopacket.DecodingLayer].
func (l *LAPD) DecodeFromBytes(data []byte, _ gopacket.DecodeFeedback) error {
	var f lapd.Frame
	if err := f.Decode(data); err != nil {
		return err
	}
	*l = LAPD{
		standard.BaseLayer{Contents: data[:len(data)-len(f.Info)], Payload: f.Info},
		SAPI(f.SAPI), TEI(f.TEI), f.CR, FrameKind(f.Kind), f.PF, Sequence(f.NS), Sequence(f.NR),
	}
	return nil
}

// SerializeTo implements [gopacket.SerializableLayer].
func (l *LAPD) SerializeTo(b gopacket.SerializeBuffer, _ gopacket.SerializeOptions) error {
	if l.SAPI > 63 || max(uint8(l.TEI), uint8(l.NS), uint8(l.NR)) > 127 {
		return errors.New("a LAPD field is too large: the SAPI has 6 bits, and the TEI and sequence numbers 7")
	}
	f := lapd.Frame{SAPI: lapd.SAPI(l.SAPI), TEI: lapd.TEI(l.TEI), CR: l.CR, Kind: lapd.Kind(l.Kind), PF: l.PF, NR: lapd.Sequence(l.NR)}
	if l.Kind == I {
		f.NS = lapd.Sequence(l.NS)
	}
	return prepend(b, f.Append(nil))
}

// Q931 is a Q.931 message.
type Q931 struct {
	standard.BaseLayer
	q931.Message
}

// LayerType implements [gopacket.Layer].
func (*Q931) LayerType() gopacket.LayerType { return LayerTypeQ931 }

// CanDecode implements [gopacket.DecodingLayer].
func (*Q931) CanDecode() gopacket.LayerClass { return LayerTypeQ931 }

// NextLayerType implements [gopacket.DecodingLayer].
func (*Q931) NextLayerType() gopacket.LayerType { return gopacket.LayerTypeZero }

// DecodeFromBytes implements [gopacket.DecodingLayer].
func (q *Q931) DecodeFromBytes(data []byte, feedback gopacket.DecodeFeedback) error {
	q.BaseLayer = standard.BaseLayer{Contents: data}
	err := q.Decode(data)
	if err != nil && q931.Recognise(data) {
		feedback.SetTruncated()
	}
	return err
}

// SerializeTo implements [gopacket.SerializableLayer].
func (q *Q931) SerializeTo(b gopacket.SerializeBuffer, _ gopacket.SerializeOptions) error {
	octets, err := q.AppendBinary(nil)
	if err != nil {
		return err
	}
	return prepend(b, octets)
}

func prepend(b gopacket.SerializeBuffer, octets []byte) error {
	room, err := b.PrependBytes(len(octets))
	copy(room, octets)
	return err
}

func decodeLinuxLAPD(data []byte, p gopacket.PacketBuilder) error {
	const header = 16
	return decodeLAPD(data[min(header, len(data)):], p)
}

func decodeLAPD(data []byte, p gopacket.PacketBuilder) error {
	l := new(LAPD)
	if err := l.DecodeFromBytes(data, p); err != nil {
		return err
	}
	if p.AddLayer(l); l.holdsMessage() {
		return decodeQ931(l.Payload, p)
	}
	return p.NextDecoder(gopacket.LayerTypePayload)
}

func decodeQ931(data []byte, p gopacket.PacketBuilder) error {
	q := new(Q931)
	err := q.DecodeFromBytes(data, p)
	p.AddLayer(q)
	return err
}

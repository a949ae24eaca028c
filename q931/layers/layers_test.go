package layers_test

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"testing"

	"github.com/google/gopacket"
	"github.com/google/gopacket/pcapgo"

	"pinx/ie"
	"pinx/internal/testkit"
	"pinx/q931"
	"pinx/q931/layers"
)

func Example() {
	file, err := os.ReadFile("../../pcaps/acme.pcapng")
	if err != nil {
		log.Fatal(err)
	}
	capture, err := pcapgo.NewNgReader(bytes.NewReader(file), pcapgo.DefaultNgReaderOptions)
	if err != nil {
		log.Fatal(err)
	}
	for packet := range gopacket.NewPacketSource(capture, capture.LinkType()).Packets() {
		message, ok := packet.Layer(layers.LayerTypeQ931).(*layers.Q931)
		if !ok || message.Type != q931.Setup {
			continue
		}
		var called ie.Number
		if contents, _ := message.Find(ie.CalledNumberID); called.Decode(contents) == nil && called.Number.TypeName() == "level 2 regional" {
			fmt.Println(called.Number)
		}
	}
	// Output:
	// level2:7302101
	// level2:8202002
}

func TestLayersDecodeAndSerialise(t *testing.T) {
	octets := testkit.Hex("02 81 04 07 08 01 81 5a 08 02 81 90")
	var frame layers.LAPD
	var message layers.Q931
	var decoded []gopacket.LayerType
	if err := gopacket.NewDecodingLayerParser(layers.LayerTypeLAPD, &frame, &message).DecodeLayers(octets, &decoded); err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(decoded, frame.Kind, frame.TEI, frame.CR, frame.NS, frame.NR, frame.PF, message.Type); got != "[LAPD Q931] I 64 true 2 3 true RELEASE COMPLETE" {
		t.Errorf("got %s", got)
	}
	buffer := gopacket.NewSerializeBuffer()
	if err := gopacket.SerializeLayers(buffer, gopacket.SerializeOptions{}, &frame, &message); err != nil || !bytes.Equal(buffer.Bytes(), octets) {
		t.Errorf("written back as % x, %v", buffer.Bytes(), err)
	}
}

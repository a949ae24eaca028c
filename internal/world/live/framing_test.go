package live

import (
	"bytes"
	"net"
	"testing"

	"pinx/internal/signalling/lapd"
)

func FuzzTPKT(f *testing.F) {
	f.Add([]byte("\x03\x00\x00\x08\x08\x00\x7b\xa1\x03\x00\x00\x04\x03\x00\xff\xff"))
	f.Fuzz(func(t *testing.T, stream []byte) {
		near, far := net.Pipe()
		defer func() { _ = near.Close() }()
		go func() {
			_, _ = far.Write(stream)
			_ = far.Close()
		}()
		for c := newTPKTConn(near, false); ; {
			event, err := c.Read()
			if err != nil {
				return
			}
			var frame lapd.Frame
			if frame.Decode(event.Frame) != nil || !bytes.Contains(stream, frame.Info) {
				t.Fatalf("%x was read from %x", event.Frame, stream)
			}
		}
	})
}

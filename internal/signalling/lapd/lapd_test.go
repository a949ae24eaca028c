package lapd_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"pinx/internal/signalling/lapd"
	"pinx/internal/signalling/timer"
	"pinx/internal/testkit"
	"pinx/internal/testkit/transcript"
)

// A bench runs one entity, and writes down all that it does.
type bench struct {
	*lapd.Entity
	transcript.Player
	inUse bool
}

type sameNumber struct{}

func (sameNumber) Uint64() uint64 { return 0x1234_0000_0000 }

func newBench(config lapd.Config) *bench {
	b := new(bench)
	config.Timers, config.Queue, config.Random = new(timer.QSIG()), &b.Player.Queue, rand.New(sameNumber{})
	b.Entity = lapd.New(config, b, b)
	return b
}

func (b *bench) Transmit(f *lapd.Frame)       { b.Note("<%x", f.Append(nil)) }
func (b *bench) Message(_ lapd.TEI, m []byte) { b.Note("got%x", m) }
func (b *bench) Released(lapd.TEI)            { b.Note("down") }
func (b *bench) InUse(lapd.TEI) bool          { return b.inUse }

func (b *bench) Established(_ lapd.TEI, afterLoss bool) {
	b.Note("%s", map[bool]string{false: "up", true: "reset"}[afterLoss])
}

// play runs a transcript whose stimuli are a frame received (>), a message to send, or being busy.
func (b *bench) play(t *testing.T, script string) {
	t.Helper()
	b.Play(t, script, func(verb, operand string) {
		switch verb {
		case ">":
			b.Receive(testkit.Hex(operand))
		case "send":
			b.Send(0, testkit.Hex(operand))
		default:
			b.SetBusy(operand == "on")
		}
	})
}

// The entity is the network side, so its commands start 02 01 and its responses 00 01.
const broughtUp = `
	> 00 01 7f: < 00 01 73, up`

func TestPointToPoint(t *testing.T) {
	for name, script := range map[string]string{
		"establishment on demand": `
			send aa: < 02 01 7f
			> 02 01 73: up, < 02 01 00 00 aa
			> 00 01 00 02 bb: got bb, < 00 01 01 02
			wait 9s:`,
		"no answer to SABME": `
			send aa: < 02 01 7f
			wait 4s: < 02 01 7f, < 02 01 7f, < 02 01 7f, down`,
		"SABME refused": `
			send aa: < 02 01 7f
			> 02 01 1f: down`,
		"colliding SABMEs": `
			send aa: < 02 01 7f
			> 00 01 7f: < 00 01 73
			> 02 01 73: up, < 02 01 00 00 aa`,
		"the window": broughtUp + `
			send a0: < 02 01 00 00 a0
			send a1: < 02 01 02 00 a1
			send a2:
			> 02 01 01 02: < 02 01 04 00 a2`,
		"T200 polls, and the frame is sent again": broughtUp + `
			send aa: < 02 01 00 00 aa
			wait 1s: < 02 01 01 01
			> 02 01 01 01: < 02 01 00 00 aa`,
		"N200 polls, then re-establishment": broughtUp + `
			send aa: < 02 01 00 00 aa
			wait 4s: < 02 01 01 01, < 02 01 01 01, < 02 01 01 01, < 02 01 7f
			> 02 01 73: reset`,
		"T203": broughtUp + `
			wait 10s: < 02 01 01 01
			> 02 01 01 01:
			wait 10s: < 02 01 01 01`,
		"one REJ for a gap": broughtUp + `
			> 00 01 02 00 b1: < 00 01 09 00
			> 00 01 04 00 b2:
			> 00 01 00 00 b0: got b0, < 00 01 01 02`,
		"REJ received": broughtUp + `
			send a0: < 02 01 00 00 a0
			send a1: < 02 01 02 00 a1
			> 02 01 09 02: < 02 01 02 00 a1`,
		"the peer is busy": broughtUp + `
			> 02 01 05 00:
			send aa:
			wait 1s: < 02 01 01 01
			> 02 01 05 01:
			> 02 01 01 00: < 02 01 00 00 aa`,
		"busy itself": broughtUp + `
			busy on: < 00 01 05 00
			> 00 01 00 00 bb: < 00 01 05 00
			busy off: < 00 01 01 00
			> 00 01 00 00 bb: got bb, < 00 01 01 02`,
		"a poll is answered":   broughtUp + "\n> 00 01 01 01: < 00 01 01 01",
		"an impossible N(R)":   broughtUp + "\n> 02 01 01 0a: < 02 01 7f",
		"an undefined control": broughtUp + "\n> 00 01 0d 00: < 02 01 7f",
		"FRMR":                 broughtUp + "\n> 02 01 87: < 02 01 7f",
		"the peer resets":      broughtUp + "\n> 00 01 7f: < 00 01 73, reset",
		"DISC":                 broughtUp + "\n> 00 01 53: < 00 01 73, down\n> 00 01 53: < 00 01 1f",
		"not for this link":    broughtUp + "\n> 00 03 00 00 bb:\n> 40 01 00 00 bb:\n> 00:",
	} {
		t.Run(name, func(t *testing.T) {
			b := newBench(lapd.Config{NetworkSide: true, Window: 2})
			b.inUse = true
			b.play(t, script)
		})
	}
}

func TestTEIAtATerminal(t *testing.T) {
	const request = "< fc ff 03 0f 1234 01 ff"
	newBench(lapd.Config{Bus: true, Window: 1}).play(t, `
		> 02 ff 03 cc: got cc
		send aa: `+request+`
		> fe ff 03 0f 9999 02 81:                      # for another terminal
		> fe ff 03 0f 1234 02 83: < 00 83 7f
		> 00 83 73: up, < 00 83 00 00 aa
		> 00 83 01 02:
		> fe ff 03 0f 0000 04 ff: < fc ff 03 0f 1234 05 83   # identity check
		> fe ff 03 0f 0000 06 83: down                 # removed
		send aa: `+request+`
		wait 6s: `+request+`, `+request+`, down`)
}

func TestTEIAtTheNetwork(t *testing.T) {
	const check, remove = "< fe ff 03 0f 0000 04 81", "< fe ff 03 0f 0000 06 81"
	newBench(lapd.Config{NetworkSide: true, Bus: true, Window: 1}).play(t, `
		> fc ff 03 0f 1111 01 ff: < fe ff 03 0f 1111 02 81
		> fc ff 03 0f 2222 01 ff: < fe ff 03 0f 2222 02 83
		> 00 81 7f: < 00 81 73, up
		> 00 91 7f: < fe ff 03 0f 0000 06 91           # never assigned
		> 02 81 73: `+check+`                          # an unasked UA: two terminals?
		> fc ff 03 0f aaaa 05 81:
		> fc ff 03 0f bbbb 05 81:
		wait 2s: `+check+`, `+remove+`, `+remove+`, down
		> fc ff 03 0f 3333 01 ff: < fe ff 03 0f 3333 02 81`)
}

func TestSequenceNumbersWrap(t *testing.T) {
	b := newBench(lapd.Config{NetworkSide: true, Window: 7})
	b.play(t, broughtUp)
	for i := range 300 {
		now, next := i%128<<1, (i+1)%128<<1
		b.play(t, fmt.Sprintf("send aa: < 02 01 %02x %02[1]x aa\n> 00 01 %02[1]x %02x bb: got bb, < 00 01 01 %02[2]x", now, next))
	}
}

func FuzzReceive(f *testing.F) {
	f.Add(testkit.Hex("03 00017f 05 00010000bb 08 fcff030f111101ff"), uint8(0))
	f.Fuzz(func(t *testing.T, script []byte, mode uint8) {
		b := newBench(lapd.Config{NetworkSide: mode&1 == 0, Bus: mode&2 != 0, Window: 2})
		for len(script) > 0 {
			frame := script[1:min(len(script), 1+int(script[0]&15))]
			if script[0]&16 != 0 {
				b.Send(0, []byte{1})
			}
			if script[0]&32 != 0 {
				b.Player.Queue.Fire(time.Hour)
			}
			var decoded lapd.Frame
			if decoded.Decode(frame) == nil && !slices.Equal(decoded.Append(nil), frame) {
				t.Fatalf("%x is written back as %x", frame, decoded.Append(nil))
			}
			b.Receive(frame)
			script = script[1+len(frame):]
		}
		for fired := 0; b.Player.Queue.Fire(100 * time.Hour); fired++ {
			if fired > 1000 {
				t.Fatal("the entity never comes to rest")
			}
		}
	})
}

func TestFCS(t *testing.T) {
	// 0x906e is the check value of CRC-16/X-25.
	if got := lapd.AppendFCS([]byte("123456789")); !slices.Equal(got[9:], []byte{0x6e, 0x90}) {
		t.Errorf("the FCS is % x", got[9:])
	}
}

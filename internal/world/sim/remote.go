package sim

import "pinx/internal/signalling/lapd"

// maxInFlight bounds what a flood can pile up on an interface that has a delay.
const maxInFlight = 1 << 14

// Inject takes a frame from the cable's remote side.
func (c *Cable) Inject(octets []byte) {
	var frame lapd.Frame
	if frame.Decode(octets) != nil || c.lane.count >= maxInFlight {
		return
	}
	if frame.HasMessage() {
		c.world.Messages++
	}
	f := c.lane.vacancy()
	f.octets = append(f.octets[:0], octets...)
	c.remote.launch(f)
}

// Establish brings up the data link to the remote side, unless it is up. On a bus that waits for a call.
func (c *Cable) Establish() {
	link := c.remote.hearers[0].link
	if bare, ok := link.(*bareLink); ok {
		bare.connect()
	} else if !c.Port.Bus {
		link.Establish(0)
	}
}

// RemoveTEIs takes back the TEIs that the terminals of a remote bus may have from another exchange, or an earlier run.
func (c *Cable) RemoveTEIs() {
	if entity, ok := c.remote.hearers[0].link.(*lapd.Entity); ok {
		entity.RemoveTEIs()
	}
}

// IsUp reports whether the data link to the remote side is up, or on a bus, need not be.
func (c *Cable) IsUp() bool { return c.Port.Bus || c.remote.hearers[0].link.IsUp() }

// Disconnect says that the remote side has gone.
func (c *Cable) Disconnect() {
	for _, s := range c.remote.hearers {
		s.link.Disconnect()
	}
}

// elsewhere is the data link of a side that is not in this process: it only passes frames on.
type elsewhere func(frame []byte)

func (e elsewhere) Receive(frame []byte) { e(frame) }
func (elsewhere) Send(lapd.TEI, []byte)  {}
func (elsewhere) Establish(lapd.TEI)     {}
func (elsewhere) IsUp() bool             { return false }
func (elsewhere) Disconnect()            {}
func (elsewhere) SetBusy(bool)           {}

// A bareLink stands in for LAPD where the transport is reliable. It puts each
// message in a UI frame, which never leaves the process but gives captures one form.
type bareLink struct {
	wire        lapd.Wire
	upper       lapd.Upper
	networkSide bool
	up          bool
}

func (b *bareLink) Send(_ lapd.TEI, message []byte) {
	b.wire.Transmit(&lapd.Frame{Kind: lapd.UI, CR: b.networkSide, Info: message})
}

func (b *bareLink) Receive(octets []byte) {
	var frame lapd.Frame
	if frame.Decode(octets) == nil {
		b.upper.Message(0, frame.Info)
	}
}

// Establish is for call control, which cannot make a peer connect.
func (b *bareLink) Establish(lapd.TEI) {}

func (b *bareLink) connect() {
	if !b.up {
		b.up = true
		b.upper.Established(0, true)
	}
}

func (b *bareLink) Disconnect() {
	b.up = false
	b.upper.Released(0)
}

func (b *bareLink) IsUp() bool   { return b.up }
func (b *bareLink) SetBusy(bool) {}

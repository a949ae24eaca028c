package ie

// TransferCapability is the kind of information that a bearer carries.
type TransferCapability uint8

// The usual capabilities.
const (
	Speech              TransferCapability = 0x00
	UnrestrictedDigital TransferCapability = 0x08
	Audio               TransferCapability = 0x10
)

func (c TransferCapability) String() string {
	return nameOf(c, "capability", map[TransferCapability]string{
		Speech: "speech", UnrestrictedDigital: "unrestricted digital", 0x09: "restricted digital",
		Audio: "3.1 kHz audio", 0x11: "digital with tones", 0x18: "video",
	})
}

// TransferRate is the transfer mode and rate: octet 4 without its top bit.
type TransferRate uint8

// Circuit64k is the rate of one B-channel.
const Circuit64k TransferRate = 0x10

const multirate TransferRate = 0x18

func (r TransferRate) String() string {
	return nameOf(r, "rate", map[TransferRate]string{
		Circuit64k: "64 kbit/s", 0x11: "2 x 64 kbit/s", 0x13: "384 kbit/s", 0x15: "1536 kbit/s",
		0x17: "1920 kbit/s", multirate: "multirate", 0x40: "packet mode",
	})
}

// Layer1 is the user information layer 1 protocol. 0 means that none is stated.
type Layer1 uint8

// The two voice codings.
const (
	MuLaw Layer1 = 2
	ALaw  Layer1 = 3
)

func (l Layer1) String() string {
	return nameOf(l, "protocol", map[Layer1]string{0: "none", 1: "V.110", MuLaw: "G.711 mu-law", ALaw: "G.711 A-law", 5: "H.221", 8: "V.120"})
}

// Bearer is the contents of the Bearer capability element (Q.931 4.5.5).
type Bearer struct {
	Coding     Coding
	Capability TransferCapability
	Rate       TransferRate
	Multiplier uint8 // B-channels, if the rate is multirate
	Layer1     Layer1
	// Rest is what follows as coded: layers 2 and 3, and layer 1 too if it has
	// parameters. It shares memory with the decoded contents.
	Rest []byte
}

const (
	layerMask = 0x60
	layer1ID  = 0x20
)

// Decode reads the contents of a Bearer capability.
func (c *Bearer) Decode(contents []byte) error {
	*c = Bearer{}
	capability, rest, err := group(contents)
	if err != nil {
		return err
	}
	rate, rest, err := group(rest)
	if err != nil {
		return err
	}
	c.Coding, c.Capability, c.Rate = Coding(capability[0]>>5&3), TransferCapability(capability[0]&0x1f), TransferRate(rate[0]&^extension)
	if c.Rate == multirate {
		if len(rest) == 0 {
			return errShort
		}
		c.Multiplier, rest = rest[0]&^extension, rest[1:]
	}
	if startsWithLayer1(rest) {
		c.Layer1 = Layer1(rest[0] & 0x1f)
		if rest[0]&extension != 0 && c.Layer1 != 0 && !startsWithLayer1(rest[1:]) {
			rest = rest[1:]
		}
	}
	if len(rest) > 0 {
		c.Rest = rest
	}
	return nil
}

// Append implements [Value].
func (c Bearer) Append(b []byte) []byte {
	b = append(b, extension|byte(c.Coding&3)<<5|byte(c.Capability&0x1f), extension|byte(c.Rate))
	if c.Rate == multirate {
		b = append(b, extension|c.Multiplier)
	}
	if c.Layer1 != 0 && !startsWithLayer1(c.Rest) {
		b = append(b, extension|layer1ID|byte(c.Layer1&0x1f))
	}
	return append(b, c.Rest...)
}

func startsWithLayer1(octets []byte) bool { return len(octets) > 0 && octets[0]&layerMask == layer1ID }

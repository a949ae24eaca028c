package ie

import "slices"

// ChannelNumber is a B-channel: 1 or 2 at the basic rate, a timeslot at the primary rate.
type ChannelNumber uint8

// Channel is the contents of the Channel identification element (Q.931 4.5.13).
// With neither Any nor Numbers it says "no channel".
type Channel struct {
	Primary   bool // any interface but the basic rate
	Exclusive bool // no other channel will do
	DChannel  bool
	Any       bool
	Numbers   []ChannelNumber
	Interface []byte // octet 3.1 as coded, if the interface is named; shares memory with the decoded contents
}

const (
	interfaceNamed = 0x40
	primaryRate    = 0x20
	exclusive      = 0x08
	dChannel       = 0x04

	selectionMask   = 0x03
	selectIndicated = 0x01
	selectAny       = 0x03

	bChannelUnits = 0x03
	slotMap       = 0x10
)

// Decode reads the contents of a Channel identification. It reuses the memory of c.Numbers.
func (c *Channel) Decode(contents []byte) (err error) {
	*c = Channel{Numbers: c.Numbers[:0]}
	if len(contents) == 0 {
		return errShort
	}
	flags, rest := contents[0], contents[1:]
	c.Primary, c.Exclusive, c.DChannel = flags&primaryRate != 0, flags&exclusive != 0, flags&dChannel != 0
	if flags&interfaceNamed != 0 {
		if c.Interface, rest, err = group(rest); err != nil {
			return err
		}
	}
	switch selection := flags & selectionMask; {
	case selection == selectAny:
		c.Any = true
	case selection == 0:
	case !c.Primary:
		c.Numbers = append(c.Numbers, ChannelNumber(selection))
	case len(rest) < 2:
		return errShort
	case rest[0]&slotMap != 0:
		c.decodeMap(rest[1:])
	default:
		for _, octet := range rest[1:] {
			c.Numbers = append(c.Numbers, ChannelNumber(octet&^extension))
		}
	}
	return nil
}

// decodeMap reads a slot map, whose last bit is the lowest slot: 0 on an E1, 1 on a T1.
func (c *Channel) decodeMap(slots []byte) {
	const t1Octets, mostOctets = 3, 16
	var slot ChannelNumber
	if len(slots) == t1Octets {
		slot = 1
	}
	for _, octet := range slices.Backward(slots[max(0, len(slots)-mostOctets):]) {
		for place := range 8 {
			if octet>>place&1 != 0 {
				c.Numbers = append(c.Numbers, slot)
			}
			slot++
		}
	}
}

// Append implements [Value]. Channels are always written by number, not as a map.
func (c Channel) Append(b []byte) []byte {
	flags := extension | bit(len(c.Interface) > 0, interfaceNamed) | bit(c.Primary, primaryRate) |
		bit(c.Exclusive, exclusive) | bit(c.DChannel, dChannel)
	switch {
	case c.Any || len(c.Numbers) == 0:
		return append(append(b, flags|bit(c.Any, selectAny)), c.Interface...)
	case !c.Primary:
		return append(append(b, flags|byte(c.Numbers[0])&selectionMask), c.Interface...)
	}
	b = append(append(append(b, flags|selectIndicated), c.Interface...), extension|bChannelUnits)
	for _, number := range c.Numbers {
		b = append(b, byte(number)&^extension)
	}
	b[len(b)-1] |= extension
	return b
}

package exchange

import (
	"pinx/ie"
	"pinx/internal/network/model"
	"pinx/internal/signalling/call"
	"pinx/numbering"
)

const originalCalledID ie.ID = 0x73

// relay returns those of a message's elements that go on from one port to another.
// Between two Q links that is all of them. The result is valid until the next relay.
func (x *Exchange) relay(from, to model.Port, carried call.Carried) call.Carried {
	if len(carried) == 0 || from.Point == model.Q && to.Point == model.Q {
		return carried
	}
	x.relayed = x.relayed[:0]
	for _, e := range carried {
		passes := e.ID.Codeset() == 0
		switch e.ID {
		case ie.FacilityID:
			// An operation's number means one thing in QSIG and another in DSS1, and a public exchange acts on it itself.
			passes = from.Point != model.Q && to.Point != model.Q && to.Node.Kind == model.PINX
		case ie.RedirectingNumberID, ie.RedirectionNumberID, originalCalledID:
			e.Contents, passes = relayNumber(to, e.Contents)
		default:
		}
		if passes {
			x.relayed = append(x.relayed, e)
		}
	}
	return x.relayed
}

// relayNumber keeps a private number from the public network, and restricted digits from a user.
func relayNumber(to model.Port, contents []byte) (relayed []byte, passes bool) {
	var n ie.Number
	if n.Decode(contents) != nil || to.Point == model.T && n.Number.NPI == numbering.Private {
		return nil, false
	}
	if n.Presentation == numbering.Restricted && to.Point != model.Q && to.NetworkSide {
		n.Number = numbering.Number{}
		return n.Append(nil), true
	}
	return contents, true
}

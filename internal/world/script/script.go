// Package script turns a call as it is written into what its caller will do.
package script

import (
	"cmp"
	"fmt"
	"time"

	"pinx/internal/network/model"
	"pinx/internal/signalling/call"
	"pinx/internal/world/exchange"
	"pinx/internal/world/live"
	"pinx/numbering"
	"pinx/topology"
)

// UsualHold is how long an answered call lasts, unless it says otherwise.
const UsualHold = time.Second

// Call is a call that is ready to be placed.
type Call struct {
	User   model.User
	Intent exchange.Intent
}

// Prepare checks that a call can be placed in a session.
func Prepare(session *live.Session, c *topology.Call) (*Call, error) {
	user, err := session.Network.FindUser(c.From)
	if err != nil {
		return nil, err
	}
	if !session.CanCallFrom(user.Port) {
		return nil, fmt.Errorf("the terminal on %s is not in this process, so no call can be placed from it here", user.Port)
	}
	if user.Port.Node.Kind == model.MSSC && c.Overlap {
		return nil, fmt.Errorf("%s is a ship, which sends its number whole; leave out overlap", user.Port)
	}
	calling := call.Identification{Identity: numbering.Identity{Number: c.Calling}, Subaddress: c.CallingSubaddress}
	if c.Restrict {
		calling.Presentation = numbering.Restricted
	}
	prepared := &Call{user, exchange.Intent{
		Numbers: call.Numbers{Called: c.Dial, CalledSubaddress: c.Subaddress, Calling: calling},
		Overlap: c.Overlap, Hold: cmp.Or(c.Hold, UsualHold), GiveUp: c.GiveUp,
	}}
	prepared.Intent.From(user.Terminal)
	return prepared, c.Validate()
}

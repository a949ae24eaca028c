package live

import (
	"cmp"
	"fmt"
	"time"

	"pinx/internal/network/model"
	"pinx/internal/signalling/call"
	"pinx/internal/world/exchange"
	"pinx/numbering"
	"pinx/topology"
)

// UsualHold is how long an answered call lasts, unless it says otherwise.
const UsualHold = time.Second

// PreparedCall is a call that is ready to be placed.
type PreparedCall struct {
	User   model.User
	Intent exchange.Intent
}

// Prepare checks that a call can be placed in the session, and says what its caller will do.
func (s *Session) Prepare(c *topology.Call) (*PreparedCall, error) {
	user, err := s.Network.FindUser(c.From)
	if err != nil {
		return nil, err
	}
	if !s.CanCallFrom(user.Port) {
		return nil, fmt.Errorf("the terminal on %s is not in this process, so no call can be placed from it here", user.Port)
	}
	if user.Port.Node.Kind == model.MSSC && c.Overlap {
		return nil, fmt.Errorf("%s is a ship, which sends its number whole; leave out overlap", user.Port)
	}
	calling := call.Identification{Identity: numbering.Identity{Number: c.Calling}, Subaddress: c.CallingSubaddress}
	if c.Restrict {
		calling.Presentation = numbering.Restricted
	}
	prepared := &PreparedCall{user, exchange.Intent{
		Numbers: call.Numbers{Called: c.Dial, CalledSubaddress: c.Subaddress, Calling: calling},
		Bearer:  c.Bearer, Overlap: c.Overlap, Hold: cmp.Or(c.Hold, UsualHold), GiveUp: c.GiveUp,
	}}
	prepared.Intent.From(user.Terminal)
	return prepared, c.Validate()
}

package exchange

import (
	"pinx/ie"
	"pinx/internal/network/model"
	"pinx/internal/signalling/supplementary"
)

// join transfers a call that a user has answered, to whomever that user has called since.
// The second connection takes over the caller of the first. With no such call, nothing happens.
func (c *connection) join() {
	var second *connection
	for _, other := range c.connections {
		ready := other.caller != nil && other.In == c.out && other != c && (other.alerted || other.answered) && other.ringing == nil
		if ready && (second == nil || other.serial > second.serial) {
			second = other
		}
	}
	if second == nil || !c.answered {
		return
	}
	done := c.ownCause(ie.NormalClearing)
	c.callee.Clear(done, nil)
	second.caller.Clear(done, nil)
	second.Passage, second.caller, second.joined = second.Joined(c.network, &c.Passage), c.caller, true
	second.caller.Attach((*fromCaller)(second))
	c.close()
	second.introduce()
}

// introduce tells each of the two users who are left who the other is.
func (c *connection) introduce() {
	c.noteCalled()
	why := c.reasons()
	news := supplementary.News{Transfer: c.retell(supplementary.Transfer{Alerting: !c.answered}, c.called, model.Connected, why)}
	c.explain(why)
	c.caller.Convey(c.say(c.In, nil, &news))

	why = c.reasons()
	news.Transfer = c.retell(supplementary.Transfer{}, c.Caller(c.network), model.Calling, why)
	c.explainOnward(why)
	c.callee.Convey(c.say(c.out, nil, &news))
}

package sim

import (
	"hash/fnv"
	"math/rand/v2"

	"pinx/ie"
	"pinx/internal/call"
	"pinx/internal/callctl"
	"pinx/internal/exchange"
	"pinx/internal/lapd"
	"pinx/internal/model"
	"pinx/internal/timer"
)

// The windows of Q.921 5.9.5.
const (
	basicWindow   = 1
	primaryWindow = 7
)

// Cable is one interface, with the stations on it.
type Cable struct {
	Port    model.Port // its network side
	world   *World
	network *station
	users   []*station
	lane    *lane
	random  *rand.Rand
}

// A station is the data link and call control at one end of a cable.
type station struct {
	*Cable
	link     *lapd.Entity
	stack    *callctl.Stack
	terminal *model.Terminal
	hearers  []*station
}

func (w *World) lay(p model.Port) *Cable {
	c := &Cable{Port: p, world: w, lane: w.lane(p.Faults.Delay)}
	if p.Bus || p.Faults.Loss > 0 {
		// Each interface has its own stream, so that a change to one leaves the losses of the others alone.
		name := fnv.New64a()
		_, _ = name.Write([]byte(p.String()))
		c.random = rand.New(rand.NewPCG(w.Seed, name.Sum64()))
	}
	c.network = c.attach(true, &p.Timers, locationOf(p.Node), w.exchange(p.Node).Receiver(p))
	if p.Access == nil {
		far := model.Port{End: p.Far}
		c.users = append(c.users, c.attach(false, &far.Timers, locationOf(far.Node), w.exchange(far.Node).Receiver(far)))
	} else {
		for _, t := range p.Access.Terminals {
			s := c.attach(false, &p.Access.TerminalTimers, ie.AtUser, exchange.NewTerminal(t, &w.Queue))
			s.terminal, c.users = t, append(c.users, s)
		}
	}
	c.network.hearers = c.users
	for _, s := range c.users {
		s.hearers = []*station{c.network}
	}
	c.scheduleFaults()
	w.laid = append(w.laid, c)
	return c
}

func locationOf(node *model.Node) ie.Location {
	if node.Kind == model.PINX {
		return ie.AtPrivateNetwork
	}
	return ie.AtPublicNetwork
}

func (c *Cable) attach(networkSide bool, timers *timer.Values, location ie.Location, receiver call.Receiver) *station {
	p, w, window := c.Port, c.world, primaryWindow
	if p.Basic {
		window = basicWindow
	}
	s := &station{Cable: c}
	s.stack = callctl.New(callctl.Config{
		NetworkSide: networkSide, QSIG: p.Point == model.Q, Access: p.Point == model.S, Basic: p.Basic, Bus: p.Bus,
		Channels: p.Channels, Location: location, Timers: timers, Queue: &w.Queue,
	}, receiver, &w.workspace)
	s.link = lapd.New(lapd.Config{NetworkSide: networkSide, Bus: p.Bus, Window: window, Timers: timers, Queue: &w.Queue, Random: c.random}, s, s.stack)
	s.stack.Bind(s.link)
	return s
}

func (c *Cable) stations() []*station { return append([]*station{c.network}, c.users...) }

// PeakChannels returns the most channels that have been in use at once.
func (c *Cable) PeakChannels() int { return c.network.stack.PeakChannels() }

func (c *Cable) scheduleFaults() {
	queue, faults := &c.world.Queue, &c.Port.Faults
	for _, at := range faults.Restarts {
		if at >= queue.Now() {
			queue.After(at-queue.Now(), c.network.stack.Restart)
		}
	}
	for _, stall := range faults.Stalls {
		if stall.Until > queue.Now() {
			queue.After(max(0, stall.From-queue.Now()), func() { c.network.link.SetBusy(true) })
			queue.After(stall.Until-queue.Now(), func() { c.network.link.SetBusy(false) })
		}
	}
}

// Transmit implements [lapd.Wire].
func (s *station) Transmit(frame *lapd.Frame) {
	w, faults, now := s.world, &s.Port.Faults, s.world.Queue.Now()
	f := s.lane.vacancy()
	f.arrival, f.from, f.octets = now+s.lane.delay, s, frame.Append(f.octets[:0])
	if frame.HasMessage() {
		w.Messages++
	}
	lost := faults.Loss > 0 && s.random.Float64() < faults.Loss || len(faults.Cuts) > 0 && faults.IsCut(now)
	if !lost {
		s.lane.count++
	}
	if w.Tap != nil {
		w.tapped = Frame{At: now, Port: s.Port, FromNetwork: s == s.network, Terminal: s.terminal, Lost: lost, Octets: f.octets}
		w.Tap(&w.tapped)
	}
}

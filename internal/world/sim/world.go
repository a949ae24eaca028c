// Package sim assembles a network's exchanges, terminals and protocol stacks, and
// drives them. Its time is virtual: it jumps from one frame or deadline to the
// next. One network and one seed always give the same frames at the same times.
package sim

import (
	"time"

	"pinx/ie"
	"pinx/internal/network/model"
	"pinx/internal/signalling/call"
	"pinx/internal/signalling/callctl"
	"pinx/internal/signalling/r2"
	"pinx/internal/signalling/timer"
	"pinx/internal/world/exchange"
	"pinx/internal/world/satellite"
)

// Frame is a frame as it is put on an interface.
type Frame struct {
	At                   time.Duration
	Port                 model.Port // the interface, by its network side
	FromNetwork          bool
	Terminal             *model.Terminal // that sent it, if one did
	Lost                 bool
	FromRemote, ToRemote bool         // the sender or the receiver is in another process
	Signal               *call.Signal // if it is of R2 or the satellite, and no LAPD frame
	Octets               []byte       // valid only during the call that it is passed to
}

// Options say who watches a world, and who stands in for parts of it.
type Options struct {
	Seed     uint64
	Tap      func(*Frame)
	Observer exchange.Observer
	NoFaults bool         // the topology's faults are left out
	Cut      []model.Port // interfaces that carry nothing, by their network sides
	// Occupant says who is at a side of an interface. If it is nil, all are emulated.
	Occupant func(Side) Occupant
}

// World is a network at work. Its parts are made when a call first needs them,
// so a large network costs only what is used of it. It is for one goroutine.
type World struct {
	Options
	Network  *model.Network
	Queue    timer.Queue
	Messages uint64 // Q.931 messages sent so far

	exchanges []*exchange.Exchange // by node
	cables    []*Cable             // by the index of the network side's end
	members   map[model.Port]*Cable
	trunks    map[*model.End]*r2.Trunk
	centres   map[*model.Node]*satellite.Centre
	laid      []*Cable
	lanes     []*lane
	workspace callctl.Workspace
	tapped    Frame
}

// New returns a world at time 0, with its faults scheduled.
func New(network *model.Network, options Options) *World {
	w := &World{
		Options:   options,
		Network:   network,
		exchanges: make([]*exchange.Exchange, len(network.Nodes)),
		cables:    make([]*Cable, len(network.Ends)),
		trunks:    map[*model.End]*r2.Trunk{},
		centres:   map[*model.Node]*satellite.Centre{},
		members:   map[model.Port]*Cable{},
	}
	for _, end := range network.Ends {
		if end.NetworkSide && len(end.Faults.Restarts) > 0 {
			w.Cable(model.Port{End: end})
		}
	}
	return w
}

func (w *World) exchange(node *model.Node) *exchange.Exchange {
	if w.exchanges[node.Index] == nil {
		w.exchanges[node.Index] = exchange.New(w.Network, w, &w.Queue, w.Observer)
	}
	return w.exchanges[node.Index]
}

// NetworkSide returns the port at the network side of a port's interface, by which frames name it.
func NetworkSide(p model.Port) model.Port {
	if !p.NetworkSide {
		p.End = p.Far
	}
	return p
}

// Cable returns the interface at a port.
func (w *World) Cable(p model.Port) *Cable {
	p = NetworkSide(p)
	if p.Member > 0 {
		if w.members[p] == nil {
			w.members[p] = w.lay(p)
		}
		return w.members[p]
	}
	if w.cables[p.Index] == nil {
		w.cables[p.Index] = w.lay(p)
	}
	return w.cables[p.Index]
}

// Traffic returns the use of each link and access that has had any, by its network side. A range of accesses counts as one.
func (w *World) Traffic() map[*model.End]call.Traffic {
	all := map[*model.End]call.Traffic{}
	add := func(end *model.End, use call.Traffic) {
		use.Add(all[end])
		all[end] = use
	}
	for _, c := range w.laid {
		for _, s := range c.stations {
			if s.stack != nil {
				add(c.Port.End, s.stack.Traffic())
			}
		}
	}
	for end, trunk := range w.trunks {
		add(end.Link.Ends[0], trunk.Traffic)
	}
	return all
}

// Line implements [exchange.Lines].
func (w *World) Line(p model.Port) call.Line {
	switch {
	case p.Point == model.R2:
		return w.trunkLine(p)
	case p.Node.Kind == model.MSSC:
		return w.centre(p.Node).Ship(p).FromShore()
	default:
		return w.Cable(p).side(p.NetworkSide).line()
	}
}

// Handset returns the line that a user places calls on, and its terminal.
// A bare access uses its first.
func (w *World) Handset(u model.User) (call.Line, *model.Terminal) {
	if u.Port.Node.Kind == model.MSSC {
		return w.centre(u.Port.Node).Ship(u.Port), nil
	}
	users := w.Cable(u.Port).users
	for _, s := range users {
		if s.terminal == u.Terminal {
			return s.line(), s.terminal
		}
	}
	return users[0].line(), users[0].terminal
}

// Terminal returns the emulated terminal that takes a user's calls, or nil.
func (w *World) Terminal(u model.User) *exchange.Terminal {
	for _, s := range w.Cable(u.Port).users {
		if s.terminal == u.Terminal {
			return s.answerer
		}
	}
	return nil
}

// Step delivers the next frame or fires the next timer, if one is due by limit.
func (w *World) Step(limit time.Duration) bool {
	first, arrival := w.nextArrival()
	if first == nil || arrival > limit {
		return w.Queue.Fire(limit)
	}
	if !w.Queue.Fire(arrival - 1) { // a frame that is just in time stops its timer
		w.Queue.Advance(arrival)
		first.deliver()
	}
	return true
}

// Next returns when the next frame or timer is due, if any is.
func (w *World) Next() (time.Duration, bool) {
	first, arrival := w.nextArrival()
	if deadline, ok := w.Queue.Next(arrival); ok {
		return deadline, true
	}
	return arrival, first != nil
}

func (w *World) nextArrival() (first *lane, arrival time.Duration) {
	arrival = model.Forever
	for _, l := range w.lanes {
		if l.count > 0 && l.front().arrival < arrival {
			first, arrival = l, l.front().arrival
		}
	}
	return first, arrival
}

// stacks yields the call control of every emulated station so far.
func (w *World) stacks(yield func(*callctl.Stack) bool) {
	for i := 0; i < len(w.laid); i++ { //nolint:intrange // a visit may lay more
		for _, s := range w.laid[i].stations {
			if s.stack != nil && !yield(s.stack) {
				return
			}
		}
	}
}

// Held returns how many call references and channels are in use, at all ends.
func (w *World) Held() (references, channels int) {
	for stack := range w.stacks {
		references, channels = references+stack.Calls(), channels+stack.BusyChannels()
	}
	for _, trunk := range w.trunks {
		channels += trunk.Busy()
	}
	for _, centre := range w.centres {
		channels += centre.Busy()
	}
	return references, channels
}

// ClearAll starts to clear every call.
func (w *World) ClearAll() {
	for stack := range w.stacks {
		stack.ClearAll(ie.NormalUnspecified)
	}
}

package sim

import "time"

// A lane holds the frames in flight on all interfaces that have the same delay.
// They arrive in the order sent, so a ring will do where a heap would be slow.
type lane struct {
	delay       time.Duration
	flights     []flight // a power of two
	head, count int
}

type flight struct {
	arrival time.Duration
	from    *station
	octets  []byte // keeps its memory from one flight to the next
}

func (w *World) lane(delay time.Duration) *lane {
	for _, l := range w.lanes {
		if l.delay == delay {
			return l
		}
	}
	w.lanes = append(w.lanes, &lane{delay: delay, flights: make([]flight, 8)})
	return w.lanes[len(w.lanes)-1]
}

func (l *lane) at(i int) *flight { return &l.flights[(l.head+i)&(len(l.flights)-1)] }

func (l *lane) front() *flight { return l.at(0) }

// vacancy returns the place behind the last flight. Raising count takes it.
func (l *lane) vacancy() *flight {
	if l.count == len(l.flights) {
		grown := make([]flight, 2*l.count)
		for i := range l.count {
			grown[i] = *l.at(i)
		}
		l.flights, l.head = grown, 0
	}
	return l.at(l.count)
}

// deliver keeps the flight's place until its receivers are done with the octets.
func (l *lane) deliver() {
	f := l.front()
	from, octets := f.from, f.octets
	for _, to := range from.hearers {
		to.link.Receive(octets)
	}
	l.head++
	l.count--
}

// InFlight returns how many frames are on their way.
func (w *World) InFlight() (frames int) {
	for _, l := range w.lanes {
		frames += l.count
	}
	return frames
}

package live

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
	"time"

	"pinx/internal/network/model"
	"pinx/internal/signalling/lapd"
	"pinx/internal/world/sim"
)

const (
	// queueLength bounds the frames that wait in each direction.
	queueLength = 1024
	// stallLimit is how long a peer may leave a frame unread before it is dropped.
	stallLimit = 5 * time.Second
	// flushTime is how long the last frames have to leave when a session closes.
	flushTime = 200 * time.Millisecond
)

// A conn carries whole LAPD frames to and from one peer.
type conn interface {
	read() ([]byte, error)
	write(frame []byte) error
	io.Closer
}

// An arrival is a frame, or with none, the news that a peer has come or gone.
type arrival struct {
	frame     []byte
	connected bool
}

// An endpoint is the socket of one live interface.
type endpoint struct {
	port        model.Port
	networkHere bool
	inbox       chan arrival
	outbox      chan []byte
	wake        chan<- struct{}
	ctx         context.Context // ends when the endpoint closes
	stop        context.CancelFunc
	goroutines  sync.WaitGroup
	drained     chan struct{} // closed once the outbox has been emptied for the last time

	mutex   sync.Mutex
	current conn
	failure error // of the last attempt to connect

	// For the session's goroutine alone.
	cable         *sim.Cable
	connected, up bool
}

func newEndpoint(port model.Port, networkHere bool, wake chan<- struct{}) *endpoint {
	e := &endpoint{port: port, networkHere: networkHere, wake: wake}
	e.inbox, e.outbox = make(chan arrival, queueLength), make(chan []byte, queueLength)
	e.ctx, e.stop = context.WithCancel(context.Background())
	return e
}

func (e *endpoint) listens() bool { return e.port.Socket.NetworkListens == e.networkHere }

func (e *endpoint) String() string {
	if e.listens() {
		return fmt.Sprintf("%s listens on %s", e.port.Name, e.port.Socket)
	}
	return fmt.Sprintf("%s connects to %s", e.port.Name, e.port.Socket)
}

// trouble says in brackets why the link is not up, if that is known.
func (e *endpoint) trouble() string {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	switch {
	case e.connected && e.port.Socket.Transport == model.Unix:
		return " (it is connected, but LAPD does not come up: check fcs, and which end is the network side)"
	case e.failure != nil:
		return fmt.Sprintf(" (%v)", rootCause(e.failure))
	default:
		return ""
	}
}

func rootCause(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return err
}

// send queues a frame for the peer. If the peer is slow or absent, the frame is lost as on a bad line.
func (e *endpoint) send(frame []byte) {
	select {
	case e.outbox <- slices.Clone(frame):
	default:
	}
}

// drain passes some of what has arrived to the cable, and reports whether anything had.
func (e *endpoint) drain() bool {
	waiting := min(len(e.inbox), burst)
	for range waiting {
		switch a := <-e.inbox; {
		case a.frame != nil:
			e.cable.Inject(a.frame)
		case a.connected:
			e.connected = true
			e.cable.Establish()
		default:
			e.connected = false
			e.cable.Disconnect()
		}
	}
	return waiting > 0
}

// deliver waits for room, so a flood is held back in the sender's socket and not here.
func (e *endpoint) deliver(a arrival) {
	select {
	case e.inbox <- a:
	case <-e.ctx.Done():
	}
	select {
	case e.wake <- struct{}{}:
	default:
	}
}

func (e *endpoint) peer() conn {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	return e.current
}

// change replaces the peer if it is still old, and reports whether it was.
func (e *endpoint) change(old, next conn) bool {
	e.mutex.Lock()
	changed := e.current == old
	if changed {
		e.current = next
	}
	e.mutex.Unlock()
	if changed && old != nil {
		_ = old.Close()
		e.deliver(arrival{connected: false})
	}
	if changed && next != nil {
		e.deliver(arrival{connected: true})
	}
	return changed
}

// attend reads from a connection until it ends. A newcomer replaces the present
// peer only once it sends a frame, so that a mere probe of the socket does no harm.
func (e *endpoint) attend(c conn) {
	defer context.AfterFunc(e.ctx, func() { _ = c.Close() })()
	adopted := e.change(nil, c)
	for {
		frame, err := c.read()
		if err != nil {
			break
		}
		if !adopted {
			adopted = e.change(e.peer(), c)
		}
		e.deliver(arrival{frame: frame})
	}
	e.change(c, nil)
	_ = c.Close()
}

func (e *endpoint) writeAll() {
	defer close(e.drained)
	for frame := range e.outbox {
		if c := e.peer(); c != nil && c.write(frame) != nil {
			e.change(c, nil)
		}
	}
}

func (e *endpoint) close() {
	if e.up && e.port.Socket.Transport == model.UDP && !e.port.Bus { // nothing else would tell the peer
		e.send((&lapd.Frame{Kind: lapd.DISC, CR: e.networkHere, PF: true}).Append(nil))
	}
	close(e.outbox)
	if e.drained != nil {
		select {
		case <-e.drained:
		case <-time.After(flushTime):
		}
	}
	e.stop()
	e.goroutines.Wait()
}

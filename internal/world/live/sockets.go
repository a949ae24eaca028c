package live

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"runtime"
	"syscall"
	"time"

	"pinx/internal/network/model"
)

const (
	redialInterval = 100 * time.Millisecond
	// maxConnections bounds those that a listener holds at once: its peer, and newcomers.
	maxConnections = 4
)

func (e *endpoint) network() string {
	if e.port.Socket.Transport == model.Unix {
		return "unixpacket"
	}
	return string(e.port.Socket.Transport)
}

func (e *endpoint) open() (err error) {
	switch transport := e.port.Socket.Transport; {
	case transport == model.Unix && (runtime.GOOS == "windows" || runtime.GOOS == "darwin"):
		return fmt.Errorf("%s has no SOCK_SEQPACKET sockets; use udp: or tcp: here", runtime.GOOS)
	case !e.listens():
		e.goroutines.Go(e.dialForever)
	case transport == model.UDP:
		err = e.listenForDatagrams()
	default:
		err = e.listen()
	}
	if err != nil {
		return rootCause(err)
	}
	e.drained = make(chan struct{})
	e.goroutines.Go(e.writeAll)
	return nil
}

func (e *endpoint) wrap(c net.Conn) conn {
	if e.port.Socket.Transport == model.TCP {
		return newTPKTConn(c, !e.networkHere)
	}
	return &packetConn{Conn: c, fcs: e.port.Socket.FCS, lossy: e.port.Socket.Transport == model.UDP}
}

func (e *endpoint) dialForever() {
	dialler := net.Dialer{Timeout: stallLimit}
	for e.ctx.Err() == nil {
		c, err := dialler.DialContext(e.ctx, e.network(), e.port.Socket.Address)
		e.mutex.Lock()
		e.failure = err
		e.mutex.Unlock()
		if err == nil {
			e.attend(e.wrap(c))
		}
		e.pause()
	}
}

func (e *endpoint) pause() {
	select {
	case <-time.After(redialInterval):
	case <-e.ctx.Done():
	}
}

func (e *endpoint) listen() error {
	if e.port.Socket.Transport == model.Unix {
		removeIfStale(e.port.Socket.Address)
	}
	listener, err := new(net.ListenConfig).Listen(e.ctx, e.network(), e.port.Socket.Address)
	if err != nil {
		return err
	}
	e.goroutines.Go(func() {
		<-e.ctx.Done()
		_ = listener.Close()
	})
	e.goroutines.Go(func() { e.accept(listener) })
	return nil
}

// removeIfStale removes a socket file that nobody listens on. It leaves any other kind of file alone.
func removeIfStale(path string) {
	if info, err := os.Lstat(path); err != nil || info.Mode().Type() != fs.ModeSocket {
		return
	}
	if c, err := net.DialTimeout("unixpacket", path, time.Second); err == nil {
		_ = c.Close()
	} else if errors.Is(err, syscall.ECONNREFUSED) {
		_ = os.Remove(path) // if that fails, listening will, and will say why
	}
}

func (e *endpoint) accept(listener net.Listener) {
	var held []conn
	for e.ctx.Err() == nil {
		accepted, err := listener.Accept()
		if err != nil {
			e.pause()
			continue
		}
		if len(held) == maxConnections { // drop the oldest that is not the peer
			if held[0] == e.peer() {
				held[0], held[1] = held[1], held[0]
			}
			_, held = held[0].Close(), held[1:]
		}
		c := e.wrap(accepted)
		held = append(held, c)
		e.goroutines.Go(func() { e.attend(c) })
	}
}

func (e *endpoint) listenForDatagrams() error {
	socket, err := new(net.ListenConfig).ListenPacket(e.ctx, "udp", e.port.Socket.Address)
	if err != nil {
		return err
	}
	context.AfterFunc(e.ctx, func() { _ = socket.Close() })
	e.goroutines.Go(func() {
		var peer *datagramPeer
		for buffer := make([]byte, maxFrame); e.ctx.Err() == nil; {
			n, from, err := socket.ReadFrom(buffer)
			frame := unframe(buffer[:n], e.port.Socket.FCS)
			if err != nil || frame == nil {
				continue
			}
			if peer == nil || peer.address.String() != from.String() {
				if peer != nil && !opensLink(frame) {
					continue // a stranger takes over only by starting afresh
				}
				peer = &datagramPeer{socket, from, e.port.Socket.FCS}
				e.change(e.peer(), peer)
			}
			e.deliver(arrival{frame: frame})
		}
	})
	return nil
}

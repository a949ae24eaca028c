package topology

import (
	"cmp"
	"fmt"
	"net"
	"strconv"
	"strings"

	"pinx/internal/files/yamlfile"
	"pinx/internal/network/model"
)

// loadSocket reads listen or connect. Either states the part of one side, and the other side does the opposite.
func (l *loader) loadSocket(i *model.Interface, f yamlfile.Fields, statesNetworkSide bool) {
	address, listens := f.Get("listen"), true
	if address.Exists() {
		f.Forbid("does not go with listen", "connect")
	} else if address, listens = f.Get("connect"), false; !address.Exists() {
		f.Forbid("is for a live interface, with listen or connect", "fcs")
		return
	}
	socket, ok := yamlfile.Parsed(address, parseSocket)
	if !ok {
		return
	}
	if first, taken := l.sockets[socket.String()]; taken {
		address.Errorf("%s is taken on line %d; give each interface its own socket", socket, first)
	}
	if socket.Transport == model.TCP {
		f.Forbid("is for LAPD frames, and tcp: carries none", "fcs")
	}
	socket.NetworkListens, socket.FCS = listens == statesNetworkSide, f.Get("fcs").Bool(false)
	i.Socket, l.sockets[socket.String()] = socket, address.Line()
}

func parseSocket(text string) (*model.Socket, error) {
	const longestPath = 107
	scheme, address, _ := strings.Cut(text, ":")
	s := &model.Socket{Transport: model.Transport(strings.ToLower(scheme)), Address: strings.TrimPrefix(address, "//")}
	switch {
	case s.Transport == model.Unix && len(s.Address) > longestPath:
		return nil, fmt.Errorf("a socket's path has at most %d bytes, and this has %d; choose a shorter one", longestPath, len(s.Address))
	case s.Transport == model.Unix && s.Address != "":
		return s, nil
	case s.Transport == model.UDP || s.Transport == model.TCP:
		if !strings.Contains(s.Address, ":") {
			s.Address = ":" + s.Address
		}
		host, port, err := net.SplitHostPort(s.Address)
		if n, badPort := strconv.ParseUint(port, 10, 16); err == nil && badPort == nil && n > 0 {
			s.Address = net.JoinHostPort(cmp.Or(host, "127.0.0.1"), port) // never every interface by default
			return s, nil
		}
	}
	return nil, fmt.Errorf("%.60q is not a socket; write unix:PATH, udp:HOST:PORT or tcp:HOST:PORT", text)
}

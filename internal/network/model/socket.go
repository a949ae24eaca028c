package model

// Transport is a way to carry an interface out of the process.
type Transport string

// The transports.
const (
	Unix  Transport = "unix"  // LAPD frames on SOCK_SEQPACKET
	UDP   Transport = "udp"   // LAPD frames in datagrams
	TCP   Transport = "tcp"   // Q.931 messages in TPKT
	L1oIP Transport = "l1oip" // mISDN's layer 1 over UDP
	DAHDI Transport = "dahdi"
	MISDN Transport = "misdn"
	E1d   Transport = "e1d"
)

// IsAdapter reports whether the transport is a port of this machine, which either side opens alike.
func (t Transport) IsAdapter() bool { return t == DAHDI || t == MISDN || t == E1d }

// IsDatagram reports whether the transport is over UDP.
func (t Transport) IsDatagram() bool { return t == UDP || t == L1oIP }

// Socket is where a live interface meets its peer.
type Socket struct {
	Transport      Transport
	Address        string
	NetworkListens bool // the network side listens and the user side connects, or else the reverse
	FCS            bool // two more octets end each frame

	// The parts of an adapter's address.
	Unit    int    // a DAHDI channel, an mISDN device, or an interface of osmo-e1d
	Line    int    // of that interface
	Control string // the socket of osmo-e1d, if it is not the usual one
}

func (s *Socket) String() string { return string(s.Transport) + ":" + s.Address }

package model

// Transport is a way to carry an interface between processes.
type Transport string

// The transports.
const (
	Unix Transport = "unix" // LAPD frames on SOCK_SEQPACKET
	UDP  Transport = "udp"  // LAPD frames in datagrams
	TCP  Transport = "tcp"  // Q.931 messages in TPKT
)

// Socket is where a live interface meets its peer.
type Socket struct {
	Transport      Transport
	Address        string
	NetworkListens bool // the network side listens and the user side connects, or else the reverse
	FCS            bool // two more octets end each frame
}

func (s *Socket) String() string { return string(s.Transport) + ":" + s.Address }

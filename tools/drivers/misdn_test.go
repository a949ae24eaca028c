//go:build drivers

package drivers

import (
	"fmt"
	"testing"

	"pinx/internal/testkit/peer"
)

// The protocols of an mISDN socket.
const (
	teOnS0 = iota + 1
	ntOnS0
	teOnE1
	ntOnE1
)

func TestMISDN(t *testing.T) {
	device := func(n int) string { return fmt.Sprint("connect: misdn:", n) }
	t.Run("mistakes", func(t *testing.T) {
		loadMISDN(t)
		isExplained(t, link(true, device(20)), "has no device 20")
		isExplained(t, link(true, device(s0Pair)), "for a basic-rate port, write `channels: 2`")
		isExplained(t, link(true, device(lonely)), "no layer 1")
		isExplained(t, link(true, device(e1Pair)), "SABME is unanswered; layer 1 is up")
		startLibpri(t, "-q -n", "misdn", e1Pair+1, ntOnE1)
		isExplained(t, link(true, device(e1Pair)), "both ends are set as the network side")
		isExplained(t, link(true, device(e1Pair+1)), "another program sends on this mISDN device")
		peer.Start(t, "pinx", "serve", link(false, device(e1Pair))).Await("opens")
		isExplained(t, link(false, device(e1Pair)), "is in use")
	})
	t.Run("E1 as NT", func(t *testing.T) {
		loadMISDN(t)
		callsBothWays(t, link(true, device(e1Pair)), startLibpri(t, "-q", "misdn", e1Pair+1, teOnE1))
	})
	t.Run("E1 as TE", func(t *testing.T) {
		loadMISDN(t)
		callsBothWays(t, link(false, device(e1Pair)), startLibpri(t, "-q -n", "misdn", e1Pair+1, ntOnE1))
	})
	t.Run("S0 as the NT of a bus", func(t *testing.T) {
		loadMISDN(t)
		callsBothWays(t, bus(true, device(s0Pair)), startLibpri(t, "-b", "misdn", s0Pair+1, teOnS0))
	})
	for name, networkSide := range map[string]bool{"NT": true, "TE": false} {
		t.Run("a Q link on S0 as "+name, func(t *testing.T) {
			loadMISDN(t)
			topology := link(networkSide, "channels: 2, "+device(s0Pair))
			peer.Start(t, "pinx", "serve", link(networkSide, "channels: 2, "+device(s0Pair+1)), "--node", "there")
			isAnswered(t, topology)
		})
	}
}

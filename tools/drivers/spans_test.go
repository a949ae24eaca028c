//go:build drivers

package drivers

import (
	"fmt"
	"os"
	"syscall"
	"testing"
)

// This comes last, since spans with no clock run as fast as they can, and slow all else.
func TestDAHDI(t *testing.T) {
	channel := func(n int) string { return link(true, fmt.Sprint("connect: dahdi:", n)) }
	loadDAHDI(t)
	t.Run("mistakes", func(t *testing.T) {
		isExplained(t, channel(99), "has no channel 99")
		isExplained(t, channel(1), "is not a D channel")
		isExplained(t, channel(20), "is not configured")
		isExplained(t, channel(16), "SABME is unanswered; layer 1 is up")
		readable := channel(16)
		_ = os.Chmod(readable, 0o644)
		out, _ := call(t, &syscall.Credential{Uid: 1000, Gid: 1000}, readable)
		contains(t, out, "this user may not open /dev/dahdi/channel")
		startLibpri(t, "-q -n", "dahdi", 47)
		isExplained(t, channel(47), "is in use")
		isExplained(t, channel(16), "both ends are set as the network side")
	})
	t.Run("as the user side", func(t *testing.T) {
		callsBothWays(t, link(false, "connect: dahdi:16"), startLibpri(t, "-q -n", "dahdi", 47))
	})
	t.Run("as the network side, and through an alarm", func(t *testing.T) {
		libpri := startLibpri(t, "-q", "dahdi", 47)
		server := callsBothWays(t, channel(16), libpri)
		shell(t, "ip link set veth1 down")
		contains(t, server.Await("link down"), "no layer 1: red alarm")
		shell(t, "ip link set veth1 up")
		server.Await("link up")
		callsPinx(t, libpri)
	})
	t.Run("with no cable", func(t *testing.T) {
		shell(t, "ip link set veth1 down")
		isExplained(t, channel(16), "no layer 1: red alarm")
		shell(t, "ip link set veth1 up")
	})
}

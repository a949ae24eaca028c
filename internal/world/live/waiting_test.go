package live_test

import (
	"fmt"
	"testing"

	"pinx/internal/testkit/peer"
)

func TestMessageWaitingFromLibpriRingsNobody(t *testing.T) {
	a, socket := arrangements()["QSIG user side"], peer.Socket(t)
	pinx := startServer(t, fmt.Sprintf(a.topology, socket))
	libpri := peer.Start(t, peer.Build(t, "driver"), append(a.flags, socket)...)
	libpri.Await("up")
	libpri.Say("waiting 29 1100 29 2299")
	equal(t, libpri.Await("cleared"), "cleared cause=65")

	libpri.Say("call %s 01 - -", a.call)
	contains(t, pinx.offered(t), a.shown) // the first SETUP at the terminal is that of the later call
}

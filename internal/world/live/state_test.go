package live

import (
	"strings"
	"testing"
	"time"

	"pinx/internal/network/model"
	"pinx/internal/testkit"
	"pinx/internal/world/dchannel"
	"pinx/topology"
)

func TestL1oIPIsKeptAliveAndLosesLayer1InSilence(t *testing.T) {
	file := testkit.Must(topology.Parse("t", []byte(`nodes: {a: {accesses: {x: {number: 1, bus: true, listen: "l1oip:9"}}}}`)))
	e := testkit.Must(New(model.Open(model.Sealed(*file.Network)), Options{})).endpoints[0]
	var log []string
	for now := time.Duration(0); now <= 100*time.Second; now += time.Second {
		if now == 0 || now == 15*time.Second || now == 90*time.Second {
			e.take(dchannel.Event{Kind: dchannel.Up}, now)
		}
		e.keepUp(now)
		if n, isNews := e.news(); isNews {
			said, _, _ := strings.Cut(n.String(), ";")
			log = append(log, now.String()+" "+said)
		}
	}
	want := "0s x is up, 1m21s x went down: no layer 1: no L1oIP packet has come for 65 s, 1m30s x is up"
	if got := strings.Join(log, ", "); got != want || len(e.outbox) != 21 {
		t.Errorf("got %q, and %d keepalives", got, len(e.outbox))
	}
}

package live_test

import (
	"fmt"
	"net"
	"strings"
	"testing"
	"time"

	"pinx/emulator"
	"pinx/internal/testkit"
	"pinx/internal/testkit/peer"
	"pinx/topology"
)

// facing is a PINX, the network side of a link or of a bus, whose far end is somebody else's.
const facing = `
nodes:
  a: {accesses: {x: {number: 1}}}
  b: {external: true, accesses: {y: {number: 2}}}
links: [{ends: [a, b], %s}]
timers: {t200: 20ms}`

// replyWith is a far end on UDP that answers every packet with the same one, or with "" none.
func replyWith(t *testing.T, packet string) (address string) {
	socket := testkit.Must(net.ListenPacket("udp", "127.0.0.1:0"))
	t.Cleanup(func() { _ = socket.Close() })
	go func() {
		for buffer := make([]byte, 1024); ; {
			_, from, err := socket.ReadFrom(buffer)
			if err != nil {
				return
			}
			if packet != "" {
				_, _ = socket.WriteTo(testkit.Hex(packet), from)
			}
		}
	}()
	return socket.LocalAddr().String()
}

func failureOf(t *testing.T, text string, wait time.Duration, nodes ...string) string {
	t.Helper()
	_, err := emulator.Run(t.Context(), parse(t, text).Network, nil, emulator.Options{Wait: wait, Nodes: nodes})
	return fmt.Sprint(err)
}

// The frames are coded by hand from Q.921 3.3 and 5.3.6. A mismatch ends the wait, so those cases have an hour.
func TestAFirstConnectionIsDiagnosed(t *testing.T) {
	const soon, never = 1500 * time.Millisecond, time.Hour
	for name, c := range map[string]struct {
		keys, reply string
		userSide    bool
		wait        time.Duration
		want        string
	}{
		"silence":       {`connect: "udp:%s"`, "", false, soon, "SABME is unanswered; check that the peer is running"},
		"two networks":  {`connect: "udp:%s"`, "02 01 7f", false, never, "both ends are set as the network side, or the line is looped back; make the far end the user side, or swap the link's `ends`"},
		"two users":     {`connect: "udp:%s"`, "00 01 7f", true, never, "both ends are set as the user side"},
		"an FCS":        {`connect: "udp:%s"`, "00 01 7f 64 54", false, never, "write `fcs: true`"},
		"no FCS":        {`connect: "udp:%s", fcs: true`, "00 01 7f", false, never, "remove `fcs: true`"},
		"TEI with FCS":  {`connect: "udp:%s"`, "fc ff 03 0f 1234 01 ff 0000", false, never, "write `fcs: true`"},
		"DM":            {`connect: "udp:%s"`, "02 01 1f", false, soon, "refuses the data link with DM"},
		"one way":       {`connect: "udp:%s"`, "00 01 7f", false, soon, "does not hear this end"},
		"multipoint":    {`connect: "udp:%s"`, "fc ff 03 0f 1234 01 ff", false, soon, "point-to-multipoint"},
		"another TEI":   {`connect: "udp:%s"`, "00 03 7f", false, soon, "another TEI than 0"},
		"L1oIP silence": {`connect: "l1oip:%s"`, "", false, soon, "there is no layer 1 yet"},
		"L1oIP idle":    {`connect: "l1oip:%s"`, "20 10 0000", false, soon, "SABME is unanswered; layer 1 is up"},
		"L1oIP of S0":   {`connect: "l1oip:%s"`, "00 03 0000", false, never, "the far end of the basic rate (S0); load l1oip there with type=2"},
		"L1oIP ID":      {`connect: "l1oip:%s"`, "30 00000007 10 0000", false, never, "without id"},
		"L1oIP sides":   {`connect: "l1oip:%s"`, "20 10 0000 02 01 7f", false, never, "both ends are set as the network side"},
	} {
		t.Run(name, func(t *testing.T) {
			text := fmt.Sprintf(facing, fmt.Sprintf(c.keys, replyWith(t, c.reply)))
			if c.userSide {
				text = strings.Replace(text, "[a, b]", "[b, a]", 1)
			}
			failure := make(chan string, 1)
			go func() { failure <- failureOf(t, text, c.wait) }() // all wait together, however few the cores
			t.Parallel()
			contains(t, <-failure, "does not come up: ", c.want)
		})
	}
}

func TestLibpriThatIsSetUpWronglyIsDiagnosed(t *testing.T) {
	driver := peer.Build(t, "driver")
	for _, c := range []struct{ keys, side, want string }{
		{"fcs: true", "-n", "both ends are set as the network side"},
		{"fcs: false", "-q", "write `fcs: true`"},
	} {
		socket := peer.Socket(t)
		peer.Start(t, driver, "-q", c.side, socket)
		contains(t, failureOf(t, fmt.Sprintf(facing, c.keys+", listen: unix:"+socket), peer.Patience), c.want)
	}
}

func TestBothEndsLearnOfAMismatch(t *testing.T) {
	text := fmt.Sprintf(split, "udp:"+freePort())
	server := startServer(t, strings.Replace(text, "listen", "fcs: true, listen", 1), "b")
	contains(t, failureOf(t, text, peer.Patience, "a"), "write `fcs: true`")
	contains(t, server.await(t, "link trouble"), "remove `fcs: true`")
}

func TestTheLogSaysWhyALinkWentDown(t *testing.T) {
	for i, why := range []string{"the peer has gone", "has released the data link", "the peer has gone", "has released the data link"} {
		text := fmt.Sprintf(split, addresses(t)[i])
		server := startServer(t, text, "b")
		place(t, text, []string{"a"}, quickCall("x", "2"))
		contains(t, server.await(t, "link down"), why)
	}
}

// The user side hunts from the top, so its first call names 31 or 30, and its fifteenth 17 or 16.
func TestChannelsThatAreNumberedTwoWaysAreDiagnosedAtBothEnds(t *testing.T) {
	for _, c := range []struct{ caller, called, callerHears, calledHears string }{
		{"timeslot", "logical", "will not take channel 31, so it probably numbers the channels logically", "names channel 31, so it numbers the channels by timeslot"},
		{"logical", "timeslot", "write `channel_numbers: timeslot`", "names channel 16, so it numbers the channels logically"},
		{"logical", "logical", "", ""},
		{"timeslot", "timeslot", "", ""},
	} {
		t.Run(c.caller+" to "+c.called, func(t *testing.T) {
			text := strings.Replace(fmt.Sprintf(split, "unix:"+peer.Socket(t)), "number: 2,", "number: 2, channels: 30,", 1)
			text = strings.Replace(text, "number: 1", "number: 1, channels: 30", 1)
			server := startServer(t, strings.Replace(text, "listen", "channel_numbers: "+c.called+", listen", 1), "b")
			calls := make([]topology.Call, 16)
			for i := range calls {
				calls[i] = quickCall("x", "2")
				calls[i].At, calls[i].Hold = new(time.Duration(0)), 50*time.Millisecond
			}
			var heard string
			testkit.Must(emulator.Run(t.Context(), parse(t, strings.Replace(text, "listen", "channel_numbers: "+c.caller+", listen", 1)).Network, calls,
				emulator.Options{Nodes: []string{"a"}, Wait: peer.Patience, Log: func(line string) { heard += line }}))
			if contains(t, heard, c.callerHears); c.callerHears == "" {
				equal(t, heard, "")
			} else {
				contains(t, server.await(t, "link trouble"), c.calledHears)
			}
		})
	}
}

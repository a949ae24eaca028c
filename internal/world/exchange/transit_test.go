package exchange_test

import (
	"strings"
	"testing"

	"pinx/internal/network/model"
	"pinx/internal/signalling/call"
	"pinx/internal/signalling/callctl"
	"pinx/internal/signalling/lapd"
	"pinx/internal/testkit"
	"pinx/internal/testkit/transcript"
	"pinx/internal/world/exchange"
	"pinx/topology"
)

const network = `
pisns: {p: {prefixes: {public: 0}}}
nodes:
  a: {accesses: {ann: {number: 10}}}
  hub: {accesses: {desk: {number: 20}, moved: {number: 21, forward: {always: 30}}}}
  b: {accesses: {bob: {number: 30}}}
  pub: {kind: public, country: 49, national_prefix: 0, subscribers: {far: {number: +4940666}}}
links:
  - {ends: [hub, a], diversion: reroute}
  - {ends: [hub, b]}
  - {ends: [hub, pub], area: 30, ddi: [{public: +493055520, private: 20, count: 11}]}`

// A hub is one exchange and its stacks, with the test at the far end of each interface.
// Messages are written from their call reference on, after the name of that far end.
type hub struct {
	transcript.Player
	stacks map[string]*callctl.Stack
}

type wire struct {
	*hub
	to string
}

func (w wire) Send(_ lapd.TEI, message []byte) { w.Note("%s %x", w.to, message[2:]) }
func (wire) Establish(lapd.TEI)                {}

func farEnd(p model.Port) string {
	if p.Far == nil {
		return p.String()
	}
	return p.Far.Node.Name
}

func (h *hub) Line(p model.Port) call.Line { return h.stacks[farEnd(p)] }

func newHub() *hub {
	h := &hub{stacks: map[string]*callctl.Stack{}}
	n := model.Open(model.Sealed(*testkit.Must(topology.Parse("test", []byte(network))).Network))
	x, shared := exchange.New(n, h, &h.Queue, nil), new(callctl.Workspace)
	for _, end := range n.Ends {
		if p := (model.Port{End: end}); end.Node.Name == "hub" {
			stack := callctl.New(callctl.Config{
				NetworkSide: p.NetworkSide, QSIG: p.Point == model.Q, Access: p.Point == model.S, Basic: p.Basic,
				Channels: p.Channels, Location: 1, Timers: &p.Timers, Queue: &h.Queue,
			}, x.Receiver(p), shared)
			stack.Bind(wire{h, farEnd(p)})
			h.stacks[farEnd(p)] = stack
		}
	}
	return h
}

func (h *hub) apply(from, message string) {
	if from == "held" {
		h.Note("%d calls %d channels", h.stacks[message].Calls(), h.stacks[message].BusyChannels())
		return
	}
	header := []byte{8, 2}
	if h.stacks[from].Basic {
		header[1] = 1
	}
	h.stacks[from].Message(0, append(header, testkit.Hex(message)...))
}

func playAll(t *testing.T, scripts map[string]string) {
	t.Helper()
	words := strings.NewReplacer(
		"SPEECH", "04038090a3", "CHANNEL", "1803a98381", "OFFERED", "1803a18381", "NOBODY", "6c0200c3", "BOB", "7003c93330",
		"COUNTER", "9c310181", "NAME", "1c0e9fa10b0201010201008003416e6e", "AOC", "1c0991a10602010102011e")
	for name, script := range scripts {
		t.Run(name, func(t *testing.T) {
			h := newHub()
			h.Play(t, words.Replace(script), h.apply)
		})
	}
}

const (
	proceeding = "a 8001 02 CHANNEL"
	sent       = "a 0001 05 SPEECH CHANNEL BOB: " + proceeding + ", b 0001 05 a1 SPEECH OFFERED NOBODY BOB COUNTER\n"
	active     = sent + "b 8001 07 CHANNEL: b 0001 0f, a 8001 07\n"
)

func TestTransitPassesElementsOn(t *testing.T) {
	playAll(t, map[string]string{
		"Progress indicator": sent + `b 8001 02 CHANNEL 1e028182: a 8001 03 1e028182
			b 8001 03 0802819f 1e028181 1e028188: a 8001 03 0802819f 1e028181 1e028188
			b 8001 01 1e028188: a 8001 01 1e028188
			b 8001 07 1e028182: b 0001 0f, a 8001 07 1e028182
			a 0001 03 1e028181: b 0001 03 1e028181
			b 8001 45 08028190 1e028188: b 0001 4d, a 8001 45 08028190 1e028188`,
		"two Progress indicators and two high layers in SETUP": "a 0001 05 SPEECH CHANNEL 1e028181 1e028183 BOB 7d029181 7d029184: " +
			proceeding + ", b 0001 05 a1 SPEECH OFFERED 1e028181 1e028183 NOBODY BOB 7d029181 7d029184 COUNTER",
		"a list of low layers": "a 0001 05 SPEECH CHANNEL BOB d2 7c028890 7c028090: " +
			proceeding + ", b 0001 05 a1 SPEECH OFFERED NOBODY BOB d2 7c028890 7c028090 COUNTER",
		"low layer and User-user in CONNECT": sent + "b 8001 07 CHANNEL 7c028890 7e020441: b 0001 0f, a 8001 07 7c028890 7e020441",
		"Redirecting number, and elements out of order": "a 0001 05 SPEECH CHANNEL BOB 740549238f3131 280141 NAME 96 0101ff: " +
			proceeding + ", b 0001 05 a1 SPEECH OFFERED NAME 280141 NOBODY BOB 740549238f3131 COUNTER 9e0101ff",
		"Facility in any message": sent + `b 8001 02 CHANNEL NAME: a 8001 62 NAME
			b 8001 01 NAME NAME: a 8001 01 NAME NAME
			b 8001 07 NAME: b 0001 0f, a 8001 07 NAME
			a 0001 0f NAME: b 0001 62 NAME
			a 0001 7b NAME: b 0001 62 NAME
			a 0001 45 08028190 NAME 7e020441: a 8001 4d, b 0001 45 08028190 NAME 7e020441`,
		"Facility in a refusal": sent + "b 8001 5a 08028191 NAME: a 8001 45 08028191 NAME",
		"FACILITY and NOTIFY": active + `a 0001 62 NAME: b 0001 62 NAME
			b 8001 62 NAME: a 8001 62 NAME
			a 0001 6e 270180 280141: b 0001 6e 270180 280141
			b 8001 6e 2701fb 760449833131: a 8001 6e 2701fb 760449833131`,
		"FACILITY waits for the first response": sent + "a 0001 62 NAME:\nb 8001 02 CHANNEL: b 0001 62 NAME",
		"Facility while digits are collected": `a 0001 05 SPEECH CHANNEL 7002c933: a 8001 0d CHANNEL
			a 0001 62 NAME:
			a 0001 7b 7002c930: a 8001 02, b 0001 05 a1 SPEECH OFFERED NAME NOBODY BOB COUNTER`,
		"what would overfill the frame": "a 0001 05 SPEECH CHANNEL NAME BOB 7edf" + strings.Repeat("04", 0xdf) + ": " +
			proceeding + ", b 0001 05 a1 SPEECH OFFERED NAME NOBODY BOB COUNTER",
	})
}

func TestGatewayKeepsBackWhatIsPrivate(t *testing.T) {
	playAll(t, map[string]string{
		"from a user": "a 0001 05 SPEECH CHANNEL NAME 7003c93230 740549238f3131 9d320182: " + proceeding +
			", desk 01 05 a1 SPEECH 180189 2803416e6e NOBODY 740300238f",
		"from the public network": "a 0001 05 SPEECH CHANNEL NAME 7006a13430363636 740549038f3131: " + proceeding +
			", pub 0001 05 a1 SPEECH 1803a1839f 7006a13430363636\npub 8001 02 1803a9839f AOC:",
	})
}

func TestConnectionsWithoutOneChannel(t *testing.T) {
	const opened = "a 0001 05 0402a880 1801ac NAME BOB: a 8001 02, b 0001 05 a1 0402a880 1801ac NAME NOBODY BOB COUNTER\n"
	playAll(t, map[string]string{
		"signalling only goes on as it came": opened + `held a: 1 calls 0 channels
			held b: 1 calls 0 channels
			b 8001 02:
			b 8001 07 NAME: b 0001 0f, a 8001 07 NAME
			a 0001 62 NAME: b 0001 62 NAME
			a 0001 4d 08028190: a 8001 5a, b 0001 4d 08028190
			b 8001 5a:
			held b: 0 calls 0 channels`,
		"its result comes back":       opened + "b 8001 5a 08028190 NAME: a 8001 4d 08028190 NAME",
		"an end PINX refuses it":      "a 0001 05 0402a880 1801ac NAME 7003c93230: a 8001 5a 080281c1",
		"it does not leave the PISN":  "a 0001 05 0402a880 1801ac 7006a13430363636: a 8001 5a 080281c1",
		"DSS1 has no such connection": "pub 0001 05 0402a880 1801ac 7003c93230: pub 8001 5a 080281c1",
		"two channels are refused":    "a 0001 05 0403889882 1804a9830182 BOB: a 8001 5a 080281c1",
		"384 kbit/s is refused":       "a 0001 05 04028893 CHANNEL BOB: a 8001 5a 080281c1",
	})
}

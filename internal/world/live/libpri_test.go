package live_test

import (
	"context"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/sirupsen/logrus"

	"pinx/emulator"
	"pinx/internal/network/model"
	"pinx/internal/testkit"
	"pinx/internal/testkit/peer"
	"pinx/internal/tools/serve"
	"pinx/numbering"
	"pinx/topology"
)

func parse(t *testing.T, text string) *topology.File {
	t.Helper()
	file, err := topology.Parse("test", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return file
}

// A server is `pinx serve` within the test.
type server struct {
	log  chan *logrus.Entry
	stop func()
}

func (s *server) Levels() []logrus.Level { return logrus.AllLevels }

func (s *server) Fire(e *logrus.Entry) error {
	select {
	case s.log <- e:
	default:
	}
	return nil
}

func startServer(t *testing.T, text string, nodes ...string) *server {
	t.Helper()
	log := logrus.New()
	log.SetOutput(io.Discard)
	log.SetLevel(logrus.DebugLevel)
	s := &server{log: make(chan *logrus.Entry, 1<<10)}
	log.AddHook(s)
	network := model.Open(model.Sealed(*parse(t, text).Network))
	ctx, cancel := context.WithCancel(t.Context())
	ended := make(chan error, 1)
	go func() { ended <- serve.Run(ctx, network, serve.Options{Nodes: nodes, Log: log}); close(ended) }()
	s.stop = func() {
		if cancel(); <-ended != nil {
			t.Error("the server failed")
		}
	}
	t.Cleanup(s.stop)
	return s
}

// await returns the fields of the next log entry whose message holds a word.
func (s *server) await(t *testing.T, word string) string {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), peer.Patience)
	defer cancel()
	for {
		select {
		case e := <-s.log:
			if strings.Contains(e.Message, word) {
				return fmt.Sprint(e.Data)
			}
		case <-ctx.Done():
			t.Fatalf("the server has not logged %q", word)
		}
	}
}

// In each arrangement, "ours" is emulated and "theirs" is behind libpri.
type arrangement struct {
	topology string // %s is the socket
	flags    []string

	dial          string // what ours dials
	ring          string // what libpri then reports, but for the presentation
	call          string // the numbers of libpri's call
	shown         string // what pinx passes on to ours
	connected     string // what libpri reports when ours answers
	lastDigitsLen string
}

const (
	qsigNetwork = `
pisns: {p: {regions: {north: {code: 1}, south: {code: 2}}, prefixes: {level1: 8}}}
nodes:
  here: {region: north, accesses: {ours: {number: 100, answer_after: 0s}}}
  there: {region: south, external: true, accesses: {theirs: {number: 200}}}
links: [{ends: [ENDS], overlap: true, fcs: true, listen: "unix:%s"}]`
	dssNetwork = `
pisns: {p: {prefixes: {public: 0}}}
nodes:
  pbx: {external: PBX, accesses: {INSIDE: {number: 100, answer_after: 0s}}}
  pub: {kind: public, external: PUB, country: 49, national_prefix: 0, subscribers: {OUTSIDE: {number: +4940666, answer_after: 0s}}}
links: [{ends: [pbx, pub], overlap: true, fcs: true, listen: "unix:%s", area: 30, ddi_digits: 3, ddi: [{public: +4930555100, private: 100}]}]`
)

func arrangements() map[string]arrangement {
	qsig := arrangement{
		dial: "82200", ring: "ring called=29/2200 calling=29/1100", lastDigitsLen: "4",
		call: "29 1100 29 2200", shown: "calling level1:2200", connected: "connected=29/1100",
	}
	qsigUser, qsigNet := qsig, qsig
	qsigUser.topology, qsigUser.flags = strings.Replace(qsigNetwork, "ENDS", "here, there", 1), []string{"-q"}
	qsigNet.topology, qsigNet.flags = strings.Replace(qsigNetwork, "ENDS", "there, here", 1), []string{"-q", "-n"}
	return map[string]arrangement{
		"QSIG user side": qsigUser, "QSIG network side": qsigNet,
		"EuroISDN user side": {
			topology: strings.NewReplacer("PBX", "true", "PUB", "false", "INSIDE", "theirs", "OUTSIDE", "ours").Replace(dssNetwork),
			dial:     "030555100", ring: "ring called=01/100 calling=21/40666", lastDigitsLen: "3",
			call: "21 40666 21 30555100", shown: "calling national:30555100", connected: "connected=21/40666",
		},
		"EuroISDN network side": {
			topology: strings.NewReplacer("PBX", "false", "PUB", "true", "INSIDE", "ours", "OUTSIDE", "theirs").Replace(dssNetwork),
			flags:    []string{"-n"},
			dial:     "0040666", ring: "ring called=21/40666 calling=21/30555100", lastDigitsLen: "5",
			call: "01 100 21 40666", shown: "calling national:40666", connected: "connected=21/30555100",
		},
	}
}

func subaddress(text string) numbering.Subaddress {
	return testkit.Must(numbering.ParseSubaddress(text))
}

func place(t *testing.T, text string, nodes []string, calls ...topology.Call) []emulator.Result {
	t.Helper()
	report, err := emulator.Run(t.Context(), parse(t, text).Network, calls, emulator.Options{Wait: peer.Patience, Nodes: nodes})
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range report.Calls {
		if !r.Passed() {
			t.Fatalf("%s: %s", &r.Call, r.Misses)
		}
	}
	return report.Calls
}

func quickCall(from, dial string) topology.Call {
	return topology.Call{From: from, Dial: testkit.Must(numbering.Parse(dial)), Hold: 1}
}

func equal(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestCallsToLibpri(t *testing.T) {
	driver := peer.Build(t, "driver")
	for name, a := range arrangements() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			socket := peer.Socket(t)
			libpri := peer.Start(t, driver, append(a.flags, "-d", a.lastDigitsLen, socket)...)
			enBloc, overlap, restricted := quickCall("ours", a.dial), quickCall("ours", a.dial), quickCall("ours", a.dial)
			enBloc.Subaddress, enBloc.CallingSubaddress, overlap.Overlap, restricted.Restrict = subaddress("ia5:12"), subaddress("bcd:345"), true, true
			results := place(t, fmt.Sprintf(a.topology, socket), nil, enBloc, overlap, restricted)

			equal(t, libpri.Await("ring"), a.ring+" presentation=03 subaddress=503132 calling_subaddress=3450")
			equal(t, libpri.Await("cleared"), "cleared cause=16")
			equal(t, libpri.Await("ring"), a.ring+" presentation=03")
			if !strings.Contains(fmt.Sprint(messagesOn(&results[1], results[1].Hops[1].Interface)), "INFORMATION") {
				t.Error("the overlap call crossed the link en bloc")
			}
			if name == "EuroISDN user side" { // the public network withholds the digits
				a.ring = "ring called=01/100 calling=-"
			}
			equal(t, libpri.Await("ring"), a.ring+" presentation=23")
		})
	}
}

func messagesOn(r *emulator.Result, link string) (types []string) {
	for _, f := range r.Messages {
		if f.Interface == link {
			types = append(types, f.Message.Type.String())
		}
	}
	return types
}

// offered returns the log of the next SETUP that pinx passes to the terminal "ours".
func (s *server) offered(t *testing.T) string {
	t.Helper()
	for {
		if entry := s.await(t, "SETUP"); strings.Contains(entry, "link:ours") {
			return entry
		}
	}
}

func contains(t *testing.T, got string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(got, want) {
			t.Errorf("%s\nlacks %q", got, want)
		}
	}
}

func TestCallsFromLibpri(t *testing.T) {
	driver := peer.Build(t, "driver")
	for name, a := range arrangements() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			socket := peer.Socket(t)
			pinx := startServer(t, fmt.Sprintf(a.topology, socket))
			libpri := peer.Start(t, driver, append(a.flags, socket)...)
			libpri.Await("up")
			if name == "EuroISDN network side" {
				a.shown = "calling +4940666"
			}
			for _, c := range []struct{ rest, shown string }{
				{"01 12 34", "subaddress ia5:12, " + a.shown + ", calling subaddress ia5:34"},
				{"01 - - overlap", a.shown},
				{"21 - -", "calling restricted"},
			} {
				libpri.Say("call %s %s", a.call, c.rest)
				contains(t, pinx.offered(t), "detail:"+c.shown+";")
				equal(t, libpri.Await("answered"), "answered "+a.connected+" presentation=03")
				libpri.Say("hangup")
				libpri.Await("released")
			}
			libpri.Say("call %s 01 - -", a.call)
			libpri.Await("answered")
			pinx.stop()
			equal(t, libpri.Await("cleared"), "cleared cause=31")
		})
	}
}

func TestLibpriAsABasicRateTerminal(t *testing.T) {
	const network = `
nodes:
  pbx:
    accesses:
      ours: {number: 10, answer_after: 0s}
      bus: {msn: [21, 22], bus: true, fcs: true, listen: "unix:%s"}`
	driver := peer.Build(t, "driver")
	t.Run("incoming", func(t *testing.T) {
		socket := peer.Socket(t)
		libpri := peer.Start(t, driver, "-b", "-a", "00", socket, "22")
		result := place(t, fmt.Sprintf(network, socket), nil, quickCall("ours", "22"))[0]
		equal(t, libpri.Await("ring"), "ring called=00/22 calling=49/10 presentation=03")
		equal(t, result.Hops[0].Connected.String(), "local:22")
	})
	t.Run("outgoing", func(t *testing.T) {
		socket := peer.Socket(t)
		pinx := startServer(t, fmt.Sprintf(network, socket))
		libpri := peer.Start(t, driver, "-b", socket)
		pinx.await(t, "link up")
		libpri.Say("call 00 10 00 22 00 - -")
		contains(t, pinx.offered(t), "detail:calling local:22;")
		equal(t, libpri.Await("answered"), "answered connected=49/10 presentation=03")
	})
}

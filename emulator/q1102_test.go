package emulator_test

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"pinx/emulator"
	"pinx/ie"
)

// A voyage is one call between shore and sea, with the settings that it needs.
type voyage struct {
	mssc, link, ship, shore string // more keys for each
	call                    string
}

const (
	toShip   = `from: desk, dial: "+872 1234567"`
	toGroup  = `from: desk, dial: "+872 0 211 00000"`
	toShore  = `from: ship, dial: "+49 412"`
	toAbroad = `from: ship, dial: "+44 71"`
)

func (v voyage) place(t *testing.T) *emulator.Result {
	t.Helper()
	return &runText(t, fmt.Sprintf(`
nodes:
  isc: {kind: public, country: "49", subscribers: {desk: {number: "+49412", %s}}}
  abroad: {kind: public, country: "44", subscribers: {far: {number: "+4471"}}}
  mssc: {kind: mssc, ocean: pacific, ships: {ship: {number: "1234567", %s}, fleet: {number: "021100000"}}, %s}
links: [{name: r2, ends: [isc, mssc], %s}]
calls: [{%s}]`, v.shore, v.ship, v.mssc, v.link, cmp.Or(v.call, toShip))).Calls[0]
}

func signalsOn(r *emulator.Result, link string) string {
	var names []string
	for _, f := range r.Messages {
		if f.Interface == link {
			names = append(names, f.Signal.Name)
		}
	}
	return strings.Join(names, " ")
}

// timeOf returns when a signal was last sent on an interface.
func timeOf(t *testing.T, r *emulator.Result, link, name string) time.Duration {
	t.Helper()
	for _, f := range slices.Backward(r.Messages) {
		if f.Interface == link && f.Signal.Name == name {
			return f.Time
		}
	}
	t.Fatalf("no %s on %s, only %s", name, link, signalsOn(r, link))
	return 0
}

func TestQ1102Signals(t *testing.T) {
	const (
		seized   = "seize seize ack "
		category = "A-5 II-7 A-1 "
		sixOf7   = "I-1 A-1 I-2 A-1 I-3 A-1 I-4 A-1 I-5 A-1 I-6 A-1 "
		number   = sixOf7 + "I-7 A-1 I-15 "
		address  = "I-10 " + category + number
		ocean    = "I-8 A-1 I-7 A-1 I-2 A-1 I-10 A-1 "
		group    = "I-10 " + category + "I-10 A-1 I-2 A-1 I-1 A-1 I-1 A-1 I-10 A-1 I-10 A-1 I-10 A-1 I-10 A-1 I-10 A-1 I-15 "
		shore    = "I-4 A-1 I-1 A-1 I-2 A-1 I-15 "
		britain  = "I-4 A-1 I-4 A-1 I-10 A-1 I-7 A-1 I-1 A-1 I-15 "
		through  = "A-1 A-3 II-7 B-6 answer "
		released = "clear-forward release guard"
	)
	for _, c := range []struct {
		name string
		voyage
		want  string
		cause ie.CauseValue
	}{
		{"2.1.1 without the country code, 2.3, 2.5 and 2.6", voyage{}, address + through, 16},
		{"2.1.1 a language digit", voyage{link: "language: 2"}, "I-2 " + category + number + through, 16},
		{"2.1.2 an echo suppressor is in", voyage{link: "country_code: true"}, "I-14 " + category + ocean + number + through, 16},
		{"2.1.2 the MSSC inserts one", voyage{link: "country_code: true, indicator: I-11"}, "I-11 " + category + ocean + number + through, 16},
		{"2.1.3 congestion", voyage{mssc: "condition: congested"}, "I-10 " + category + "I-1 A-4 ", 34},
		{"2.1.3 a group call", voyage{mssc: "group_calls: barred_early", call: toGroup}, "I-10 " + category + "I-10 A-3 II-7 B-2 ", 4},
		{"2.2 a group call", voyage{call: toGroup}, group + "A-3 II-7 B-2 ", 4},
		{"2.2 an authorised group call", voyage{mssc: "group_calls: authorised", call: toGroup}, group + through, 16},
		{"2.2 a barred ship", voyage{ship: "condition: barred"}, address + "A-3 II-7 B-2 ", 4},
		{"2.2 a changed number", voyage{ship: "condition: changed"}, address + "A-3 II-7 B-2 ", 4},
		{"2.2 out of service, by A-4", voyage{mssc: "condition: out_of_service"}, address + "A-4 ", 34},
		{"2.2 out of service, by B-4", voyage{mssc: "condition: out_of_service, congestion_signal: B-4"}, address + "A-3 II-7 B-4 ", 34},
		{"2.2 no such ship", voyage{call: `from: desk, dial: "+872 1234568"`}, "I-10 " + category + sixOf7 + "I-8 A-1 I-15 A-3 II-7 B-5 ", 1},
		{"2.3 without end of pulsing", voyage{link: "end_of_pulsing: false"}, "I-10 " + category + sixOf7 + "I-7 " + through, 16},
		{"2.4 no reply", voyage{mssc: "condition: ncs_silent"}, address + "A-1 A-4 ", 34},
		{"2.4 congestion", voyage{mssc: "condition: ncs_congested, congestion_signal: B-4"}, address + "A-1 A-3 II-7 B-4 ", 34},
		{"2.4 ship busy", voyage{ship: "condition: busy"}, address + "A-1 A-3 II-7 B-3 ", 17},
		{"2.4 no carrier", voyage{ship: "condition: no_carrier"}, address + "A-1 A-3 II-7 B-2 ", 4},
		{"2.4 no continuity tone", voyage{ship: "condition: no_tone"}, address + "A-1 A-3 II-7 B-8 ", 27},
		{"2.7 clear-back", voyage{ship: "hang_up_after: 2s", call: toShip + ", hold: 1h"}, address + through + "clear-back ", 16},
		{"a cause of the user's", voyage{ship: "condition: busy", link: "causes: {B-3: 21}"}, address + "A-1 A-3 II-7 B-3 ", 21},

		{"3.2 to the ISC's own country, 3.4 and 3.8", voyage{call: toShore}, "I-10 A-1 " + shore + through, 16},
		{"3.2 to another", voyage{call: toAbroad}, "I-14 A-1 " + britain + through, 16},
		{"3.2 with the suppressor at the MSSC", voyage{mssc: "own_echo_suppressor: true", call: toAbroad}, "I-12 A-1 " + britain + through, 16},
		{"3.3 A-5", voyage{link: "asks: A-5", call: toShore}, "I-10 " + category + shore + through, 16},
		{"3.3 A-11", voyage{link: "asks: A-11", call: toAbroad}, "I-14 A-11 I-14 A-1 " + britain + through, 16},
		{"3.3 A-11, suppressor in", voyage{mssc: "own_echo_suppressor: true", link: "asks: A-11", call: toAbroad}, "I-12 A-11 I-12 A-1 " + britain + through, 16},
		{"3.3 A-12", voyage{link: "asks: A-12", call: toShore}, "I-10 A-12 I-10 A-1 " + shore + through, 16},
		{"3.3 A-13", voyage{link: "asks: A-13", call: toShore}, "I-10 A-13 I-14 A-1 " + shore + through, 16},
		{"3.3 A-14", voyage{link: "asks: A-14", call: toShore}, "I-10 A-14 I-14 A-1 " + shore + through, 16},
		{"3.3 A-14, suppressor in", voyage{mssc: "own_echo_suppressor: true", link: "asks: A-14", call: toShore}, "I-10 A-14 " + shore + through, 16},
		{"3.4 not required", voyage{link: "end_of_pulsing: false", call: toShore}, "I-10 A-1 I-4 A-1 I-1 A-1 I-2 " + through, 16},
		{"3.6 no answer", voyage{shore: "answer: never", call: toShore}, "I-10 A-1 " + shore + "A-1 A-3 II-7 B-6 ", 19},
		{"3.7 clear-back", voyage{shore: "hang_up_after: 2s", call: toShore + ", hold: 1h"}, "I-10 A-1 " + shore + through + "clear-back ", 16},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := c.place(t)
			if got, want := signalsOn(r, "r2"), seized+c.want+released; got != want || r.Cause != c.cause {
				t.Errorf("got  %s, cause %d\nwant %s, cause %d", got, r.Cause, want, c.cause)
			}
		})
	}
}

func TestQ1102Times(t *testing.T) {
	const slack = 400 * time.Millisecond // for a signal to cross, or a pulse to start
	type signal struct{ link, name string }
	for _, c := range []struct {
		name string
		voyage
		from, to signal
		want     time.Duration
	}{
		{"2.4 four seconds for an assignment", voyage{mssc: "condition: ncs_silent"}, signal{"r2", "I-15"}, signal{"r2", "A-4"}, 4 * time.Second},
		{"2.4 eight if it asks twice", voyage{mssc: "condition: ncs_silent, repeat_request: true"}, signal{"r2", "I-15"}, signal{"r2", "A-4"}, 8 * time.Second},
		{"2.4 ten for a carrier", voyage{ship: "condition: no_carrier"}, signal{"ship", "continuity"}, signal{"r2", "A-3"}, 10 * time.Second},
		{"2.4 and for the tone", voyage{ship: "condition: no_tone"}, signal{"ship", "continuity"}, signal{"r2", "A-3"}, 10 * time.Second},
		{"2.5 answer goes on at once", voyage{}, signal{"ship", "answer"}, signal{"r2", "answer"}, 0},
		{"2.6 release guard comes at once", voyage{}, signal{"r2", "clear-forward"}, signal{"r2", "release guard"}, 0},
		{"2.6 or after the satellite link", voyage{mssc: "direct_frequency_selection: true"}, signal{"ship", "clear"}, signal{"r2", "release guard"}, 0},
		{"3.1 seizure follows the digits", voyage{call: toShore}, signal{"ship", "digits"}, signal{"r2", "seize"}, 0},
		{"3.6 t1", voyage{shore: "answer: never", call: toShore}, signal{"r2", "B-6"}, signal{"r2", "clear-forward"}, 2 * time.Minute},
		{"3.6 t1, set", voyage{mssc: "t1: 20s", shore: "answer: never", call: toShore}, signal{"r2", "B-6"}, signal{"r2", "clear-forward"}, 20 * time.Second},
		{"3.7 t2", voyage{shore: "hang_up_after: 2s", call: toShore + ", hold: 1h"}, signal{"r2", "clear-back"}, signal{"r2", "clear-forward"}, time.Minute},
		{"3.7 unless the ship clears", voyage{shore: "hang_up_after: 2s", call: toShore + ", hold: 12s"}, signal{"r2", "answer"}, signal{"ship", "clear"}, 12500 * time.Millisecond},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := c.place(t)
			if got := timeOf(t, r, c.to.link, c.to.name) - timeOf(t, r, c.from.link, c.from.name); got < c.want || got > c.want+slack {
				t.Errorf("%s came %v after %s, want %v", c.to.name, got, c.from.name, c.want)
			}
		})
	}
}

func TestQ1102SatelliteSide(t *testing.T) {
	const checked = "request request assignment continuity carrier continuity "
	for _, c := range []struct {
		name string
		voyage
		want string
	}{
		{"2.2 a refused number takes no channel", voyage{ship: "condition: barred"}, ""},
		{"2.4 a repeated request", voyage{mssc: "condition: ncs_silent, repeat_request: true"}, "request request"},
		{"3.1 digits follow the continuity check", voyage{call: toShore}, checked + "digits answer clear clear"},
		{"3.5 B-3 gives the busy tone", voyage{shore: "answer: busy", call: toShore}, checked + "digits busy tone clear clear"},
		{"3.5 B-5 the special information tone", voyage{call: `from: ship, dial: "+49 999"`}, checked + "digits information tone clear clear"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := signalsOn(c.place(t), "ship"); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

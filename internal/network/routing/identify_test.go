package routing_test

import (
	"fmt"
	"testing"

	"pinx/internal/network/model"
	"pinx/internal/network/routing"
	"pinx/internal/signalling/call"
	"pinx/internal/testkit"
	"pinx/internal/wording/expectation"
	"pinx/numbering"
)

func identity(text string) numbering.Identity { return testkit.Must(expectation.ParseIdentity(text)) }

func identified(role model.Role) func([]string) string {
	return func(columns []string) string {
		received, sent := call.Identification{Identity: identity(columns[2])}, call.Identification{}
		if port(columns[0]).Point != model.S && !received.Identity.IsZero() {
			received.Screening = numbering.NetworkProvided
		}
		if routing.Identify(network, role, port(columns[0]), port(columns[1]), &received, nil, &sent); sent.Number.IsEmpty() {
			return sent.Identity.String()
		}
		return fmt.Sprint(sent.Identity, ", ", sent.Screening)
	}
}

// Comes from | goes to | calling number => what is sent, and who vouches for it.
func TestCallingNumbers(t *testing.T) {
	forRows(t, `
8.1.2.1 Without MSN, the PINX provides the number, whatever the terminal claims.
	ann | annex | none      => local:100, network
	ann | annex | local:999 => local:100, network

8.1.2.1 With MSN, it completes a number of the access, and replaces any other by the default.
	shop | annex | 11        => local:111, user
	shop | annex | local:111 => local:111, user
	shop | annex | 99        => local:110, network
	shop | annex | none      => local:110, network

8.2 A number gains a region's code as it leaves that region.
	ann   | dover | none        => level1:1100, network
	ann   | paris | none        => level2:41100, network
	annex | dover | local:200   => level1:1200, network
	dover | paris | level1:2100 => level2:42100, network

7.4.1 It loses the code where both parties are within.
	paris | annex | level2:41100 => local:100, network
	paris | ann   | level2:42100 => level1:2100, network

8.1.2.2 An indication in place of a number is passed on. Where nothing came, one is made (8.2.2).
	dover | annex | restricted  => restricted
	dover | annex | unavailable => unavailable
	dover | annex | none        => unavailable
	old   | annex | local:300   => unavailable
	ann   | old   | none        => unavailable

8.1.2.3 From the public network only E.164 is taken, and it is made to mean the same everywhere.
	carrier | dover | national:7700900123 => +447700900123, network
	carrier | dover | subscriber:4960999  => +441134960999, network
	carrier | dover | local:100           => unavailable

8.2.2.1 A terminal is shown the number in its own format, and never restricted digits.
	dover   | keypad | level1:2100            => 82100, network
	carrier | keypad | national:7700900123    => 007700900123, network
	dover   | blind  | level1:2100            => none
	dover   | ann    | level1:2100 restricted => restricted

8.2.2.2 Between PINXs, restricted digits do travel.
	ann | dover | restricted => level1:1100 restricted, network
	shy | dover | none       => level1:1122 restricted, network

8.2.2.3 The public network is given the user's DDI number, and never a private one.
	ann   | carrier | none        => national:1134960100, network
	inner | carrier | none        => none
	dover | carrier | level1:2100 => none

8.2.2.3 It believes only a number of the trunk's own.
	carrier>leeds | home | national:1134960100 => national:1134960100, user
	carrier>leeds | home | national:2079460000 => national:1134960000, network
	carrier>leeds | home | none                => national:1134960000, network

7.7 Another PISN is given the number that the user has there, or an indication.
	ann   | partner | none => local:70, network
	inner | partner | none => unavailable`, identified(model.Calling))
}

// The same for the number of the user who answers, which goes the other way.
func TestConnectedNumbers(t *testing.T) {
	forRows(t, `
8.1.2.1, 8.2 It is provided and promoted as a calling number is.
	shop | paris | 11 => level2:41111, user

8.2.2 COLR withholds it.
	shy | ann | none => restricted

8.2.2 But where none came, no indication is made up.
	dover | ann | none => none`, identified(model.Connected))
}

// Comes from | dials => the calling number that is sent.
func TestCodesThatWithholdAndPresent(t *testing.T) {
	forRows(t, `
4.4.2 A service code comes before the number, and overrides what is usual for the access.
	ann | 200      => local:100
	ann | *31# 200 => local:100 restricted
	shy | 200      => local:122 restricted
	shy | #31# 200 => local:122`, func(columns []string) string {
		var d routing.Decision
		routing.Route(network, port(columns[0]), &call.Numbers{Called: number(columns[1]), Complete: true}, 0, nil, &d)
		return d.Numbers.Calling.Identity.String()
	})
}

// Comes from | goes to | calling number => what becomes of the subaddress ia5:1 beside it.
func TestSubaddresses(t *testing.T) {
	forRows(t, `
10.1 Within a PISN nothing touches a subaddress, not even restriction.
	ann   | dover | none                   => ia5:1
	dover | ann   | level1:2100 restricted => ia5:1

The public network withholds it with the number.
	carrier>leeds | home | national:1134960100            => ia5:1
	carrier>leeds | home | national:1134960100 restricted => none`, func(columns []string) string {
		received := call.Identification{Identity: identity(columns[2]), Subaddress: testkit.Must(numbering.ParseSubaddress("ia5:1"))}
		var sent call.Identification
		routing.Identify(network, model.Calling, port(columns[0]), port(columns[1]), &received, nil, &sent)
		return sent.Subaddress.String()
	})
}

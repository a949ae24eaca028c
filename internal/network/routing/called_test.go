package routing_test

import (
	"testing"

	"pinx/internal/network/routing"
	"pinx/internal/signalling/call"
)

func selected(complete bool) func([]string) string {
	return func(columns []string) string {
		var d routing.Decision
		routing.Route(network, port(columns[0]), &call.Numbers{Called: number(columns[1]), Complete: complete}, 0, nil, &d)
		return outcome(&d)
	}
}

// Comes from | called number => goes to, and as what.
func TestCalledNumbers(t *testing.T) {
	forRows(t, `
7.2.1 Digits of unknown type are read by their prefix. With none, they are local.
	ann | 200         => annex local:200
	ann | 8 2 100     => dover level1:2100
	ann | 9 3 1 100   => paris level2:31100
	ann | *1          => dover level1:2100

7.2.1 After the public prefix come the public network's own.
	ann | 0 496 0999        => carrier national:1134960999
	ann | 0 07700 900123    => carrier national:7700900123
	ann | 0 00 33 123456789 => carrier +33123456789

7.2.1 A number of known type holds no prefix.
	ann | level1:82100 => cause 1

7.3.2 A private number is decimal, and has at most 15 digits.
	ann | local:1*0              => cause 28
	ann | local:1234567890123456 => cause 28

8.1 A regional number belongs to the region of the PINX that receives it.
	dover       | local:100   => ann none
	dover>leeds | local:100   => ben none
	dover       | level1:1100 => ann none
	paris>leeds | level1:1100 => pia none

8.1 A plan that the PISN does not employ, or a level or type that it lacks, is invalid.
	pat | 10             => cause 28
	pat | level1:10      => cause 28
	ann | npi9.ton5:100  => cause 28
	ann | npi3.ton0:100  => cause 28

8.1.1.3 From the public network, a DDI number comes in any of its forms.
	carrier | e164:100            => ann none
	carrier | subscriber:4960100  => ann none
	carrier | national:1134960100 => ann none
	carrier | +441134960100       => ann none
	carrier | national:1134960500 => cause 1
	carrier | local:100           => cause 28

8.2 On Q, a number has the lowest level that holds both ends and its owner.
	ann   | level2:41200 => annex local:200
	annex | level2:42100 => dover level1:2100
	dover | level2:31100 => paris level2:31100
	al    | level1:2100  => leeds level1:2100

8.2.1.1 Only an access with several numbers is told which was called, in its arranged form.
	dover | level1:1100 => ann none
	dover | level1:1111 => shop 11

8.2.1.2 A public number crosses Q in full, since the next PINX may be in another country.
	ben | 0 07700 900123 => leeds +447700900123

8.2.1.3 The public network delivers only the arranged digits.
	home | 0113 496 0100 => leeds e164:100

7.7 Another PISN is sent a number of its own plan.
	ann     | 600      => partner local:10
	pat     | local:70 => leeds level2:41100

Dialling rules come before prefixes, and an emergency number before both.
	ann | 7 100       => dover level1:2100
	ann | 0 0909 8790 => cause 21
	ann | 999         => carrier e164:999
	ben | 0 999       => leeds e164:999
	ann | 200#        => annex local:200

A hunt group's first member is tried first.
	dover | level1:1150 => moved none`, selected(true))
}

// The same, while more digits may come.
func TestOverlap(t *testing.T) {
	forRows(t, `
Q.931 5.2.4 An exchange waits while a further digit could lead to someone, and no longer.
	ann | 8       => waits
	ann | 8 2 10  => waits
	ann | 8 2 100 => dover level1:2100
	ann | 8 9     => cause 1
	ann | *3      => waits

The length of a foreign number is not known, so it takes a # or T302 to end one.
	ann | 0 00 33 123456789  => waits
	ann | 0 00 33 123456789# => carrier +33123456789`, selected(false))
}

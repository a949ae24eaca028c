package testkit

import (
	"fmt"
	"strings"
)

// LargeNetwork returns a topology of 1,000 PINXs in 100 regions of 10 countries,
// joined as a tree of four tiers. Each has a range of 10^digits accesses, all with DDI.
func LargeNetwork(digits int) string {
	var regions, nodes, links, ddi strings.Builder
	zeros, nines := strings.Repeat("0", digits), strings.Repeat("9", digits)
	for n := range 1000 {
		country, region, site := n/100, n/10%10, n%10
		parent := n - site
		switch {
		case n%100 == 0:
			fmt.Fprintf(&regions, "\n      c%d:\n        code: %[1]d\n        regions:", country)
			parent = 0
		case site == 0:
			parent = country * 100
		}
		if site == 0 {
			fmt.Fprintf(&regions, "\n          r%d: {code: %d}", n/10, region)
		}
		fmt.Fprintf(&nodes, "\n  n%d: {region: r%d, accesses: {u%[1]d: {numbers: 1%[3]d%s-1%[3]d%[5]s}}}", n, n/10, site, zeros, nines)
		fmt.Fprintf(&ddi, "\n      - {public: +4930%03d%s, private: \"level2:%d%d1%d%[2]s\", count: 1%[2]s}", n, zeros, country, region, site)
		if n > 0 {
			fmt.Fprintf(&links, "\n  - {ends: [n%d, n%d]}", parent, n)
		}
	}
	return fmt.Sprintf(`pisns:
  large:
    prefixes: {level1: 8, level2: 9, public: 0}
    regions:%s
nodes:%s
  carrier: {kind: public, country: 49, national_prefix: 0, international_prefix: 00, subscribers: {outside: {number: +494066969123}}}
links:%s
  - ends: [n0, carrier]
    ddi:%s
`, &regions, &nodes, &links, &ddi)
}

// ExportedUsers returns a topology as a PBX exports it: each user on a line, with gaps
// between their numbers. They are on four PINXs, and one DDI range covers them.
func ExportedUsers(count int) string {
	return exported(count, 4, fmt.Sprintf("\n      - {public: \"+4930231100000\", private: \"100000\", count: %d}", 3*count))
}

// ExportedDDI is like ExportedUsers, but on one PINX, and with a DDI entry for each user.
func ExportedDDI(count int) string {
	var ddi strings.Builder
	for i := range count {
		fmt.Fprintf(&ddi, "\n      - {public: \"+4930%d\", private: \"%d\"}", 2_000_000+7*i, 100_000+3*i)
	}
	return exported(count, 1, ddi.String())
}

func exported(count, pinxs int, ddi string) string {
	var nodes, links strings.Builder
	for n := range pinxs {
		fmt.Fprintf(&nodes, "\n  n%d:\n    accesses:", n)
		for i := n; i < count; i += pinxs {
			fmt.Fprintf(&nodes, "\n      u%d: {number: \"%d\"}", i, 100_000+3*i)
		}
		if n > 0 {
			fmt.Fprintf(&links, "\n  - ends: [n0, n%d]", n)
		}
	}
	return fmt.Sprintf(`pisns: {firm: {prefixes: {public: "0"}}}
nodes:%s
  amt: {kind: public, country: "49", national_prefix: "0", international_prefix: "00", subscribers: {k: {number: "+494066969123"}}}
links:%s
  - ends: [n0, amt]
    ddi:%s
`, &nodes, &links, ddi)
}

// Package randomnet makes seeded random networks for tests. It works out each
// user's numbers by its own arithmetic, so that they can stand as expected values.
package randomnet

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Region is a level 0 region.
type Region struct {
	Name  string
	Path  []string // the names of the regions that hold it, from the top, and its own
	Codes []string // of each of those
}

// Level returns the level of the lowest region that holds both.
func (r *Region) Level(other *Region) int {
	for i := range r.Path {
		if r.Path[i] != other.Path[i] {
			return len(r.Path) - i
		}
	}
	return 0
}

// Node is a PINX. Extra holds more YAML keys for it.
type Node struct {
	Name   string
	Region *Region
	Extra  []string
}

// User is an access with one number. Extra holds more YAML keys for it.
type User struct {
	Name, Local string
	Last        string // of a range of accesses, if it is one
	Node        *Node
	Extra       []string
}

// Digits returns the user's regional number of a level.
func (u *User) Digits(level int) string {
	codes := u.Node.Region.Codes
	return strings.Join(codes[len(codes)-level:], "") + u.Local
}

// Explicit returns the user's number of a level, in the notation of package numbering.
func (u *User) Explicit(level int) string {
	return []string{"local:", "level1:", "level2:"}[level] + u.Digits(level)
}

// Implicit returns the user's number of a level, as it is dialled.
func (u *User) Implicit(level int) string { return []string{"", "8", "9"}[level] + u.Digits(level) }

// Link is a link. Extra holds more YAML keys for it.
type Link struct {
	A, B  string
	Extra []string
}

// Network is a connected PISN with a carrier, which has the subscriber "outside".
// Its first user has a DDI number.
type Network struct {
	*rand.Rand
	Top     int // the highest level
	Regions []*Region
	Nodes   []*Node
	Users   []*User
	Links   []*Link // the T link last
	Extra   []string

	tree string
}

// The public numbers in every network.
const (
	Outside = "+494066969123"
	DDI     = "+493023125000"
)

// New returns the network for a seed.
func New(seed uint64) *Network {
	n := &Network{Rand: rand.New(rand.NewPCG(seed, 11571))}
	n.Top = n.IntN(3)
	n.tree = n.grow(nil, nil)
	taken := map[string]bool{}
	for i := range 2 + n.IntN(5) {
		node := &Node{Name: fmt.Sprint("n", i), Region: Pick(n, n.Regions)}
		if i > 0 {
			n.Links = append(n.Links, &Link{A: Pick(n, n.Nodes).Name, B: node.Name})
		}
		n.Nodes = append(n.Nodes, node)
		for want := len(n.Users) + 1 + n.IntN(2); len(n.Users) < want; {
			// Few digits, so that the same local number turns up in several regions.
			u := &User{Name: fmt.Sprint("u", len(n.Users)), Node: node, Local: n.digits(1+n.IntN(4), "1234")}
			if !taken[u.Digits(n.Top)] {
				taken[u.Digits(n.Top)], n.Users = true, append(n.Users, u)
			}
		}
	}
	for range n.IntN(3) {
		if a, b := Pick(n, n.Nodes), Pick(n, n.Nodes); a != b {
			n.Links = append(n.Links, &Link{A: a.Name, B: b.Name})
		}
	}
	n.Links = append(n.Links, &Link{A: Pick(n, n.Nodes).Name, B: "carrier", Extra: []string{
		`area: "30"`, fmt.Sprintf("ddi: [{public: %q, private: %q}]", DDI, n.Users[0].Explicit(n.Top)),
	}})
	return n
}

// Pick returns one of the items.
func Pick[T any](n *Network, items []T) T { return items[n.IntN(len(items))] }

func (n *Network) digits(count int, from string) string {
	digits := make([]byte, count)
	for i := range digits {
		digits[i] = from[n.IntN(len(from))]
	}
	return string(digits)
}

// grow adds the regions below a path, with codes of 0 to 3 digits, and returns their YAML.
func (n *Network) grow(path, codes []string) string {
	if len(path) == n.Top {
		n.Regions = append(n.Regions, &Region{Name: "r" + strings.Join(path, ""), Path: path, Codes: codes})
		return "{}"
	}
	var entries []string
	for i := range 1 + n.IntN(3) {
		below, code := append(slices.Clone(path), fmt.Sprint(i)), n.digits(n.IntN(4), "0123456789")
		entry := fmt.Sprintf("r%s: {code: %q", strings.Join(below, ""), code)
		if within := n.grow(below, append(slices.Clone(codes), code)); within != "{}" {
			entry += ", regions: " + within
		}
		entries = append(entries, entry+"}")
	}
	return "{" + strings.Join(entries, ", ") + "}"
}

// Node returns the PINX of a name, or nil.
func (n *Network) Node(name string) *Node {
	if i := slices.IndexFunc(n.Nodes, func(node *Node) bool { return node.Name == name }); i >= 0 {
		return n.Nodes[i]
	}
	return nil
}

// YAML returns the topology.
func (n *Network) YAML() []byte {
	text := fmt.Appendf(nil, "pisns:\n  p:\n    regions: %s\n    prefixes: {level1: 8, level2: 9, public: 0}\nnodes:\n", n.tree)
	for _, node := range n.Nodes {
		text = fmt.Appendf(text, "  %s:\n", node.Name)
		if n.Top > 0 {
			text = fmt.Appendf(text, "    region: %s\n", node.Region.Name)
		}
		for _, line := range node.Extra {
			text = fmt.Appendf(text, "    %s\n", line)
		}
		text = append(text, "    accesses:\n"...)
		for _, u := range n.Users {
			if u.Node == node {
				number := "number: " + u.Local
				if u.Last != "" {
					number = "numbers: " + u.Local + "-" + u.Last
				}
				text = fmt.Appendf(text, "      %s: {%s}\n", u.Name, strings.Join(append([]string{number}, u.Extra...), ", "))
			}
		}
	}
	text = fmt.Appendf(text, "  carrier: {kind: public, country: 49, national_prefix: 0, international_prefix: 00, subscribers: {outside: {number: %s}}}\nlinks:\n", Outside)
	for _, link := range n.Links {
		text = fmt.Appendf(text, "  - {%s}\n", strings.Join(append([]string{fmt.Sprintf("ends: [%s, %s]", link.A, link.B)}, link.Extra...), ", "))
	}
	return append(text, strings.Join(n.Extra, "\n")...)
}

package model

import "sync"

// ways holds, for one destination, which neighbour each node of its PISN sends
// to. It is worked out on first use: most runs call few of the nodes.
type ways struct {
	once      sync.Once
	neighbour []int32 // by node index; the neighbour's place plus 1, or 0 if there is no way
}

// Toward returns the links to the neighbour that is fewest hops from a node of
// the same PISN, or nil if it cannot be reached. Of two such neighbours, the one
// whose link comes first in the file wins.
func (n *Node) Toward(destination *Node) []*End {
	w := &destination.ways
	w.once.Do(func() { w.neighbour = waysTo(destination) })
	if n.Index >= len(w.neighbour) || w.neighbour[n.Index] == 0 {
		return nil
	}
	return n.Neighbours[w.neighbour[n.Index]-1].Ends
}

func waysTo(destination *Node) []int32 {
	order, hops := Spread(destination)
	neighbour := make([]int32, len(hops))
	for _, n := range order[1:] {
		for i, next := range n.Neighbours {
			if next.Node.PISN == n.PISN && hops[next.Node.Index] == hops[n.Index]-1 {
				neighbour[n.Index] = int32(i + 1)
				break
			}
		}
	}
	return neighbour
}

// Spread goes outwards from some PINXs over the links within their PISNs. It
// returns the nodes in the order reached, and by node index, their hops plus 1.
func Spread(from ...*Node) (order []*Node, hops []int32) {
	reach := func(n *Node, distance int32) {
		if missing := n.Index + 1 - len(hops); missing > 0 {
			hops = append(hops, make([]int32, missing)...)
		}
		if hops[n.Index] == 0 {
			hops[n.Index], order = distance, append(order, n)
		}
	}
	for _, n := range from {
		reach(n, 1)
	}
	for i := 0; i < len(order); i++ { //nolint:intrange // order grows
		for _, next := range order[i].Neighbours {
			if next.Node.PISN == order[i].PISN {
				reach(next.Node, hops[order[i].Index]+1)
			}
		}
	}
	return order, hops
}

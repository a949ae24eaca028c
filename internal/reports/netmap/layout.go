package netmap

import (
	"cmp"
	"fmt"
	"slices"

	"pinx/internal/network/model"
	"pinx/internal/wording/style"
)

type pixels = style.Pixels

// Each area is a lane down the page, and each node sits in its lane, in the tier of its distance
// from the network's hub. So a link joins the same or adjacent tiers, and runs between the cards.
const (
	cardWidth   pixels = 184
	cardHeading pixels = 28
	rowHeight   pixels = 17
	padding     pixels = 10
	titleHeight pixels = 22
	gutter      pixels = 120 // between two tiers
)

type box struct{ X, Y, Width, Height pixels }

type lane struct {
	box
	Title string
}

type card struct {
	box
	Name, Remark string
	Rows         []placedRow

	tier, rank int
	above      []*model.End // of the links that leave by its top edge
}

type placedRow struct {
	row
	Y pixels
}

type wire struct {
	Name, Point, Path string
	X, Y              pixels // of its label
}

type layout struct {
	Width, Height pixels
	Lanes         []lane
	Cards         []*card // by the index of their nodes
	Wires         []wire

	floors []pixels // where each tier ends
}

func newLayout(network *model.Network) *layout {
	l := &layout{Cards: make([]*card, len(network.Nodes))}
	tiers := l.rank(network)
	top := areas(network)
	y := padding + titleHeight*depth(top) + padding
	if slices.ContainsFunc(network.Links, func(link *model.Link) bool { return l.card(link.Ends[0]).tier+l.card(link.Ends[1]).tier == 0 }) {
		y += gutter * 3 / 4
	}
	for _, tier := range tiers {
		floor := y
		for _, c := range tier {
			c.Y, floor = y, max(floor, y+c.Height)
		}
		l.floors, y = append(l.floors, floor), floor+gutter
	}
	l.Height = y - gutter*5/8 + padding*depth(top)/2
	l.Width = l.placeLanes(top, padding, 0)
	l.placeWires(network)
	return l
}

func (l *layout) card(e *model.End) *card { return l.Cards[e.Node.Index] }

func depth(all []*area) (n int) {
	for _, a := range all {
		n = max(n, 1+depth(a.within))
	}
	return n
}

// rank makes the cards, breadth first from the best-connected PINX of each part of the network.
func (l *layout) rank(network *model.Network) (tiers [][]*card) {
	hubs := slices.Clone(network.Nodes)
	slices.SortStableFunc(hubs, func(a, b *model.Node) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), len(b.Neighbours)-len(a.Neighbours))
	})
	var queue []*model.Node
	add := func(node *model.Node, tier int) {
		if l.Cards[node.Index] == nil {
			if tier == len(tiers) {
				tiers = append(tiers, nil)
			}
			l.Cards[node.Index] = newCard(node, tier, len(tiers[tier]))
			tiers[tier], queue = append(tiers[tier], l.Cards[node.Index]), append(queue, node)
		}
	}
	for _, hub := range hubs {
		for add(hub, 0); len(queue) > 0; queue = queue[1:] {
			for _, next := range queue[0].Neighbours {
				add(next.Node, l.Cards[queue[0].Index].tier+1)
			}
		}
	}
	return tiers
}

func newCard(node *model.Node, tier, rank int) *card {
	c := &card{box: box{Width: cardWidth, Height: cardHeading}, Name: node.Name, Remark: remark(node), tier: tier, rank: rank}
	for _, r := range rows(node) {
		c.Rows, c.Height = append(c.Rows, placedRow{r, c.Height}), c.Height+rowHeight
	}
	if c.Rows != nil {
		c.Height += padding / 2
	}
	return c
}

// placeLanes lays areas side by side from x on, and returns where the next would start.
func (l *layout) placeLanes(all []*area, x pixels, level int) pixels {
	for _, a := range all {
		i, y := len(l.Lanes), padding+level*titleHeight
		l.Lanes = append(l.Lanes, lane{box{X: x, Y: y, Height: l.Height - y - padding - level*padding/2}, a.title})
		end := l.placeCards(a.nodes, l.placeLanes(a.within, x+padding, level+1))
		l.Lanes[i].Width, x = end-x, end+padding
	}
	return x
}

func (l *layout) placeCards(nodes []*model.Node, x pixels) pixels {
	const pitch = cardWidth + padding
	tiers, widest := map[int][]*card{}, 0
	for _, node := range nodes {
		c := l.Cards[node.Index]
		tiers[c.tier] = append(tiers[c.tier], c)
		widest = max(widest, len(tiers[c.tier]))
	}
	for _, tier := range tiers {
		slices.SortFunc(tier, func(a, b *card) int { return a.rank - b.rank })
		for i, c := range tier {
			c.X = x + (widest-len(tier))*pitch/2 + i*pitch
		}
	}
	return x + widest*pitch
}

func (l *layout) placeWires(network *model.Network) {
	for _, end := range network.Ends {
		if end.Link != nil && l.card(end).tier >= l.card(end.Far).tier {
			l.card(end).above = append(l.card(end).above, end)
		}
	}
	for _, c := range l.Cards {
		slices.SortStableFunc(c.above, func(a, b *model.End) int { return l.card(a.Far).X - l.card(b.Far).X })
	}
	for _, link := range network.Links {
		upper, lower := link.Ends[0], link.Ends[1]
		if l.card(upper).tier > l.card(lower).tier {
			upper, lower = lower, upper
		}
		from, to := l.card(upper), l.card(lower)
		w := wire{Name: link.Name, Point: link.Point.String(), X: to.socket(lower), Y: to.Y - 14}
		if from.tier == to.tier {
			x, crest := from.socket(upper), to.Y-gutter/2
			w.Path = fmt.Sprintf("M%d %dC%[1]d %[3]d %[4]d %[3]d %[4]d %[2]d", x, to.Y, crest, w.X)
			w.X, w.Y = (x+w.X)/2, to.Y-gutter*3/8
		} else {
			x, floor := from.X+cardWidth/2, l.floors[from.tier]
			w.Path = fmt.Sprintf("M%d %dV%dC%[1]d %[4]d %[5]d %[6]d %[5]d %[7]dV%[8]d", x, from.Y+from.Height, floor, floor+gutter/3, w.X, floor+gutter/16, floor+gutter*3/8, to.Y)
		}
		l.Wires = append(l.Wires, w)
	}
}

// socket spreads a card's links along its top edge.
func (c *card) socket(e *model.End) pixels {
	return c.X + cardWidth*(slices.Index(c.above, e)+1)/(len(c.above)+1)
}

package netmap

import (
	"fmt"
	"io"
	"strings"

	"pinx/internal/network/model"
	"pinx/internal/wording/style"
)

// A notation is how a graph language writes each part of a map.
type notation struct {
	start, end string
	open       string // an area: its serial number and title
	shut       string
	node       string // its index and label
	link       string // the indexes of its ends, and its label
	lineBreak  string
	quote      func(string) string
}

func writeDOT(w io.Writer, network *model.Network) error {
	return notation{
		start: "graph network {\n  node [shape=box, style=rounded]", end: "}\n", open: "subgraph cluster_%d { label=\"%s\"", shut: "}",
		node: `n%d [label="%s"]`, link: `n%d -- n%d [label="%s"]`, lineBreak: `\n`,
		quote: strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;").Replace,
	}.write(w, network)
}

func writeMermaid(w io.Writer, network *model.Network) error {
	return notation{
		start: "flowchart TB", open: `subgraph a%d ["%s"]`, shut: "end",
		node: `n%d["%s"]`, link: `n%d ---|"%[3]s"| n%[2]d`, lineBreak: "<br>", quote: style.MermaidText,
	}.write(w, network)
}

func (n notation) write(w io.Writer, network *model.Network) error {
	var text strings.Builder
	line := func(depth int, s string) { text.WriteString(strings.Repeat("  ", depth) + s + "\n") }
	serial := 0
	var writeAreas func(all []*area, depth int)
	writeAreas = func(all []*area, depth int) {
		for _, a := range all {
			serial++
			line(depth, fmt.Sprintf(n.open, serial, n.quote(a.title)))
			writeAreas(a.within, depth+1)
			for _, node := range a.nodes {
				line(depth+1, fmt.Sprintf(n.node, node.Index, n.label(node)))
			}
			line(depth, n.shut)
		}
	}
	line(0, n.start)
	writeAreas(areas(network), 1)
	for _, link := range network.Links {
		line(1, fmt.Sprintf(n.link, link.Ends[0].Node.Index, link.Ends[1].Node.Index, link.Point))
	}
	_, err := io.WriteString(w, text.String()+n.end)
	return err
}

func (n notation) label(node *model.Node) string {
	label := n.quote(node.Name)
	for _, r := range rows(node) {
		label += n.lineBreak + n.quote(strings.TrimSpace(r.Name+" "+r.Number))
	}
	return label
}

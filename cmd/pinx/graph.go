package main

import (
	"context"

	"github.com/spf13/pflag"

	"pinx/internal/reports/netmap"
)

var graphCommand = &command{
	name: "graph", operands: "FILE", fewest: 1, most: 1,
	summary:  "Draw the map of a network",
	examples: []string{"graph acme.yaml > acme.svg", "graph acme.yaml --format dot | dot -Tpdf > acme.pdf"},
	define: func(flags *pflag.FlagSet) action {
		format := defineFormat(flags, "the map", netmap.Formats)
		return func(_ context.Context, c *console, paths []string) error {
			file, err := load(c, paths[0])
			if err != nil {
				return err
			}
			return netmap.Write(c.out, inside(file), *format)
		}
	},
}

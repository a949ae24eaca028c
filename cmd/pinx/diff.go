package main

import (
	"context"

	"github.com/spf13/pflag"

	"pinx/internal/tools/plan"
)

var diffCommand = &command{
	name: "diff", operands: "OLD NEW", fewest: 2, most: 2,
	summary:  "List the calls that a change to a topology changes",
	about:    "It compares outcome, route and shown numbers. Any change gives exit code 1.",
	examples: []string{"diff acme.yaml merged.yaml", "diff - acme.yaml --json < old.yaml"},
	define: func(flags *pflag.FlagSet) action {
		o := defineOutputs(flags)
		return func(ctx context.Context, c *console, paths []string) error {
			files, err := loadAll(c, paths)
			if err != nil {
				return err
			}
			return o.with(c, paths, func() (bool, error) {
				var options plan.Options
				finish := showProgress(c, "comparing", &options)
				comparison, err := plan.Diff(ctx, inside(files[0]), inside(files[1]), options)
				if finish(); err != nil {
					return false, err
				}
				return len(comparison.Changes) == 0, o.show(c, comparison, comparison.WriteText)
			})
		}
	},
}

package main

import (
	"context"

	"github.com/spf13/pflag"

	"pinx/internal/network/schema"
)

var schemaCommand = &command{
	name:     "schema",
	summary:  "Print the JSON Schema of a topology, for an editor",
	about:    "Save it, and start a topology with:\n  # yaml-language-server: $schema=pinx.schema.json",
	examples: []string{"schema > pinx.schema.json"},
	define: func(*pflag.FlagSet) action {
		return func(_ context.Context, c *console, _ []string) error { return schema.WriteJSON(c.out) }
	},
}

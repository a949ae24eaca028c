package main

import (
	"context"
	"io/fs"
	"strings"

	"github.com/spf13/pflag"

	"pinx"
	"pinx/internal/files/spelling"
)

var exampleCommand = &command{
	name: "example", operands: "[NAME]", most: 1,
	summary:  "Print a built-in topology, or list them",
	examples: []string{"example", "example acme > acme.yaml", "example acme | pinx run -"},
	define: func(*pflag.FlagSet) action {
		return func(_ context.Context, c *console, operands []string) error {
			names := exampleNames()
			if len(operands) == 0 {
				var rows [][]string
				for _, name := range names {
					heading, _, _ := strings.Cut(exampleText(name), "\n")
					rows = append(rows, []string{name, strings.TrimPrefix(heading, "# ")})
				}
				c.page.Records(rows)
				return nil
			}
			text := exampleText(strings.TrimSuffix(strings.ToLower(operands[0]), ".yaml"))
			if text == "" {
				return usagef("there is no example %q%s", operands[0], spelling.Hint(operands[0], names))
			}
			_, err := c.out.WriteString(text)
			return err
		}
	},
}

func exampleNames() []string {
	names, _ := fs.Glob(pinx.Examples(), "*.yaml") // the pattern is valid
	for i := range names {
		names[i] = strings.TrimSuffix(names[i], ".yaml")
	}
	return names
}

// exampleText returns "" for a name that is not an example's.
func exampleText(name string) string {
	text, _ := fs.ReadFile(pinx.Examples(), name+".yaml")
	return string(text)
}

package main

import (
	"context"
	"strings"

	"github.com/spf13/pflag"

	"pinx/internal/wording/anatomy"
	"pinx/internal/wording/style"
)

var numberCommand = &command{
	name: "number", operands: "NUMBER", fewest: 1, most: -1,
	summary: "Explain a number or a subaddress",
	about: `  2001  *21#                       plan and type unknown
  local:2001  level1:302001        private; also level2: and pnp:
  +493023125001  national:30231    E.164; also subscriber:, e164:,
                                   network: and abbreviated:
  nsap:49ffff...                   binary, in hex
  npi3.ton1:262                    any plan and type by value
  ia5:12  bcd:12  user:0c  nsap:   subaddresses

Digits may be grouped by spaces, hyphens, dots and brackets.
An invalid number gives the reason, and exit code 1.`,
	examples: []string{"number level2:7302001", `number "+49 30 23125-001" --json`},
	define: func(flags *pflag.FlagSet) action {
		o := defineOutputs(flags)
		return func(_ context.Context, c *console, words []string) error {
			explanation, err := anatomy.Text(strings.Join(words, " "))
			if err != nil {
				return usageError{err}
			}
			return o.explain(c, explanation)
		}
	},
}

func (o *outputs) explain(c *console, e *anatomy.Explanation) error {
	return o.with(c, nil, func() (bool, error) {
		return e.Problem == "", o.show(c, e, func(page *style.Page) { page.Table(e.Rows(), false) })
	})
}

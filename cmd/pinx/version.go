package main

import (
	"cmp"
	"context"
	"runtime"
	"runtime/debug"

	"github.com/spf13/pflag"
)

// version is set by the Makefile.
var version string

var versionCommand = &command{
	name:     "version",
	summary:  "Print the version",
	examples: []string{"version"},
	define: func(*pflag.FlagSet) action {
		return func(_ context.Context, c *console, _ []string) error {
			built := "(devel)"
			if info, ok := debug.ReadBuildInfo(); ok {
				built = cmp.Or(info.Main.Version, built)
			}
			c.page.Line("pinx %s, %s %s/%s", cmp.Or(version, built), runtime.Version(), runtime.GOOS, runtime.GOARCH)
			return nil
		}
	},
}

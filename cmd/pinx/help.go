package main

import (
	"strings"

	"github.com/spf13/pflag"

	"pinx/internal/wording/style"
)

func writeOverview(page *style.Page) {
	page.Line("pinx emulates private ISDN networks, and shows which number crosses each link.\n")
	var rows [][]string
	for _, cmd := range commands() {
		rows = append(rows, []string{"  " + cmd.name, cmd.summary})
	}
	page.Line("%s", page.Paint(style.Bold, "Commands"))
	page.Table(rows, false)
	page.Line("\n%s", page.Paint(style.Bold, "To start"))
	page.Line("  pinx example acme > acme.yaml\n  pinx call acme.yaml --from anna --dial 6894001\n  pinx run acme.yaml --pcap acme.pcapng\n")
	page.Line("`pinx help COMMAND` gives a command's flags and examples.")
	page.Line("Exit codes: 0 all well, 1 it ran and found a failure, 2 bad usage or input.")
}

func (cmd *command) writeHelp(page *style.Page, flags *pflag.FlagSet) {
	page.Line("%s pinx %s %s\n", page.Paint(style.Bold, "Usage:"), cmd.name, cmd.operands)
	page.Line("%s.", cmd.summary)
	if cmd.about != "" {
		page.Line("\n%s", cmd.about)
	}
	if flags.HasFlags() {
		page.Line("\n%s\n%s", page.Paint(style.Bold, "Flags"), strings.TrimRight(flags.FlagUsagesWrapped(page.Width), "\n"))
	}
	page.Line("\n%s", page.Paint(style.Bold, "Examples"))
	for _, example := range cmd.examples {
		page.Line("  pinx %s", example)
	}
}

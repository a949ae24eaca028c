package main

import (
	"context"
	"fmt"
	"io"
	"os"

	"github.com/spf13/pflag"

	"pinx/internal/files/textfile"
	"pinx/internal/reports/htmlreport"
	"pinx/internal/tools/decode"
	"pinx/internal/wording/style"
	"pinx/numbering"
)

var decodeCommand = &command{
	name: "decode", operands: "[FILE]", most: 1,
	summary: "Show the Q.931 messages in a capture or a pasted trace",
	about:   "It reads pcap and pcapng, hex, and the debugging of libpri, Asterisk and\nCisco. With no file, or -, it reads standard input.",
	examples: []string{
		"decode trunk.pcap",
		"decode asterisk.log --ladder --number 23125001",
		"decode cisco.txt --pcap cisco.pcapng",
		"decode --verbose <<< '08 01 01 05 70 04 a9 33 30 31'",
	},
	define: func(flags *pflag.FlagSet) action {
		var options decode.Options
		var number numbering.Number
		tree := flags.BoolP("verbose", "v", false, "show every field")
		ladders := flags.Bool("ladder", false, "draw a ladder for each call")
		defineParsed(flags, &number, numbering.Parse, "number", "show only calls with a number that holds these `DIGITS`")
		flags.IntVar(&options.Call, "call", 0, "show only call `N`, as the output counts them")
		o := defineOutputs(flags, pcapOutput, htmlOutput)
		return func(_ context.Context, c *console, paths []string) error {
			switch {
			case o.json && (*tree || *ladders), *tree && *ladders:
				return usagef("choose one of --json, --verbose and --ladder")
			case o.json:
				options.View = decode.JSON
			case *tree:
				options.View = decode.Tree
			case *ladders:
				options.View = decode.Ladders
			}
			return o.reading(c, paths, nil, func(in io.Reader, notice func(int, string)) (bool, bool, error) {
				options.Page, options.Capture, options.Digits, options.Notice = c.page, o.writers[pcapOutput], number.Digits.String(), notice
				trace := htmlreport.OfTrace(append(paths, "standard input")[0])
				if o.writers[htmlOutput] != nil {
					options.Ended = trace.Add
				}
				shown, err := decode.Run(in, options)
				o.write(htmlOutput, trace.Write)
				if shown == 0 && err == nil {
					c.progress.Line("no call matches")
				}
				return shown > 0, shown > 0, err
			})
		}
	},
}

// reading runs work on a trace. If the trace is damaged, the outputs keep what work found before that.
func (o *outputs) reading(c *console, paths, otherInputs []string, work func(io.Reader, func(int, string)) (found, passed bool, err error)) error {
	in, name, path := c.in, "standard input", "-"
	if len(paths) > 0 && paths[0] != "-" {
		file, err := os.Open(paths[0])
		if err != nil {
			return textfile.Plain(err)
		}
		defer func() { _ = file.Close() }()
		in, name, path = file, paths[0], paths[0]
	} else if file, ok := in.(*os.File); ok && style.IsTerminal(file) {
		c.progress.Line("Paste a trace, then press Ctrl-D.")
	}
	const mostNotices = 20
	notices := 0
	notice := func(line int, text string) {
		if notices++; notices <= mostNotices {
			c.progress.Line("%s", c.progress.Paint(style.Yellow, fmt.Sprintf("%s:%d: %.200s; it is passed over", name, line, text)))
		}
	}
	var damage error
	err := o.with(c, append(otherInputs, path), func() (bool, error) {
		found, passed, err := work(in, notice)
		if damage = inFile(name, err); !found {
			return false, damage
		}
		return passed, nil
	})
	if notices > mostNotices {
		c.progress.Line("%d more lines were passed over", notices-mostNotices)
	}
	if damage != nil {
		return damage
	}
	return err
}

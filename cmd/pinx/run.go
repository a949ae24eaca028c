package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/spf13/pflag"

	"pinx/emulator"
	"pinx/internal/junit"
	"pinx/internal/report"
	"pinx/internal/textfile"
	"pinx/topology"
)

var runCommand = &command{
	name: "run", operands: "FILE...", fewest: 1, most: -1,
	summary: "Place the calls in a topology, and check what each expects",
	about:   "A call with no expected outcome or cause must be answered.",
	examples: []string{
		"run acme.yaml",
		"run acme.yaml --pcap acme.pcapng --junit acme.xml",
		"run acme.yaml --pcap - | wireshark -k -i -",
	},
	define: func(flags *pflag.FlagSet) action {
		ladders := flags.BoolP("verbose", "v", false, "draw each call as a ladder")
		p := definePlacing(flags)
		return func(ctx context.Context, c *console, paths []string) error {
			files, err := loadAll(c, paths)
			if err != nil {
				return err
			}
			for i, file := range files {
				if len(file.Calls) == 0 {
					return fmt.Errorf("%s: there are no calls to place; list some under `calls`, or try one with `pinx call`", paths[i])
				}
			}
			return p.place(ctx, c, paths, files, func(runs []report.Run) { report.WriteRuns(c.page, runs, *ladders) })
		}
	},
}

// load reads a topology from a file, or for -, from standard input.
func load(c *console, path string) (*topology.File, error) {
	if path != "-" {
		return topology.Load(path)
	}
	data, err := io.ReadAll(io.LimitReader(c.in, textfile.MaxSize+1))
	if err != nil {
		return nil, err
	}
	return topology.Parse("standard input", data)
}

// loadAll reports the mistakes of every file at once.
func loadAll(c *console, paths []string) ([]*topology.File, error) {
	files, mistakes := make([]*topology.File, len(paths)), make([]error, len(paths))
	for i, path := range paths {
		files[i], mistakes[i] = load(c, path)
	}
	return files, errors.Join(mistakes...)
}

// placing is what run and call have in common.
type placing struct {
	*outputs
	options emulator.Options
}

func defineSeed(flags *pflag.FlagSet, seed **uint64) {
	defineParsed(flags, seed, func(text string) (*uint64, error) {
		n, err := strconv.ParseUint(text, 10, 64)
		return &n, err
	}, "seed", "use the seed `N` in place of the topology's")
}

func definePlacing(flags *pflag.FlagSet) *placing {
	p := &placing{outputs: defineOutputs(flags, pcapOutput, junitOutput)}
	defineSeed(flags, &p.options.Seed)
	return p
}

func (p *placing) place(ctx context.Context, c *console, paths []string, files []*topology.File, show func([]report.Run)) error {
	ctx, stop := interruptible(ctx)
	defer stop()
	return p.with(c, paths, func() (passed bool, err error) {
		runs, passed := make([]report.Run, len(files)), true
		for i, file := range files {
			placed, err := emulator.Run(ctx, file.Network, file.Calls, p.options)
			if err != nil {
				return false, fmt.Errorf("%s: %w", paths[i], err)
			}
			runs[i], passed = report.Run{File: paths[i], Report: placed}, passed && placed.Passed()
		}
		p.write(pcapOutput, report.Join(runs).WriteCapture)
		p.write(junitOutput, func(w io.Writer) error { return junit.Write(w, report.JUnit(runs)...) })
		if p.json {
			return passed, writeJSON(c, report.JSON(runs))
		}
		show(runs)
		return passed, nil
	})
}

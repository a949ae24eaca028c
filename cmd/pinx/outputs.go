package main

import (
	"bufio"
	"encoding/json"
	"io"

	"github.com/spf13/pflag"

	"pinx/internal/files/outfile"
	"pinx/internal/wording/style"
)

// An output is a kind of file that several commands can write. Its value is its flag.
type output string

const (
	pcapOutput  output = "pcap"
	junitOutput output = "junit"
	htmlOutput  output = "html"
	knownOutput output = "write-known"
)

var outputUsage = map[output]string{
	pcapOutput:  "write a capture for Wireshark to `FILE` (- for standard output)",
	junitOutput: "write the results as JUnit XML to `FILE`",
	htmlOutput:  "write a report for a browser to `FILE`",
	knownOutput: "list the failures in `FILE`, for --known",
}

// outputs holds the flags that mean the same in every command, and the files that they open.
type outputs struct {
	json    bool
	kinds   []output
	names   map[output]*string
	writers map[output]io.Writer
	files   *outfile.Set
	drawing bool // standard output is taken by a drawing
	growing bool // the capture is to be readable while it is written
}

// defineOutputs declares --json, and a flag for each kind of file.
func defineOutputs(flags *pflag.FlagSet, kinds ...output) *outputs {
	o := defineFiles(flags, kinds...)
	flags.BoolVar(&o.json, "json", false, "write the results as JSON")
	return o
}

func defineFiles(flags *pflag.FlagSet, kinds ...output) *outputs {
	o := &outputs{kinds: kinds, names: map[output]*string{}, writers: map[output]io.Writer{}}
	for _, kind := range kinds {
		o.names[kind] = flags.String(string(kind), "", outputUsage[kind])
	}
	return o
}

// with opens the outputs, runs work, and keeps the files unless work could not be done.
func (o *outputs) with(c *console, inputs []string, work func() (passed bool, err error)) error {
	o.files = outfile.NewSet(inputs...)
	defer o.files.Discard()
	if err := o.open(c); err != nil {
		return err
	}
	passed, err := work()
	if err == nil {
		err = o.files.Commit()
	}
	if err == nil && !passed {
		return errFound
	}
	return err
}

func (o *outputs) open(c *console) error {
	if o.json && o.drawing {
		return usagef("choose one of --json and --format")
	}
	standardTaken := o.json || o.drawing
	for _, kind := range o.kinds {
		var buffer *bufio.Writer
		switch name := *o.names[kind]; {
		case name == "":
			continue
		case name != "-":
			file, err := o.files.Create(name, o.growing)
			if err != nil {
				return err
			}
			buffer = file.Writer
		case standardTaken:
			return usagef("standard output can take only one of the outputs; give --%s a file", kind)
		case kind == pcapOutput && style.IsTerminal(c.rawOut):
			return usagef("a capture is not text; pipe it, as in `--pcap - | wireshark -k -i -`")
		default:
			buffer, standardTaken, c.page = c.out, true, c.progress
		}
		if o.writers[kind] = buffer; o.growing {
			o.writers[kind] = flushing{buffer}
		}
	}
	return nil
}

// flushing passes each write on at once.
type flushing struct{ buffer *bufio.Writer }

func (f flushing) Write(b []byte) (int, error) {
	n, _ := f.buffer.Write(b) // Flush gives the same error
	return n, f.buffer.Flush()
}

// write writes one kind of output, if it was asked for. A failure to write shows
// when the file is committed, under the name that the user gave.
func (o *outputs) write(kind output, to func(io.Writer) error) {
	if w := o.writers[kind]; w != nil {
		_ = to(w)
	}
}

// show writes a result to standard output: as JSON if that was asked for, and otherwise as text.
func (o *outputs) show(c *console, result any, text func(*style.Page)) error {
	if !o.json {
		text(c.page)
		return nil
	}
	encoder := json.NewEncoder(c.out)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(result)
}

// Package peer builds and runs the libpri programs in tools/libpri, for tests and benchmarks.
package peer

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"pinx/internal/testkit"
)

// Patience is how long a test waits for what should come at once.
const Patience = 30 * time.Second

// Build compiles one of the programs, and returns its path.
func Build(t testing.TB, name string) string {
	t.Helper()
	if _, err := os.Stat("/usr/include/libpri.h"); err != nil {
		testkit.Need(t, "libpri-dev")
	}
	program := filepath.Join(t.TempDir(), name)
	testkit.Output(t, "cc", "-O2", "-Wall", "-Wextra", "-Werror", "-o", program, testkit.Root("tools", "libpri", name+".c"), "-lpri")
	return program
}

// Socket returns a path for a socket. The test's own folder may have too long a name for one.
func Socket(t testing.TB) string {
	t.Helper()
	folder := testkit.Must(os.MkdirTemp("", "pinx")) //nolint:usetesting // see above
	t.Cleanup(func() { _ = os.RemoveAll(folder) })
	return filepath.Join(folder, "d")
}

// Process is a program that is spoken to in lines.
type Process struct {
	*exec.Cmd
	t     testing.TB
	input io.Writer
	lines chan string
}

// Start runs a program until the test ends. It reads both of its output streams.
func Start(t testing.TB, program string, args ...string) *Process {
	t.Helper()
	p := &Process{Cmd: exec.CommandContext(t.Context(), program, args...), t: t, lines: make(chan string, 1<<12)}
	p.input = testkit.Must(p.StdinPipe())
	output := testkit.Must(p.StdoutPipe())
	p.Stderr = p.Stdout
	if err := p.Cmd.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		defer close(p.lines)
		for lines := bufio.NewScanner(output); lines.Scan(); {
			p.lines <- lines.Text()
		}
	}()
	t.Cleanup(func() { _ = p.Wait() })
	return p
}

// Say sends a line.
func (p *Process) Say(format string, args ...any) {
	if _, err := fmt.Fprintf(p.input, format+"\n", args...); err != nil {
		p.t.Fatal(err)
	}
}

// Await returns the next line that holds a word.
func (p *Process) Await(word string) string {
	p.t.Helper()
	var passed []string
	for deadline := time.After(Patience); ; {
		select {
		case line, open := <-p.lines:
			if strings.Contains(line, word) {
				return line
			}
			if passed = append(passed, line); !open {
				p.t.Fatalf("%s ended without saying %q, after %q", p.Path, word, passed)
			}
		case <-deadline:
			p.t.Fatalf("%s has not said %q, only %q", p.Path, word, passed)
		}
	}
}

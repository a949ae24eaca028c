package operator

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"runtime"
	"strings"
	"time"

	"pinx/internal/files/spelling"
)

const (
	// replyLimit is how long a program has for one request.
	replyLimit = time.Minute
	// exitLimit is how long it has to end, once its input has.
	exitLimit = 3 * time.Second
)

// Response is the JSON that a program replies with. An empty one says that the thing is done.
type Response struct {
	Ringing *bool   `json:"ringing,omitempty"`
	Shows   *string `json:"shows,omitempty"`
	Cannot  bool    `json:"cannot,omitempty"`
	Skip    *string `json:"skip,omitempty"` // why
}

// Program is an operator that is another process.
type Program struct {
	command *exec.Cmd
	kill    context.CancelFunc
	input   io.WriteCloser
	output  *lines
}

// Start runs a command line in the system's shell. What that writes to standard error is passed on.
func Start(commandLine string, stderr io.Writer) (*Program, error) {
	shell := []string{"sh", "-c"}
	if runtime.GOOS == "windows" {
		shell = []string{"cmd", "/C"}
	}
	ctx, kill := context.WithCancel(context.Background())
	p := &Program{command: exec.CommandContext(ctx, shell[0], shell[1], commandLine), kill: kill}
	p.command.Stderr, p.command.WaitDelay = stderr, time.Second
	input, inputErr := p.command.StdinPipe()
	output, outputErr := p.command.StdoutPipe()
	if err := errors.Join(inputErr, outputErr, p.command.Start()); err != nil {
		kill()
		return nil, fmt.Errorf("the operator command does not start: %w", err)
	}
	p.input, p.output = input, newLines(output)
	return p, nil
}

// Close ends the program's input, and soon after, the program.
func (p *Program) Close() {
	defer p.kill()
	defer time.AfterFunc(exitLimit, p.kill).Stop()
	_ = p.input.Close()
	_ = p.command.Wait() // the verdicts are in, whatever its exit code
}

// HasEnded reports whether the program has closed its output, with nothing left to read.
func (p *Program) HasEnded() bool {
	select {
	case _, open := <-p.output.read:
		return !open
	default:
		return false
	}
}

// Tell implements [Operator]. Remarks are for people.
func (*Program) Tell(string) {}

// Ask implements [Operator].
func (p *Program) Ask(ctx context.Context, r *Request) (Reply, error) {
	if r.Action == Finish {
		return Reply{}, nil
	}
	ctx, cancel := context.WithTimeoutCause(ctx, replyLimit, errors.New("the operator command gave no reply in a minute; it must flush each line"))
	defer cancel()
	// If the program has ended, the read says so.
	_ = json.NewEncoder(p.input).Encode(struct {
		*Request
		Text string `json:"text"`
	}{r, r.Text()})
	line, err := "", error(nil)
	for line == "" && err == nil {
		line, err = p.output.next(ctx)
	}
	if errors.Is(err, io.EOF) {
		return Reply{}, errors.New("the operator command has ended")
	} else if err != nil {
		return Reply{}, err
	}
	reply, err := decode(r, line)
	if err != nil {
		return reply, fmt.Errorf("to %q the operator command replied `%.100s`: %w", r.Text(), spelling.Printable(line), err)
	}
	return reply, nil
}

// decode is strict, since a reply that is misread would become a verdict.
func decode(r *Request, line string) (reply Reply, err error) {
	var response Response
	decoder := json.NewDecoder(strings.NewReader(line))
	decoder.DisallowUnknownFields()
	switch {
	case line[0] != '{' || decoder.Decode(&response) != nil || int(decoder.InputOffset()) < len(line):
		err = errors.New(`a reply is one JSON object, with at most "ringing" (true or false), "shows" (text), "cannot" (true) or "skip" (text); write anything else to standard error`)
	case response.Cannot:
		reply.Outcome = Cannot
	case response.Skip != nil:
		reply.Outcome, reply.Why = Skip, *response.Skip
	case r.Action == Listen && response.Ringing == nil:
		err = errors.New(`listen needs {"ringing": true} or false`)
	case r.Action == Read && response.Shows == nil:
		err = errors.New(`read needs {"shows": "…"}`)
	case r.Action != Listen && response.Ringing != nil, r.Action != Read && response.Shows != nil:
		err = errors.New(`that is the reply to another request; "ringing" is for listen, and "shows" for read`)
	case r.Action == Listen:
		reply.Ringing = *response.Ringing
	case r.Action == Read:
		err = reply.read(r.Fact, *response.Shows)
	}
	return reply, err
}

// Package emulator places calls on a network, and returns what happened to each:
// the numbers on every link, the reason for every change, and the frames.
//
// Every node runs real LAPD and Q.931 on virtual time, so a run takes no longer
// than its computation, and the same input always gives the same frames.
package emulator

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"pinx/internal/call"
	"pinx/internal/exchange"
	"pinx/internal/model"
	"pinx/internal/pcapng"
	"pinx/internal/sim"
	"pinx/internal/trace"
	"pinx/numbering"
	"pinx/topology"
)

const (
	defaultHold = time.Second
	// pause is the gap between one call's end and the start of the one that follows it.
	pause = time.Second
	// maxFrames bounds the memory of a run.
	maxFrames = 2_000_000
)

// Options adjust a run. The zero value gives the defaults.
type Options struct {
	// Seed replaces the topology's seed, which decides the frames that are lost.
	Seed *uint64
}

// Report is what a run found.
type Report struct {
	Calls  []Result // in the order given
	Frames []*Frame // in the order sent, those of the data link included
}

// Passed reports whether there were calls, and each did what was expected of it.
func (r *Report) Passed() bool {
	for i := range r.Calls {
		if !r.Calls[i].Passed() {
			return false
		}
	}
	return len(r.Calls) > 0
}

// WriteCapture writes the frames as pcapng, for Wireshark. Each link and access
// is an interface, and each frame's comment gives its numbers and their reasons.
func (r *Report) WriteCapture(w io.Writer) error {
	capture := pcapng.NewWriter(w)
	for _, f := range r.Frames {
		capture.WriteLAPD(f.Interface, f.Time, f.FromNetwork, f.Octets, f.comment)
	}
	return capture.Err()
}

// Run places calls, and returns once the network is idle again. A call that
// fails is a result; an error means that the calls could not be placed.
func Run(ctx context.Context, network *topology.Network, calls []topology.Call, options Options) (*Report, error) {
	if network == nil || model.Open(model.Sealed(*network)) == nil {
		return nil, errors.New("there is no network; topology.Load makes one")
	}
	r := &run{network: model.Open(model.Sealed(*network)), report: &Report{Calls: make([]Result, len(calls))}, hops: map[*trace.Leg]*Hop{}}
	for i := range calls {
		if err := r.prepare(i, &calls[i]); err != nil {
			return nil, err
		}
	}
	seed := r.network.Seed
	if options.Seed != nil {
		seed = *options.Seed
	}
	r.tracer = trace.New(r.record)
	r.world = sim.New(r.network, sim.Options{Seed: seed, Tap: r.tracer.Tap, Observer: r.tracer})
	for i := range calls {
		if at := calls[i].At; at != nil {
			r.world.Queue.After(*at, func() { r.place(i) })
		} else if i == 0 {
			r.world.Queue.After(0, func() { r.place(0) })
		}
	}
	if err := r.drive(ctx); err != nil {
		return nil, err
	}
	for i := range r.report.Calls {
		r.report.Calls[i].conclude()
	}
	return r.report, nil
}

type run struct {
	network *model.Network
	world   *sim.World
	tracer  *trace.Tracer
	report  *Report
	users   []model.User
	intents []*exchange.Intent
	hops    map[*trace.Leg]*Hop
}

func (r *run) prepare(i int, c *topology.Call) error {
	user, err := r.network.FindUser(c.From)
	if err != nil {
		return err
	}
	r.report.Calls[i].Call = *c
	r.users, r.intents = append(r.users, user), append(r.intents, intentOf(c, user))
	return c.Validate()
}

func intentOf(c *topology.Call, user model.User) *exchange.Intent {
	calling := call.Identification{Identity: numbering.Identity{Number: c.Calling}, Subaddress: c.CallingSubaddress}
	if c.Calling.IsEmpty() && user.Terminal != nil && len(user.Terminal.MSNs) > 0 {
		calling.Number = user.Terminal.MSNs[0].Form // 11571 9.2.1
	}
	if c.Restrict || user.Terminal != nil && user.Terminal.Restrict {
		calling.Presentation = numbering.Restricted
	}
	intent := &exchange.Intent{
		Numbers: call.Numbers{Called: c.Dial, CalledSubaddress: c.Subaddress, Calling: calling},
		Overlap: c.Overlap, Hold: c.Hold, GiveUp: c.GiveUp,
	}
	if intent.Hold == 0 {
		intent.Hold = defaultHold
	}
	return intent
}

func (r *run) place(i int) {
	results := r.report.Calls
	results[i].Start = r.world.Queue.Now()
	caller := exchange.NewCaller(&r.world.Queue, func(c *exchange.Caller) {
		results[i].Answered, results[i].Cause = c.Outcome.Answered, c.Outcome.Cause
		if next := i + 1; next < len(results) && results[next].Call.At == nil {
			r.world.Queue.After(pause, func() { r.place(next) })
		}
	})
	line, terminal := r.world.Handset(r.users[i])
	if reference, ok := caller.Seize(line, r.intents[i]); ok {
		r.tracer.Placed(i, r.users[i].Port, terminal, reference)
		caller.Dial()
	}
}

func (r *run) drive(ctx context.Context) error {
	for r.world.Step(model.Forever) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if len(r.report.Frames) > maxFrames {
			return fmt.Errorf("the run passed the limit of %d frames; split its calls, or shorten their holding times", maxFrames)
		}
	}
	return nil
}

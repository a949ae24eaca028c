// Package serve runs a network's nodes for others to call, and logs what happens.
package serve

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/sirupsen/logrus"

	"pinx/internal/network/model"
	"pinx/internal/traces/pcapng"
	"pinx/internal/wording/msgtext"
	"pinx/internal/world/live"
	"pinx/internal/world/observe"
	"pinx/internal/world/sim"
	"pinx/q931"
)

// Options describe a server.
type Options struct {
	Seed    *uint64
	Nodes   []string
	Capture io.Writer // may be nil; each frame is one Write
	Log     *logrus.Logger
	// Requests, if set, are an operator's, and work the phones in place of their own behaviour. The server ends with them.
	Requests io.Reader
	Replies  io.Writer
}

type server struct {
	Options
	session *live.Session
	capture *pcapng.Writer
	phones  map[model.Port]*phone
}

// Run serves until the context ends, and then clears the calls that are left.
func Run(ctx context.Context, network *model.Network, options Options) (err error) {
	s := &server{Options: options}
	tracer := observe.New(s.record)
	world := sim.Options{Tap: tracer.Tap, Observer: tracer}
	if options.Requests != nil {
		s.phones, world.Occupant = map[model.Port]*phone{}, s.occupant
	}
	if s.session, err = live.New(network, live.Options{Seed: options.Seed, Nodes: options.Nodes, Notify: s.logNotice, World: world}); err != nil {
		return err
	}
	defer s.session.Close()
	if !s.session.IsLive() {
		return errors.New("no link or access is live, so nobody could call; give one `listen` or `connect`, and make its far end external")
	}
	if options.Capture != nil {
		s.capture = pcapng.NewWriter(options.Capture)
	}
	if err := s.session.Open(); err != nil {
		return err
	}
	for _, socket := range s.session.Sockets() {
		s.Log.Info(socket)
	}
	run := func(within time.Duration, done func() bool) bool {
		now := s.session.Queue.Now()
		return s.session.Run(ctx, now+min(within, model.Forever-now), func() bool { return s.capture != nil && s.capture.Err() != nil || done() })
	}
	if options.Requests != nil {
		err = s.obeyAll(options.Requests, options.Replies, run)
	} else {
		run(model.Forever, func() bool { return false })
	}
	references, _ := s.session.Held()
	s.Log.WithField("call_references", references).Info("stopping")
	return err
}

func (s *server) logNotice(n live.Notice) {
	switch entry := s.Log.WithField("link", n.Link); n.Change {
	case live.CameUp:
		entry.Info("link up")
	case live.WentDown:
		entry.WithField("why", n.Why).Warn("link down")
	case live.Troubled:
		entry.WithField("why", n.Why).Warn("link trouble")
	}
}

func (s *server) record(e *observe.Event) {
	if s.capture != nil {
		s.capture.WriteRecord(e.Record(s.session.Epoch()))
	}
	m := e.Message
	if m == nil {
		return
	}
	level := logrus.DebugLevel
	if crosses := e.FromRemote || e.ToRemote; crosses && (m.Type == q931.Setup || len(msgtext.Summary(m)) > 0 || m.Type == q931.Connect) {
		level = logrus.InfoLevel
	}
	if !s.Log.IsLevelEnabled(level) {
		return
	}
	from, _ := e.Parties()
	fields := logrus.Fields{"link": e.Port.String(), "from": from, "reference": m.Reference.Value}
	if comment := e.Comment(); comment != "" {
		fields["detail"] = comment
	}
	s.Log.WithFields(fields).Log(level, m.Type.String())
}

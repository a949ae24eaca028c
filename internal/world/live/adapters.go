package live

import (
	"context"
	"time"

	"pinx/internal/network/model"
	"pinx/internal/world/dchannel"
)

// reopenInterval is how often an adapter that has gone is looked for.
const reopenInterval = time.Second

func (e *endpoint) rate() dchannel.Rate { return dchannel.Rate(e.port.Basic) }

func (e *endpoint) openAdapter() (dchannel.Line, error) {
	switch s := e.port.Socket; s.Transport {
	case model.DAHDI:
		return dchannel.OpenDAHDI(s.Unit)
	case model.MISDN:
		return dchannel.OpenMISDN(dchannel.MISDNPort{Device: s.Unit, Rate: e.rate(), NetworkSide: e.networkHere})
	default:
		return dchannel.OpenE1d(s.Control, uint8(s.Unit), uint8(s.Line))
	}
}

// keepAdapter reads from an adapter. If that is pulled out or its driver stops, it waits for it to return.
func (e *endpoint) keepAdapter(line dchannel.Line) {
	for err := error(nil); e.ctx.Err() == nil; line, err = e.openAdapter() {
		if err == nil {
			err = e.readAdapter(line)
		}
		e.deliver(dchannel.Event{Kind: dchannel.Down, Why: err.Error()})
		if !e.pause(reopenInterval) {
			return
		}
	}
	if line != nil {
		_ = line.Close()
	}
}

func (e *endpoint) readAdapter(line dchannel.Line) error {
	defer context.AfterFunc(e.ctx, func() { _ = line.Close() })()
	e.swap(nil, line)
	for {
		event, err := line.Read()
		if err != nil {
			e.swap(line, nil)
			_ = line.Close()
			return err
		}
		e.deliver(event)
	}
}

package timer

import "time"

// A heap orders timers by when they are due. It does the work of container/heap,
// without the calls through an interface that would be a tenth of a call's cost.
type heap []entry

type entry struct {
	due   time.Duration
	timer *Timer
}

func (e entry) isBefore(other entry) bool {
	return e.due < other.due || e.due == other.due && e.timer.serial < other.timer.serial
}

func (h heap) put(i int, e entry) { h[i], e.timer.index = e, int32(i) }

// rise finds a timer its place, at or above i.
func (h heap) rise(i int, t *Timer) {
	e := entry{t.due, t}
	for parent := (i - 1) / 2; i > 0 && e.isBefore(h[parent]); i, parent = parent, (parent-1)/2 {
		h.put(i, h[parent])
	}
	h.put(i, e)
}

// sink finds a timer its place, at or below i.
func (h heap) sink(i int, t *Timer) {
	e := entry{t.due, t}
	for child := 2*i + 1; child < len(h); i, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1].isBefore(h[child]) {
			child++
		}
		if !h[child].isBefore(e) {
			break
		}
		h.put(i, h[child])
	}
	h.put(i, e)
}

func (h *heap) removeFirst() {
	all, last := *h, len(*h)-1
	moved := all[last].timer
	all[0].timer.index, all[last], *h = -1, entry{}, all[:last]
	if last > 0 {
		h.sink(0, moved)
	}
}

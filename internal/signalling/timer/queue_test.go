package timer_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"pinx/internal/signalling/timer"
)

func TestTimersFireAtTheirLatestDeadlines(t *testing.T) {
	var q timer.Queue
	var fired []string
	var timers [5]timer.Timer
	for i := range timers {
		timers[i].Init(&q, func() { fired = append(fired, fmt.Sprint(i, " at ", q.Now())) })
		timers[i].Start(5 * time.Second)
	}
	timers[0].Start(9 * time.Second)
	timers[1].Stop()
	timers[3].Start(time.Second)
	for q.Fire(8 * time.Second) {
	}
	if want := []string{"3 at 1s", "2 at 5s", "4 at 5s"}; !slices.Equal(fired, want) || !timers[0].Running() {
		t.Errorf("fired %q, want %q", fired, want)
	}
	if next, ok := q.Next(time.Hour); !ok || next != 9*time.Second {
		t.Errorf("the next deadline is %s, %t", next, ok)
	}
}

package plan

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Options adjust a check or a comparison.
type Options struct {
	LinkLoss bool // also find whom the loss of each single link cuts off
	// Progress, if set, is told the number of steps, and returns what is called after each, from any goroutine.
	Progress func(steps int) func()
}

// inParallel does some steps on all cores, and returns their results in order. Each core makes itself one worker.
func inParallel[T any](ctx context.Context, steps int, options Options, newWorker func() func(step int) T) ([]T, error) {
	stepped := func() {}
	if options.Progress != nil {
		stepped = options.Progress(steps)
	}
	results := make([]T, steps)
	var taken atomic.Int64
	var group sync.WaitGroup
	for range min(steps, runtime.GOMAXPROCS(0)) {
		group.Go(func() {
			do := newWorker()
			for i := int(taken.Add(1)) - 1; i < steps && ctx.Err() == nil; i = int(taken.Add(1)) - 1 {
				results[i] = do(i)
				stepped()
			}
		})
	}
	group.Wait()
	return results, ctx.Err()
}

// A shelf holds what is worked out once for each key, by whichever goroutine first needs it.
type shelf[K comparable, V any] struct {
	mutex sync.Mutex
	items map[K]func() V
}

func (s *shelf[K, V]) get(key K, work func() V) V {
	s.mutex.Lock()
	if s.items == nil {
		s.items = map[K]func() V{}
	}
	if s.items[key] == nil {
		s.items[key] = sync.OnceValue(work)
	}
	item := s.items[key]
	s.mutex.Unlock()
	return item()
}

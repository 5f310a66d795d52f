package algo

import (
	"context"
	"runtime"
	"sync/atomic"
	"time"

	"krca/algo/internal/kernel"
)

// A crew spreads loops over threads, and cuts them short once its context ends.
// Whoever uses the result of a loop must check err first.
type crew struct {
	ctx     context.Context
	tiles   []*kernel.Tile // scratch, one for each worker
	awake   []atomic.Bool  // whether each worker has a goroutine
	current atomic.Pointer[loop]
}

func newCrew(ctx context.Context, threads int) *crew {
	if threads < 1 || threads > runtime.GOMAXPROCS(0) {
		threads = runtime.GOMAXPROCS(0)
	}
	return &crew{ctx: ctx, tiles: make([]*kernel.Tile, threads), awake: make([]atomic.Bool, threads)}
}

func (c *crew) size() int  { return len(c.tiles) }
func (c *crew) err() error { return c.ctx.Err() }

// solo returns a crew of one for a worker of c to use inside a loop.
func (c *crew) solo(worker int) *crew { return &crew{ctx: c.ctx, tiles: c.tiles[worker : worker+1]} }

func (c *crew) tile(worker int) *kernel.Tile {
	if c.tiles[worker] == nil {
		c.tiles[worker] = new(kernel.Tile)
	}
	return c.tiles[worker]
}

// A loop is one call of ranges. Workers claim its shares one by one.
type loop struct {
	n, share   int
	f          func(worker, from, to int)
	next, left atomic.Int64 // the start of the next share, and the shares not yet finished
	done       chan struct{}
	repanic    atomic.Pointer[func()]
}

// linger is how long a thread looks for more work before it sleeps. Waking one
// can take a fifth of an iteration.
const linger = 200 * time.Microsecond

// ranges calls f for [0, n) in shares of the given size. A panic in f reaches the
// caller's goroutine, where it can be recovered.
func (c *crew) ranges(n, share int, f func(worker, from, to int)) {
	shares := (n + share - 1) / share
	if c.size() == 1 || shares <= 1 {
		for from := 0; from < n && c.err() == nil; from += share {
			f(0, from, min(from+share, n))
		}
		return
	}
	l := &loop{n: n, share: share, f: f, done: make(chan struct{})}
	l.left.Store(int64(shares))
	c.current.Store(l)
	for worker := 1; worker < min(c.size(), shares); worker++ {
		if !c.awake[worker].Swap(true) {
			go c.help(worker)
		}
	}
	c.work(l, 0)
	for since := time.Now(); l.left.Load() > 0 && time.Since(since) < linger; {
	}
	<-l.done
	l.f = nil // the loop stays current, and must not keep alive what f refers to
	if again := l.repanic.Load(); again != nil {
		(*again)()
	}
}

// help works on each new loop, until none has come for a while.
func (c *crew) help(worker int) {
	var last *loop
	for since := time.Now(); ; {
		if l := c.current.Load(); l != last {
			c.work(l, worker)
			last, since = l, time.Now()
		} else if time.Since(since) > linger {
			// A loop that comes just now either starts a new helper or is seen here.
			if c.awake[worker].Store(false); c.current.Load() == last || c.awake[worker].Swap(true) {
				return
			}
		}
	}
}

func (c *crew) work(l *loop, worker int) {
	for {
		from := int(l.next.Add(int64(l.share))) - l.share
		if from >= l.n {
			return
		}
		if c.err() == nil && l.repanic.Load() == nil {
			l.run(worker, from)
		}
		if l.left.Add(-1) == 0 {
			close(l.done)
		}
	}
}

func (l *loop) run(worker, from int) {
	defer func() {
		if cause := recover(); cause != nil {
			l.repanic.Store(new(func() { panic(cause) }))
		}
	}()
	l.f(worker, from, min(from+l.share, l.n))
}

// each runs f(0), ..., f(n−1), each with a crew of one, and returns the first
// error. Tasks that are not worth a thread run one after another.
func (c *crew) each(n int, worthThreads bool, f func(solo *crew, i int) error) error {
	share := 1
	if !worthThreads {
		share = max(n, 1)
	}
	errs := make([]error, n)
	c.ranges(n, share, func(worker, from, to int) {
		for i := from; i < to; i++ {
			errs[i] = f(c.solo(worker), i)
		}
	})
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return c.err()
}

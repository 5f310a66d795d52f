package algo

import (
	"context"
	"math/rand/v2"
	"runtime"
	"sync"
	"sync/atomic"

	"krca/algo/internal/kernel"
)

// A crew spreads loops over threads, and cuts them short once its context ends.
// Whoever uses the result of a loop must check err first.
type crew struct {
	ctx   context.Context
	tiles []*kernel.Tile // scratch, one for each worker
}

func newCrew(ctx context.Context, threads int) *crew {
	if threads < 1 || threads > runtime.GOMAXPROCS(0)*4 {
		threads = runtime.GOMAXPROCS(0)
	}
	return &crew{ctx: ctx, tiles: make([]*kernel.Tile, threads)}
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

// ranges calls f for [0, n) in shares of the given size. A panic in f reaches the
// caller's goroutine, where it can be recovered.
func (c *crew) ranges(n, share int, f func(worker, from, to int)) {
	workers := min(c.size(), (n+share-1)/share)
	if workers <= 1 {
		for from := 0; from < n && c.err() == nil; from += share {
			f(0, from, min(from+share, n))
		}
		return
	}
	var next atomic.Int64
	var repanic atomic.Pointer[func()]
	work := func(worker int) {
		defer func() {
			if cause := recover(); cause != nil {
				again := func() { panic(cause) }
				repanic.Store(&again)
			}
		}()
		for c.err() == nil && repanic.Load() == nil {
			from := int(next.Add(int64(share))) - share
			if from >= n {
				return
			}
			f(worker, from, min(from+share, n))
		}
	}
	var wait sync.WaitGroup
	for worker := 1; worker < workers; worker++ {
		wait.Go(func() { work(worker) })
	}
	work(0)
	wait.Wait()
	if again := repanic.Load(); again != nil {
		(*again)()
	}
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

// Each use of chance has its own stream, so that none shifts another.
const (
	streamBaseline = iota + 1
	streamSample
	streamChain
	streamNull
	streamBootstrap
)

func newRand(seed int64, stream, index int) *rand.Rand {
	mix := func(v uint64) uint64 {
		return hashKey([]uint64{v, uint64(seed)}) | hashKey([]uint64{uint64(seed), v})>>32
	}
	return rand.New(rand.NewPCG(mix(uint64(stream)), mix(uint64(index)<<8)))
}

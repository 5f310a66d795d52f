// Package parallel spreads loops over worker goroutines.
package parallel

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// A Pool is a number of workers, and a context whose end cuts their loops short. Whoever
// uses the result of a loop must check Err first.
type Pool struct {
	ctx     context.Context
	workers int
}

// NewPool returns a pool of up to threads workers; 0 means one for each CPU.
func NewPool(ctx context.Context, threads int) *Pool {
	if threads < 1 || threads > runtime.GOMAXPROCS(0) {
		threads = runtime.GOMAXPROCS(0)
	}
	return &Pool{ctx: ctx, workers: threads}
}

// Workers is the number of workers. They are numbered from 0.
func (p *Pool) Workers() int { return p.workers }

// Context is the context that the pool was made with.
func (p *Pool) Context() context.Context { return p.ctx }

// Err is not nil once the context has ended.
func (p *Pool) Err() error { return p.ctx.Err() }

// Serial is a pool of one worker with the same context.
func (p *Pool) Serial() *Pool { return &Pool{ctx: p.ctx, workers: 1} }

// Ranges calls body for [0, n) in chunks of the given size. Calls with the same worker
// are never concurrent. A panic in body reaches the caller's goroutine, where it can be
// recovered.
func (p *Pool) Ranges(n, chunk int, body func(worker, from, to int)) {
	workers := min(p.workers, (n+chunk-1)/chunk)
	if workers <= 1 {
		for from := 0; from < n && p.Err() == nil; from += chunk {
			body(0, from, min(from+chunk, n))
		}
		return
	}

	var claimed atomic.Int64
	work := func(worker int) (err error) {
		defer func() {
			if cause := recover(); cause != nil {
				claimed.Store(int64(n)) // the other workers take no more chunks
				err = fmt.Errorf("%v", cause)
			}
		}()
		for {
			from := int(claimed.Add(int64(chunk))) - chunk
			if from >= n || p.Err() != nil {
				return nil
			}
			body(worker, from, min(from+chunk, n))
		}
	}
	var group errgroup.Group
	for worker := 1; worker < workers; worker++ {
		group.Go(func() error { return work(worker) })
	}
	// The caller is worker 0, and starts without waiting for a thread to wake.
	ownPanic := work(0)
	otherPanic := group.Wait()
	if err := errors.Join(ownPanic, otherPanic); err != nil {
		panic(err)
	}
}

// Each runs task(0), ..., task(n−1), and returns the first error. Each task gets a pool
// of one worker for its own loops.
func (p *Pool) Each(n int, task func(serial *Pool, i int) error) error {
	errs, serial := make([]error, n), p.Serial()
	p.Ranges(n, 1, func(_, i, _ int) { errs[i] = task(serial, i) })
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return p.Err()
}

// Package parallel spreads loops over a pool of worker goroutines.
package parallel

import (
	"context"
	"runtime"
	"sync/atomic"
	"time"
)

// A Pool runs one loop at a time, and cuts it short once its context ends. Whoever
// uses the result of a loop must check Err first.
//
// A descent runs thousands of loops of well under a millisecond each, and waking a
// sleeping thread takes a good part of that. So an idle worker spins for a moment
// before it ends. BenchmarkPool compares this with a goroutine for each loop.
type Pool struct {
	ctx     context.Context
	running []atomic.Bool // by worker: whether it has a goroutine. Worker 0 is the caller.
	current atomic.Pointer[loop]
}

// spinTime is how long a goroutine looks for work before it gives up its thread.
const spinTime = 200 * time.Microsecond

// NewPool returns a pool of up to threads workers; 0 means one for each CPU.
func NewPool(ctx context.Context, threads int) *Pool {
	if threads < 1 || threads > runtime.GOMAXPROCS(0) {
		threads = runtime.GOMAXPROCS(0)
	}
	return &Pool{ctx: ctx, running: make([]atomic.Bool, threads)}
}

// Workers is the number of workers. They are numbered from 0.
func (p *Pool) Workers() int { return len(p.running) }

// Context is the context that the pool was made with.
func (p *Pool) Context() context.Context { return p.ctx }

// Err is not nil once the context has ended.
func (p *Pool) Err() error { return p.ctx.Err() }

// Ranges calls body for [0, n) in chunks of the given size. Calls with the same worker
// are never concurrent. A panic in body reaches the caller's goroutine, where it can
// be recovered.
func (p *Pool) Ranges(n, chunk int, body func(worker, from, to int)) {
	chunks := (n + chunk - 1) / chunk
	if p.Workers() == 1 || chunks <= 1 {
		for from := 0; from < n && p.Err() == nil; from += chunk {
			body(0, from, min(from+chunk, n))
		}
		return
	}

	l := &loop{n: n, chunk: chunk, body: body, done: make(chan struct{})}
	l.unfinished.Store(int64(chunks))
	p.current.Store(l)
	for worker := 1; worker < min(p.Workers(), chunks); worker++ {
		if wasRunning := p.running[worker].Swap(true); !wasRunning {
			go p.runWorker(worker)
		}
	}
	l.work(p.ctx, 0)
	l.wait()

	l.body = nil // the loop stays current, and must not keep alive what body refers to
	if repeatPanic := l.repeatPanic.Load(); repeatPanic != nil {
		(*repeatPanic)()
	}
}

// Each runs task(0), ..., task(n−1), and returns the first error. Each task gets a
// pool of one worker for its own loops.
func (p *Pool) Each(n int, task func(serial *Pool, i int) error) error {
	errs := make([]error, n)
	p.Ranges(n, 1, func(_, i, _ int) {
		errs[i] = task(NewPool(p.ctx, 1), i)
	})
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return p.Err()
}

// runWorker works on each new loop, until none has come for spinTime.
func (p *Pool) runWorker(worker int) {
	var last *loop
	idleSince := time.Now()
	for {
		if l := p.current.Load(); l != last {
			l.work(p.ctx, worker)
			last, idleSince = l, time.Now()
			continue
		}
		if time.Since(idleSince) <= spinTime {
			continue
		}
		p.running[worker].Store(false)
		if p.current.Load() == last {
			return
		}
		// A loop came just now. Take it, unless its caller has already started a new goroutine.
		if replaced := p.running[worker].Swap(true); replaced {
			return
		}
	}
}

// A loop is one call of Ranges. Workers claim its chunks one by one.
type loop struct {
	n, chunk    int
	body        func(worker, from, to int)
	claimed     atomic.Int64 // the start of the next chunk
	unfinished  atomic.Int64 // the number of chunks
	done        chan struct{}
	repeatPanic atomic.Pointer[func()]
}

// work runs chunks until all are claimed.
func (l *loop) work(ctx context.Context, worker int) {
	for {
		from := int(l.claimed.Add(int64(l.chunk))) - l.chunk
		if from >= l.n {
			return
		}
		if ctx.Err() == nil && l.repeatPanic.Load() == nil {
			l.runChunk(worker, from)
		}
		if l.unfinished.Add(-1) == 0 {
			close(l.done)
		}
	}
}

func (l *loop) runChunk(worker, from int) {
	defer func() {
		if cause := recover(); cause != nil {
			l.repeatPanic.Store(new(func() { panic(cause) }))
		}
	}()
	l.body(worker, from, min(from+l.chunk, l.n))
}

// wait returns when the other workers have finished their last chunks.
func (l *loop) wait() {
	started := time.Now()
	for l.unfinished.Load() > 0 && time.Since(started) < spinTime {
		continue
	}
	<-l.done
}

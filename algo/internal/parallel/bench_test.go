package parallel

import (
	"fmt"
	"sync/atomic"
	"testing"

	"golang.org/x/sync/errgroup"
)

// withErrgroup is what Ranges would be with a goroutine for each worker and loop.
func withErrgroup(workers, n, chunk int, body func(worker, from, to int)) {
	var claimed atomic.Int64
	work := func(worker int) error {
		for {
			from := int(claimed.Add(int64(chunk))) - chunk
			if from >= n {
				return nil
			}
			body(worker, from, min(from+chunk, n))
		}
	}
	var group errgroup.Group
	for worker := 1; worker < workers; worker++ {
		group.Go(func() error { return work(worker) })
	}
	_ = work(0)
	_ = group.Wait()
}

// BenchmarkPool is the measurement behind the spinning. As in a descent, each loop is
// followed by a little work on one goroutine. A chunk takes some 10 µs.
func BenchmarkPool(b *testing.B) {
	const chunk = 1 << 13
	var sink atomic.Uint64
	compute := func(_, from, to int) {
		var h uint64
		for i := from; i < to; i++ {
			h = h*0x9E3779B97F4A7C15 + uint64(i)
		}
		sink.Add(h)
	}
	for _, chunks := range []int{10, 100, 1000} {
		pool := NewPool(b.Context(), 0)
		b.Run(fmt.Sprintf("chunks=%d/pool", chunks), func(b *testing.B) {
			for b.Loop() {
				pool.Ranges(chunks*chunk, chunk, compute)
				compute(0, 0, chunk)
			}
		})
		b.Run(fmt.Sprintf("chunks=%d/errgroup", chunks), func(b *testing.B) {
			for b.Loop() {
				withErrgroup(pool.Workers(), chunks*chunk, chunk, compute)
				compute(0, 0, chunk)
			}
		})
	}
}

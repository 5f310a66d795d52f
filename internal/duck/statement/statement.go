// Package statement connects a function that runs inside DuckDB with the Go code that ran
// the statement. DuckDB's C API tells a function nothing of interrupts, and hands its error
// back only as text. So each connection has a Slot, whose number its macros pass to the
// function. There the function finds the statement's context, and leaves its error.
package statement

import (
	"context"
	"sync"
	"sync/atomic"

	"krca/algo"
)

// A Slot holds the state of one connection's current statement.
type Slot struct {
	ID      int64
	ctx     atomic.Pointer[context.Context]
	failure atomic.Pointer[error]
}

var (
	slots  sync.Map // ID → *Slot
	lastID atomic.Int64
)

// NewSlot returns a Slot, which must be closed.
func NewSlot() *Slot {
	s := &Slot{ID: lastID.Add(1)}
	slots.Store(s.ID, s)
	return s
}

// Find returns the Slot of a number. For an unknown one, such as the extension's 0, it
// returns a Slot whose context never ends.
func Find(id int64) *Slot {
	if s, ok := slots.Load(id); ok {
		return s.(*Slot)
	}
	return new(Slot)
}

// Close makes the Slot's number unknown.
func (s *Slot) Close() { slots.Delete(s.ID) }

// Begin announces the connection's next statement.
func (s *Slot) Begin(ctx context.Context) {
	s.ctx.Store(&ctx)
	s.failure.Store(nil)
}

// Context is that of the current statement.
func (s *Slot) Context() context.Context {
	if ctx := s.ctx.Load(); ctx != nil {
		return *ctx
	}
	return context.Background()
}

// Fail notes why a function fails the current statement. The first cause counts.
func (s *Slot) Fail(cause error) { s.failure.CompareAndSwap(nil, &cause) }

// Failure is the cause that Fail noted for the current statement, or nil.
func (s *Slot) Failure() error {
	if cause := s.failure.Load(); cause != nil {
		return *cause
	}
	return nil
}

type progressKey struct{}

// WithProgress asks the fits under ctx to report to f.
func WithProgress(ctx context.Context, f func(algo.Progress)) context.Context {
	return context.WithValue(ctx, progressKey{}, f)
}

// Progress returns the function given to WithProgress, or nil.
func Progress(ctx context.Context) func(algo.Progress) {
	f, _ := ctx.Value(progressKey{}).(func(algo.Progress))
	return f
}

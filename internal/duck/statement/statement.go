// Package statement lets a fit that runs inside a SQL function see the context of the
// statement that called it. DuckDB's C API tells a function nothing of interrupts,
// so each connection's macros pass the number of its Line to the function.
package statement

import (
	"context"
	"sync"
	"sync/atomic"

	"krca/algo"
)

// A Line carries the context of one connection's current statement.
type Line struct {
	ID      int64
	current atomic.Pointer[context.Context]
}

var (
	lines  sync.Map // ID → *Line
	lastID atomic.Int64
)

// Open returns a new Line.
func Open() *Line {
	l := &Line{ID: lastID.Add(1)}
	lines.Store(l.ID, l)
	return l
}

// Close forgets the Line.
func (l *Line) Close() { lines.Delete(l.ID) }

// Set makes ctx the context of what the connection runs next.
func (l *Line) Set(ctx context.Context) { l.current.Store(&ctx) }

// Context returns the current context of a Line, or one that never ends.
func Context(id int64) context.Context {
	if l, ok := lines.Load(id); ok {
		if ctx := l.(*Line).current.Load(); ctx != nil {
			return *ctx
		}
	}
	return context.Background()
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

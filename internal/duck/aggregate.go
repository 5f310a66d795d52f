package duck

/*
#include "api.h"
void krca_set_aggregate_callbacks(handle f, uintptr_t info);
*/
import "C"

import (
	"errors"
	"fmt"
	"runtime/cgo"
	"sync/atomic"
	"unsafe"
)

// An Aggregate is a SQL aggregate with the state S and the result R.
//
// DuckDB hands a C aggregate a broken list of states under ORDER BY and OVER, and
// the process dies. Register it under a private name, and publish a macro that
// wraps it in an expression: DuckDB then refuses both.
type Aggregate[S, R any] struct {
	Name   string
	Params []Type
	// Update adds the rows of a chunk, NULLs included, each to state(row).
	Update func(in Chunk, state func(row int) *S) error
	// Combine moves the contents of from into to.
	Combine func(to, from *S) error
	// Finalize is called at most once for a state. A nil result is NULL, as is the
	// result of a state without rows.
	Finalize func(*S) (*R, error)
	// Release is called once for every state, after errors too.
	Release func(*S)
}

// aggregator is an Aggregate without its type parameters.
type aggregator interface {
	update(in Chunk, states []*cgo.Handle) error
	combine(to, from *cgo.Handle) error
	finalize(state cgo.Handle, out Vector, row int) error
}

// A group is the Go side of one aggregate state.
type group[S, R any] struct {
	state    S
	owner    *Aggregate[S, R]
	result   *R
	finished bool
}

func (g *group[S, R]) release() { g.owner.Release(&g.state) }

var liveStates atomic.Int64

// LiveStates counts the aggregate states that DuckDB has not destroyed.
func LiveStates() int64 { return liveStates.Load() }

// Register makes the aggregate known to all connections of c's database.
func (a Aggregate[S, R]) Register(c Conn) error {
	return registerAggregate(c, a.Name, a.Params, TypeOf[R](), &a)
}

func registerAggregate(c Conn, name string, params []Type, returns Type, a aggregator) error {
	f := C.d_create_aggregate_function()
	defer C.d_destroy_aggregate_function(&f)
	withString(name, func(name *C.char) { C.d_aggregate_function_set_name(f, name) })
	for _, param := range params {
		param.with(func(t C.handle) { C.d_aggregate_function_add_parameter(f, t) })
	}
	returns.with(func(t C.handle) { C.d_aggregate_function_set_return_type(f, t) })
	C.d_aggregate_function_set_special_handling(f)
	C.krca_set_aggregate_callbacks(f, C.uintptr_t(cgo.NewHandle(a)))
	if C.d_register_aggregate_function(c.ptr, f) != 0 {
		return fmt.Errorf("cannot register the aggregate %s", name)
	}
	return nil
}

func (a *Aggregate[S, R]) group(state *cgo.Handle) *group[S, R] {
	if *state == 0 {
		*state = cgo.NewHandle(&group[S, R]{owner: a})
		liveStates.Add(1)
	}
	return state.Value().(*group[S, R])
}

func (a *Aggregate[S, R]) update(in Chunk, states []*cgo.Handle) error {
	// Looking up a handle is slow next to adding a row, and few groups are usual.
	var recent [64]struct {
		handle cgo.Handle
		state  *S
	}
	return a.Update(in, func(row int) *S {
		handle := *states[row]
		r := &recent[handle%64]
		if r.handle != handle || handle == 0 {
			state := &a.group(states[row]).state
			r = &recent[*states[row]%64]
			r.handle, r.state = *states[row], state
		}
		return r.state
	})
}

func (a *Aggregate[S, R]) combine(to, from *cgo.Handle) error {
	if *from == 0 {
		return nil
	}
	source := a.group(from)
	if source.finished {
		return errors.New(a.Name + " cannot be used as a window function")
	}
	source.finished = true
	return a.Combine(&a.group(to).state, &source.state)
}

func (a *Aggregate[S, R]) finalize(state cgo.Handle, out Vector, row int) (err error) {
	var result *R
	if state != 0 {
		g := a.group(&state)
		if !g.finished {
			if g.result, err = a.Finalize(&g.state); err != nil {
				return err
			}
			g.finished = true
		}
		result = g.result
	}
	Write(out, row, result)
	return nil
}

func callAggregate(call C.handle, f func(aggregator) error) {
	err := guard(func() error {
		return f(cgo.Handle(C.d_aggregate_function_get_extra_info(call)).Value().(aggregator))
	})
	if err != nil {
		withString(err.Error(), func(message *C.char) { C.d_aggregate_function_set_error(call, message) })
	}
}

func statesAt(states unsafe.Pointer, n int) []*cgo.Handle {
	return unsafe.Slice((**cgo.Handle)(states), n)
}

//export krcaUpdate
func krcaUpdate(call, input C.handle, states unsafe.Pointer) {
	callAggregate(call, func(a aggregator) error {
		in := ChunkAt(unsafe.Pointer(input))
		return a.update(in, statesAt(states, in.Rows))
	})
}

//export krcaCombine
func krcaCombine(call C.handle, sources, targets unsafe.Pointer, count C.idx) {
	callAggregate(call, func(a aggregator) error {
		to := statesAt(targets, int(count))
		for i, from := range statesAt(sources, int(count)) {
			if err := a.combine(to[i], from); err != nil {
				return err
			}
		}
		return nil
	})
}

//export krcaFinalize
func krcaFinalize(call C.handle, states unsafe.Pointer, output C.handle, count, offset C.idx) {
	callAggregate(call, func(a aggregator) error {
		for i, state := range statesAt(states, int(count)) {
			if err := a.finalize(*state, Vector{output, int(offset + count)}, int(offset)+i); err != nil {
				return err
			}
		}
		return nil
	})
}

//export krcaDestroy
func krcaDestroy(states unsafe.Pointer, count C.idx) {
	for _, state := range statesAt(states, int(count)) {
		if handle := *state; handle != 0 {
			*state = 0
			liveStates.Add(-1)
			_ = guard(func() error { // there is no query left to fail
				defer handle.Delete()
				handle.Value().(interface{ release() }).release()
				return nil
			})
		}
	}
}

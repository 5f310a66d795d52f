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
	"slices"
	"unsafe"
)

// An Aggregate is a SQL aggregate with the state S and the result R.
//
// DuckDB 1.x hands a C aggregate a broken list of states under ORDER BY and OVER, and
// the process dies. Register it under a private name, and publish a macro that
// wraps it in an expression: 1.x then refuses both.
//
// DuckDB 2.0 lets OVER through. A frame that moves makes it use one state for several
// results, which Combine and Finalize do not allow, so the query then fails.
type Aggregate[S, R any] struct {
	Name string
	// Params are followed by one more: the value of the function of RegisterScope.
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
	update(in Chunk, ids []*stateID) error
	combine(to, from *stateID) error
	finalize(state stateID, out Vector, row int) error
}

// A group is the Go side of one aggregate state.
type group[S, R any] struct {
	state     S
	aggregate *Aggregate[S, R]
	scope     *scope
	phase     phase
	result    *R
}

// A phase says what may still be done with a state.
type phase uint8

const (
	collecting phase = iota
	movedOut         // by Combine
	finalized
)

// errStateReused reports that DuckDB came back to a state which was used up.
var errStateReused = errors.New("as a window function, an aggregate of krca takes only whole partitions, " +
	"as in OVER (PARTITION BY region), and no DISTINCT; for a frame that moves, use a join with GROUP BY")

func (g *group[S, R]) owner() *scope { return g.scope }
func (g *group[S, R]) release()      { g.aggregate.Release(&g.state) }

// Register makes the aggregate known to all connections of c's database.
func (a Aggregate[S, R]) Register(c Conn) error {
	return registerAggregate(c, a.Name, append(slices.Clone(a.Params), TypeOf[int64]()), TypeOf[R](), &a)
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

func (a *Aggregate[S, R]) group(id stateID) *group[S, R] {
	return states.find(id).(*group[S, R])
}

func (a *Aggregate[S, R]) update(in Chunk, ids []*stateID) error {
	scopes := Values[int64](in.Column(len(a.Params)))
	isReused := false
	err := a.Update(in, func(row int) *S {
		if *ids[row] == 0 {
			*ids[row] = states.keep(&group[S, R]{aggregate: a, scope: findScope(scopes[row])})
		}
		g := a.group(*ids[row])
		if g.phase != collecting {
			isReused = true
			return new(S)
		}
		return &g.state
	})
	if isReused {
		return errStateReused
	}
	return err
}

func (a *Aggregate[S, R]) combine(to, from *stateID) error {
	if *from == 0 {
		return nil
	}
	source := a.group(*from)
	if *to == 0 {
		*to = states.keep(&group[S, R]{aggregate: a, scope: source.scope})
	}
	target := a.group(*to)
	if source.phase != collecting || target.phase != collecting {
		return errStateReused
	}
	source.phase = movedOut
	return a.Combine(&target.state, &source.state)
}

func (a *Aggregate[S, R]) finalize(state stateID, out Vector, row int) (err error) {
	var result *R
	if state != 0 {
		g := a.group(state)
		switch g.phase {
		case movedOut:
			return errStateReused
		case collecting:
			if g.result, err = a.Finalize(&g.state); err != nil {
				return err
			}
			g.phase = finalized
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

func statesAt(ids unsafe.Pointer, n int) []*stateID {
	return unsafe.Slice((**stateID)(ids), n)
}

//export krcaUpdate
func krcaUpdate(call, input C.handle, ids unsafe.Pointer) {
	callAggregate(call, func(a aggregator) error {
		in := ChunkAt(unsafe.Pointer(input))
		return a.update(in, statesAt(ids, in.Rows))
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
func krcaFinalize(call C.handle, ids unsafe.Pointer, output C.handle, count, offset C.idx) {
	callAggregate(call, func(a aggregator) error {
		for i, state := range statesAt(ids, int(count)) {
			if err := a.finalize(*state, Vector{output, int(offset + count)}, int(offset)+i); err != nil {
				return err
			}
		}
		return nil
	})
}

//export krcaDestroy
func krcaDestroy(ids unsafe.Pointer, count C.idx) {
	for _, id := range statesAt(ids, int(count)) {
		states.free(*id)
		*id = 0
	}
}

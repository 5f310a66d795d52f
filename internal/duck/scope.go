package duck

/*
#include "api.h"
void krca_set_scope_callbacks(handle f);
*/
import "C"

import (
	"errors"
	"sync"
	"sync/atomic"
)

// DuckDB never destroys the aggregate states that a query leaves unread, as one does
// under LIMIT, after an error, or when it is interrupted. It does destroy a table
// function's bind data with the query's plan. So each aggregate takes the number
// that such a function gives, and what is left in that scope is freed with it.

// A stateID is what DuckDB holds of an aggregate state; 0 before its first row.
type stateID uintptr

// A scope is the live states of one aggregate call in one planned query.
type scope struct {
	mutex  sync.Mutex
	states map[stateID]struct{}
}

type state interface {
	owner() *scope
	release()
}

var (
	scopes, states sync.Map // by number
	lastID         atomic.Uintptr
	liveStates     atomic.Int64
)

// LiveStates counts the aggregate states that have not been freed.
func LiveStates() int64 { return liveStates.Load() }

// RegisterScope adds the table function whose one value is an Aggregate's last argument.
func RegisterScope(c Conn, name string) error {
	f := C.d_create_table_function()
	defer C.d_destroy_table_function(&f)
	withString(name, func(name *C.char) { C.d_table_function_set_name(f, name) })
	C.krca_set_scope_callbacks(f)
	if C.d_register_table_function(c.ptr, f) != 0 {
		return errors.New("cannot register the table function " + name)
	}
	return nil
}

func findScope(number int64) *scope {
	s, ok := scopes.Load(uintptr(number))
	if !ok {
		panic("an aggregate was called without its scope")
	}
	return s.(*scope)
}

func keepState(s state) stateID {
	id, owner := stateID(lastID.Add(1)), s.owner()
	states.Store(id, s)
	liveStates.Add(1)
	owner.mutex.Lock()
	defer owner.mutex.Unlock()
	owner.states[id] = struct{}{}
	return id
}

// freeState may be called twice for a state: by DuckDB and by the scope.
func freeState(id stateID) {
	found, ok := states.LoadAndDelete(id)
	if !ok {
		return
	}
	s := found.(state)
	liveStates.Add(-1)
	s.owner().mutex.Lock()
	delete(s.owner().states, id)
	s.owner().mutex.Unlock()
	_ = guard(func() error { // there is no query left to fail
		s.release()
		return nil
	})
}

//export krcaOpenScope
func krcaOpenScope() C.uintptr_t {
	number := lastID.Add(1)
	scopes.Store(number, &scope{states: map[stateID]struct{}{}})
	return C.uintptr_t(number)
}

//export krcaCloseScope
func krcaCloseScope(number C.uintptr_t) {
	if found, ok := scopes.LoadAndDelete(uintptr(number)); ok {
		s := found.(*scope)
		s.mutex.Lock()
		left := s.states
		s.states = map[stateID]struct{}{}
		s.mutex.Unlock()
		for id := range left {
			freeState(id)
		}
	}
}

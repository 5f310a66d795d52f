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

// A scope has the states of one aggregate call in one planned query.
type scope struct {
	// ids may also have states that were freed. It is guarded by the mutex of states, as is live.
	ids  []stateID
	live int
}

var (
	scopes    sync.Map // by number
	lastScope atomic.Uintptr
)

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

//export krcaOpenScope
func krcaOpenScope() C.uintptr_t {
	number := lastScope.Add(1)
	scopes.Store(number, &scope{})
	return C.uintptr_t(number)
}

//export krcaCloseScope
func krcaCloseScope(number C.uintptr_t) {
	if found, ok := scopes.LoadAndDelete(uintptr(number)); ok {
		for _, id := range states.takeIDs(found.(*scope)) {
			states.free(id)
		}
	}
}

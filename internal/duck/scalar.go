package duck

/*
#include "api.h"
void krca_set_scalar_callbacks(handle f, uintptr_t info);
*/
import "C"

import (
	"fmt"
	"runtime/cgo"
	"unsafe"
)

// A Scalar is a SQL function that works a chunk at a time.
type Scalar struct {
	Name   string
	Params []Type
	// Variadic lets any number of arguments of any type follow Params.
	Variadic bool
	Returns  Type
	// HasEffects keeps DuckDB from calling it more than once for a row.
	HasEffects bool
	// Run sees NULL arguments too. Its error or panic fails the query.
	Run func(in Chunk, out Vector) error
}

// Register makes the function known to all connections of c's database.
func (s Scalar) Register(c Conn) error {
	f := C.d_create_scalar_function()
	defer C.d_destroy_scalar_function(&f)
	withString(s.Name, func(name *C.char) { C.d_scalar_function_set_name(f, name) })
	for _, param := range s.Params {
		param.with(func(t C.handle) { C.d_scalar_function_add_parameter(f, t) })
	}
	if s.Variadic {
		Any.with(func(t C.handle) { C.d_scalar_function_set_varargs(f, t) })
	}
	s.Returns.with(func(t C.handle) { C.d_scalar_function_set_return_type(f, t) })
	C.d_scalar_function_set_special_handling(f)
	if s.HasEffects {
		C.d_scalar_function_set_volatile(f)
	}
	C.krca_set_scalar_callbacks(f, C.uintptr_t(cgo.NewHandle(&s)))
	if C.d_register_scalar_function(c.ptr, f) != 0 {
		return fmt.Errorf("cannot register the function %s", s.Name)
	}
	return nil
}

// guard keeps a panic from unwinding into DuckDB, which would end the process.
func guard(f func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error in krca, please report it: %v", cause)
		}
	}()
	return f()
}

//export krcaScalar
func krcaScalar(call, input, output C.handle) {
	err := guard(func() error {
		s := cgo.Handle(C.d_scalar_function_get_extra_info(call)).Value().(*Scalar)
		in := ChunkAt(unsafe.Pointer(input))
		return s.Run(in, Vector{output, in.Rows})
	})
	if err != nil {
		withString(err.Error(), func(message *C.char) { C.d_scalar_function_set_error(call, message) })
	}
}

//export krcaRelease
func krcaRelease(info C.uintptr_t) { cgo.Handle(info).Delete() }

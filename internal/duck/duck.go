// Package duck is the bridge to DuckDB's C API: it registers Go functions with a
// database, and lets them read and write DuckDB's vectors in place.
//
// It does not link DuckDB. Package linked, or the extension's entry point, must
// call [Use] first.
package duck

// #include "api.h"
import "C"

import (
	"errors"
	"strings"
	"sync"
	"unsafe"
)

var use sync.Once

// Use copies DuckDB's table of API functions, which need not outlive the call.
// One process has one DuckDB, so only the first table counts.
func Use(table unsafe.Pointer) {
	use.Do(func() { C.krca_api = *(*[C.KRCA_SLOTS]unsafe.Pointer)(table) })
}

// Conn is a duckdb_connection.
type Conn struct{ ptr C.handle }

// ConnAt wraps a duckdb_connection that belongs to the caller.
func ConnAt(connection unsafe.Pointer) Conn { return Conn{C.handle(connection)} }

// Connect opens a connection to a duckdb_database.
func Connect(database unsafe.Pointer) (Conn, error) {
	var c Conn
	if C.d_connect(C.handle(database), &c.ptr) != 0 {
		return c, errors.New("cannot connect to the database")
	}
	return c, nil
}

// Close closes a connection made by Connect.
func (c Conn) Close() { C.d_disconnect(&c.ptr) }

// Exec runs SQL statements.
func (c Conn) Exec(sql string) error {
	var result C.result
	defer C.d_destroy_result(&result)
	var failed C.int
	withString(sql, func(text *C.char) { failed = C.d_query(c.ptr, text, &result) })
	if failed != 0 {
		return errors.New(C.GoString(C.d_result_error(&result)))
	}
	return nil
}

// withString lends f a C string that DuckDB accepts: valid UTF-8 without NUL.
func withString(s string, f func(*C.char)) {
	text := C.CString(strings.ToValidUTF8(strings.ReplaceAll(s, "\x00", `\0`), "\uFFFD"))
	defer C.free(unsafe.Pointer(text))
	f(text)
}

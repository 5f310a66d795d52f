// Command extension is krca's SQL functions as a DuckDB extension. It is built with
// -buildmode=c-shared, and reaches DuckDB only through the table of functions that
// its host hands over.
package main

/*
#include <stdbool.h>
#include <stdlib.h>

// DuckDB's duckdb_extension_access.
typedef struct {
  void (*set_error)(void *info, const char *message);
  void **(*get_database)(void *info);
  const void *(*get_api)(void *info, const char *version);
} host;

static inline void host_error(host *h, void *info, const char *message) { h->set_error(info, message); }
static inline void **host_database(host *h, void *info) { return h->get_database(info); }
static inline const void *host_api(host *h, void *info) { return h->get_api(info, "v1.2.0"); }
*/
import "C"

import (
	"fmt"
	"unsafe"

	"krca/internal/duck"
	"krca/internal/duck/extension/global"
	"krca/internal/goheap"
	"krca/sqlfuncs"
)

// catalog holds the macros, in memory, so that nothing is written to the user's
// database. It cannot be called krca, the name that the file krca.duckdb takes.
const catalog = "krca_macros"

//export krca_init_c_api
func krca_init_c_api(info unsafe.Pointer, access *C.host) (loaded C.bool) {
	fail := func(cause string) {
		message := C.CString("krca: " + cause)
		defer C.free(unsafe.Pointer(message))
		C.host_error(access, info, message)
	}
	defer func() {
		if cause := recover(); cause != nil {
			fail(fmt.Sprint(cause))
		}
	}()
	// If either is missing, the host has set its own error.
	api := C.host_api(access, info)
	if api == nil {
		return false
	}
	duck.Use(api)
	database := C.host_database(access, info)
	if database == nil {
		return false
	}
	if err := load(*database); err != nil {
		fail(err.Error())
		return false
	}
	return true
}

func load(database unsafe.Pointer) error {
	conn, err := duck.Connect(database)
	if err != nil {
		return err
	}
	defer conn.Close()
	goheap.Enable() // the host has no other use for the Go runtime
	if err := sqlfuncs.Register(conn); err != nil {
		return err
	}
	if err := conn.Exec("ATTACH IF NOT EXISTS ':memory:' AS " + catalog + " (READ_WRITE)"); err != nil {
		return err
	}
	if err := sqlfuncs.CreateMacros(conn, catalog, 0); err != nil {
		return err
	}
	return global.Register(conn, sqlfuncs.WithoutOverloads(sqlfuncs.Macros(0)))
}

func main() {}

// Package linked connects package duck to the DuckDB that the Go driver links
// into the program. The loadable extension must not import it.
package linked

/*
#include "../api.h"

#define KRCA_DECLARE(slot, type, name, parameters, arguments) extern type duckdb_##name parameters;
KRCA_API(KRCA_DECLARE)

#define KRCA_ENTRY(slot, type, name, parameters, arguments) [slot] = duckdb_##name,
static void *linked_table(void) {
  static void *table[KRCA_SLOTS] = {KRCA_API(KRCA_ENTRY)};
  return table;
}

extern int duckdb_prepare(handle connection, const char *sql, handle *out);
extern const char *duckdb_prepare_error(handle statement);
extern void duckdb_destroy_prepare(handle *statement);
extern int duckdb_execute_prepared_streaming(handle statement, result *out);
extern handle duckdb_fetch_chunk(result r);
extern void duckdb_destroy_data_chunk(handle *chunk);
extern void duckdb_interrupt(handle connection);

typedef struct { double percentage; uint64_t done, total; } progress;
extern progress duckdb_query_progress(handle connection);
*/
import "C"

import (
	"context"
	"errors"
	"reflect"
	"time"
	"unsafe"

	"github.com/duckdb/duckdb-go/v2"

	"krca/internal/duck"
)

func init() { duck.Use(C.linked_table()) }

// Conn is the duckdb_connection under one of the driver's connections.
type Conn struct{ ptr C.handle }

// Under returns the connection that the driver keeps in a private field. The
// driver's instance cache would give another connection to the same file, but not
// to a database in memory, nor one that shares a transaction and temporary tables.
func Under(conn *duckdb.Conn) Conn {
	return Conn{C.handle(reflect.ValueOf(conn).Elem().FieldByName("conn").FieldByName("Ptr").UnsafePointer())}
}

// Pointer is the duckdb_connection.
func (c Conn) Pointer() unsafe.Pointer { return unsafe.Pointer(c.ptr) }

// Progress is the percentage done of the running query, or negative if unknown.
func (c Conn) Progress() float64 { return float64(C.duckdb_query_progress(c.ptr).percentage) }

// interruptOn interrupts the connection from the end of ctx until stop is called.
// One interrupt is not enough: the start of a query clears it.
func (c Conn) interruptOn(ctx context.Context) (stop func()) {
	done, stopped := make(chan struct{}), make(chan struct{})
	cancel := context.AfterFunc(ctx, func() {
		defer close(stopped)
		for {
			C.duckdb_interrupt(c.ptr)
			select {
			case <-done:
				return
			case <-time.After(20 * time.Millisecond):
			}
		}
	})
	return func() {
		if close(done); !cancel() {
			<-stopped
		}
	}
}

// Stream runs one query and passes on its chunks as they come. The driver would
// first hold the whole result in memory.
func (c Conn) Stream(ctx context.Context, query string, each func(duck.Chunk) error) error {
	defer c.interruptOn(ctx)()
	text := C.CString(query)
	defer C.free(unsafe.Pointer(text))
	var statement C.handle
	defer C.duckdb_destroy_prepare(&statement)
	if C.duckdb_prepare(c.ptr, text, &statement) != 0 {
		return errors.New(C.GoString(C.duckdb_prepare_error(statement)))
	}
	var result C.result
	defer C.duckdb_destroy_result(&result)
	for more := C.duckdb_execute_prepared_streaming(statement, &result) == 0; more; {
		chunk := C.duckdb_fetch_chunk(result)
		if more = chunk != nil; more {
			err := each(duck.ChunkAt(unsafe.Pointer(chunk)))
			if C.duckdb_destroy_data_chunk(&chunk); err != nil {
				return err
			}
		}
	}
	if message := C.duckdb_result_error(&result); message != nil && ctx.Err() == nil {
		return errors.New(C.GoString(message))
	}
	return ctx.Err()
}

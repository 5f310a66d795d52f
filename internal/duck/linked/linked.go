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
extern int duckdb_bind_varchar_length(handle statement, idx parameter, const char *text, idx length);
extern int duckdb_pending_prepared_streaming(handle statement, handle *out);
extern int duckdb_pending_execute_task(handle pending);
extern const char *duckdb_pending_error(handle pending);
extern int duckdb_execute_pending(handle pending, result *out);
extern void duckdb_destroy_pending(handle *pending);
extern handle duckdb_fetch_chunk(result r);
extern void duckdb_destroy_data_chunk(handle *chunk);
extern void duckdb_interrupt(handle connection);

#ifdef __GLIBC__
#include <malloc.h>
static void map_large_blocks(void) { mallopt(M_MMAP_THRESHOLD, 128 * 1024); }
#else
static void map_large_blocks(void) {}
#endif

typedef struct { double percentage; uint64_t done, total; } progress;
extern progress duckdb_query_progress(handle connection);
*/
import "C"

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"time"
	"unsafe"

	"github.com/duckdb/duckdb-go/v2"

	"krca/internal/duck"
)

func init() { duck.Use(C.linked_table()) }

// ReturnFreedMemory makes the C allocator give DuckDB's blocks back to the system as
// they are freed. That is slower, but without it the process can stay far above
// DuckDB's memory limit.
func ReturnFreedMemory() { C.map_large_blocks() }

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
		close(done)
		if hasStarted := !cancel(); hasStarted {
			<-stopped
		}
	}
}

// The values of duckdb_pending_state.
const (
	resultReady = iota
	resultNotReady
	pendingError
	noTasksAvailable
)

// execute helps with the statement's tasks until its result can be read. Between
// tasks it sleeps: DuckDB's own loop spins, and would take a CPU from a fit that
// runs on another of its threads.
func execute(statement C.handle, result *C.result) error {
	var pending C.handle
	defer C.duckdb_destroy_pending(&pending)
	state := C.int(resultNotReady)
	if C.duckdb_pending_prepared_streaming(statement, &pending) != 0 {
		state = pendingError
	}
	for idle := 0; state != resultReady; {
		if state == pendingError {
			return errors.New(C.GoString(C.duckdb_pending_error(pending)))
		}
		if state == noTasksAvailable {
			idle++
		} else {
			idle = 0
		}
		if idle > 100 { // a short statement ends before the first sleep
			time.Sleep(time.Millisecond)
		}
		state = C.duckdb_pending_execute_task(pending)
	}
	if C.duckdb_execute_pending(pending, result) != 0 {
		return errors.New(C.GoString(C.duckdb_result_error(result)))
	}
	return nil
}

// Stream runs one statement, with texts as its parameters, and passes on its chunks
// as they come. The driver would first hold the whole result in memory.
func (c Conn) Stream(ctx context.Context, query string, texts []string, each func(duck.Chunk) error) error {
	defer c.interruptOn(ctx)()
	text := C.CString(query)
	defer C.free(unsafe.Pointer(text))
	var statement C.handle
	defer C.duckdb_destroy_prepare(&statement)
	if C.duckdb_prepare(c.ptr, text, &statement) != 0 {
		return errors.New(C.GoString(C.duckdb_prepare_error(statement)))
	}
	for i, text := range texts {
		start := (*C.char)(unsafe.Pointer(unsafe.StringData(text + "\x00"))) // an empty string has no address
		if C.duckdb_bind_varchar_length(statement, C.idx(i+1), start, C.idx(len(text))) != 0 {
			return fmt.Errorf("cannot pass %q to DuckDB", text)
		}
	}
	var result C.result
	defer C.duckdb_destroy_result(&result)
	if err := execute(statement, &result); err != nil {
		return err
	}
	for {
		chunk := C.duckdb_fetch_chunk(result)
		if chunk == nil {
			break
		}
		err := each(duck.ChunkAt(unsafe.Pointer(chunk)))
		C.duckdb_destroy_data_chunk(&chunk)
		if err != nil {
			return err
		}
	}
	if message := C.duckdb_result_error(&result); message != nil && ctx.Err() == nil {
		return streamError(C.GoString(message))
	}
	return ctx.Err()
}

// streamError explains an interrupt that nobody asked for. A thread that fails stops
// the others by one, and a fetch that meets it first reports it in place of the cause.
func streamError(message string) error {
	if strings.HasPrefix(message, "INTERRUPT Error") {
		return errors.New("the query failed part of the way through its result, and DuckDB did not keep the cause; " +
			"run it as CREATE TEMP TABLE t AS ... to see it")
	}
	return errors.New(message)
}

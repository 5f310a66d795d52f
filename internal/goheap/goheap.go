// Package goheap gives Go's free memory back to the system, where DuckDB can use it. Left
// alone, Go would keep it for minutes.
//
// That takes a garbage collection, which a library must not force on a program that
// imports it. So nothing happens until the owner of the Go runtime, which is the command
// line or the extension, calls Enable.
package goheap

import (
	"runtime/debug"
	"sync/atomic"
)

// worthwhile is the least number of bytes for which a collection pays.
const worthwhile = 32 << 20

var enabled atomic.Bool

// Enable lets Release force collections.
func Enable() { enabled.Store(true) }

// Release says that up to so many bytes have just become garbage.
func Release(bytes int64) {
	if bytes > worthwhile && enabled.Load() {
		debug.FreeOSMemory()
	}
}

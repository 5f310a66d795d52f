package cli

import (
	"runtime"
	"runtime/debug"

	"krca/internal/app"
	"krca/internal/duck/linked"
	"krca/internal/goheap"
)

// The heap is large arrays without pointers, so collecting early is cheap and keeps the
// peak near what is in use. The ballast, which is never touched and so takes no memory,
// keeps a small heap from being collected all the time.
var ballast = make([]byte, 96<<20)

// tuneRuntime sets what only the owner of the process may.
func tuneRuntime(config app.Config) {
	if config.Threads > 0 && config.Threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(config.Threads)
	}
	debug.SetGCPercent(20)
	goheap.Enable()
	if config.MemoryLimit > 0 {
		linked.ReturnFreedMemory()
		debug.SetMemoryLimit(config.MemoryLimit*3/4 + int64(len(ballast)))
	}
}

//go:build unix

package cli

import (
	"os/signal"
	"syscall"
)

// A limit on file size should fail the write, as a full disk does, and not end the process.
func init() { signal.Ignore(syscall.SIGXFSZ) }

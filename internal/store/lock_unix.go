//go:build unix

package store

import (
	"os"

	"golang.org/x/sys/unix"
)

// whileLocked calls f with the lock that DuckDB takes on a file. If another process has that, it does nothing.
func whileLocked(path string, f func() error) error {
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	defer file.Close()
	if isOurs := unix.FcntlFlock(file.Fd(), unix.F_SETLK, &unix.Flock_t{Type: unix.F_WRLCK}) == nil; !isOurs {
		return nil
	}
	return f()
}

//go:build unix

package scratch

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// createLocked gives the file its name only once it is locked, so that no Sweep finds it free. Where
// the file system has no locks it never gets that name.
func createLocked(path string) (*os.File, error) {
	f, err := os.Create(path + "-soon")
	if err != nil {
		return nil, err
	}
	if isLocked := tryLock(f); !isLocked {
		return f, nil
	}
	if err := os.Rename(f.Name(), path); err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return f, nil
}

func tryLock(f *os.File) bool { return unix.Flock(int(f.Fd()), unix.LOCK_EX|unix.LOCK_NB) == nil }

func isAbandoned(lock string) bool {
	// In a shared folder, another user's file of that name might be a link or a pipe.
	f, err := os.OpenFile(lock, os.O_RDWR|unix.O_NOFOLLOW|unix.O_NONBLOCK, 0)
	if err != nil {
		return false
	}
	defer f.Close()
	return tryLock(f)
}

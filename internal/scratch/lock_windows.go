package scratch

import "os"

// Windows deletes no file that is open, so being open is the lock.

func createLocked(path string) (*os.File, error) { return os.Create(path) }

func isAbandoned(lock string) bool { return os.Remove(lock) == nil }

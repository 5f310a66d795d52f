package store

// whileLocked just calls f, since Windows deletes no file that another process has open.
func whileLocked(_ string, f func() error) error { return f() }

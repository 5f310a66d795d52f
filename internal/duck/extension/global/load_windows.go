package global

import "krca/internal/duck"

// Register does nothing on Windows, where the companion is not built.
func Register(duck.Conn, []duck.Macro) error { return nil }

package testenv

import "testing"

// StartPostgres skips the test, since the server would listen on a Unix socket.
func StartPostgres(t testing.TB) func(sql string) string {
	t.Helper()
	Need(t, false, "PostgreSQL on a Unix system")
	return nil
}

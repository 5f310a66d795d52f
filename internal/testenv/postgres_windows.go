package testenv

import "testing"

// StartPostgres skips the test, since the tests can start that server only on Unix.
func StartPostgres(t testing.TB) func(sql string) string {
	t.Helper()
	Need(t, false, "PostgreSQL on a Unix system")
	return nil
}

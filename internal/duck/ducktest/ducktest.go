// Package ducktest gives tests a real DuckDB with krca's functions, and a way to check its answers.
package ducktest

import (
	"slices"
	"testing"

	"krca/internal/duck/database"
)

// Open returns an empty database in memory, which lasts until the test ends.
func Open(t testing.TB) *database.DB {
	t.Helper()
	db, err := database.Open(t.Context(), "", nil)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = db.Close() })
	return db
}

// Exec runs statements, and ends the test if one fails.
func Exec(t testing.TB, db *database.DB, sql string) {
	t.Helper()
	if err := db.Exec(t.Context(), sql); err != nil {
		t.Fatal(err)
	}
}

// Expect compares the rows of a query, each as its cells with commas between them.
func Expect(t testing.TB, db *database.DB, query string, want ...string) {
	t.Helper()
	got, err := database.Column[string](t.Context(), db, `
		SELECT array_to_string([*COLUMNS(*)], ',')
		FROM (SELECT coalesce(COLUMNS(*)::VARCHAR, 'NULL') FROM (`+query+`))`)
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("%s\n got %q, %v\nwant %q", query, got, err, want)
	}
}

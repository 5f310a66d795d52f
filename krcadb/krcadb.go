// Package krcadb opens a DuckDB database with krca's SQL functions.
package krcadb

import (
	"database/sql"
	"fmt"
	"net/url"
	"strings"

	"krca/internal/duck/database"
)

// Open opens or creates a DuckDB file; "" is a database in memory. Each setting
// is one of DuckDB's, such as "threads=2" or "access_mode=read_only".
//
// Every connection has the functions, and nothing is written to the file to
// provide them. Ending a statement's context stops its fits. The value that
// [sql.Conn.Raw] lends has a method Unwrap() driver.Conn, which returns the
// connection of github.com/duckdb/duckdb-go.
func Open(path string, settings ...string) (*sql.DB, error) {
	values := url.Values{}
	for _, setting := range settings {
		name, value, ok := strings.Cut(setting, "=")
		if !ok {
			return nil, fmt.Errorf("expected a setting as name=value, got %q", setting)
		}
		values.Set(name, value)
	}
	connector, err := database.NewConnector(path, values)
	if err != nil {
		return nil, err
	}
	return sql.OpenDB(connector), nil
}

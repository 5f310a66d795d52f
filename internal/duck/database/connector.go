// Package database opens DuckDB with krca's functions, and runs queries on it.
package database

import (
	"context"
	"database/sql/driver"
	"errors"
	"io"
	"maps"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/duckdb/duckdb-go/v2"

	"krca/internal/duck"
	"krca/internal/duck/linked"
	"krca/internal/duck/statement"
	"krca/internal/text/quote"
	"krca/sqlfuncs"
)

// A connector gives each of the driver's connections the functions and macros.
type connector struct {
	*duckdb.Connector
	setup string
}

// defaultSettings keep to what DuckDB 1.x did, where 2.0 does otherwise.
var defaultSettings = url.Values{
	// New files get the oldest storage version, which older readers and BI drivers open. A file
	// that exists keeps its own.
	"storage_compatibility_version": {"v0.10.2"},
	// Users' queries keep their meaning: ~ matches the whole text, x -> x + 1 is a lambda, and 1 // 0 is NULL.
	"regex_match_operator_semantics": {"full"},
	"lambda_syntax":                  {"ENABLE_SINGLE_ARROW"},
	"error_on_division_by_zero":      {"false"},
	// A column of bare NULLs has a type, as it does once the file is opened again.
	"legacy_disable_null_type": {"true"},
	// A statement that does not bind leaves its transaction open.
	"default_transaction_invalidation_policy": {"SYNTACTIC_ERRORS_DO_NOT_INVALIDATE"},
}

// NewConnector opens a database file, or one in memory if path is "" or
// ":memory:". The given settings are DuckDB's configuration options.
func NewConnector(path string, given url.Values) (driver.Connector, error) {
	settings := maps.Clone(defaultSettings)
	maps.Copy(settings, given)
	c, name := &connector{}, ""
	if path != "" && path != ":memory:" {
		absolute, err := filepath.Abs(path)
		if err != nil {
			return nil, err
		}
		// The driver reads its argument as a URL and cannot unescape it. A file with
		// such characters is attached to a database in memory instead.
		name = absolute
		if strings.ContainsAny(absolute, "?#%") {
			name, c.setup = "", attach(absolute, settings)
		}
	}
	var err error
	if c.Connector, err = duckdb.NewConnector(name+"?"+settings.Encode(), nil); err != nil {
		return nil, explainOpen(path, err)
	}
	return c, nil
}

func attach(path string, settings url.Values) string {
	mode := ""
	if strings.EqualFold(settings.Get("access_mode"), "read_only") {
		mode = " (READ_ONLY)"
		settings.Del("access_mode")
	}
	return "ATTACH IF NOT EXISTS " + quote.Literal(path) + " AS krca" + mode + "; USE krca"
}

// IsFile says whether a file starts as a DuckDB database does. Closing a file drops
// this process's lock on it, so do not ask about an open database and then go on using it.
func IsFile(path string) bool {
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	var head [12]byte
	_, err = io.ReadFull(f, head[:])
	return err == nil && string(head[8:]) == "DUCK"
}

// registering keeps two first connections from registering at once.
var registering sync.Mutex

func (c *connector) Connect(ctx context.Context) (driver.Conn, error) {
	inner, err := c.Connector.Connect(ctx)
	if err != nil {
		return nil, err
	}
	wrapped := &conn{Conn: inner.(*duckdb.Conn), slot: statement.NewSlot()}
	raw := duck.ConnAt(linked.Under(wrapped.Conn).Pointer())
	registering.Lock()
	defer registering.Unlock()
	if c.setup != "" {
		err = raw.Exec(c.setup)
	}
	if err == nil {
		err = sqlfuncs.Register(raw)
	}
	if err == nil {
		err = sqlfuncs.CreateMacros(raw, "", wrapped.slot.ID)
	}
	if err != nil {
		return nil, errors.Join(err, wrapped.Close())
	}
	return wrapped, nil
}

// A conn tells its fits the context of each statement.
type conn struct {
	*duckdb.Conn
	slot *statement.Slot
}

// Unwrap returns the driver's own connection, which its appender needs.
func (c *conn) Unwrap() driver.Conn { return c.Conn }

func (c *conn) ExecContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Result, error) {
	c.slot.Begin(ctx)
	return c.Conn.ExecContext(ctx, query, args)
}

func (c *conn) QueryContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Rows, error) {
	c.slot.Begin(ctx)
	return c.Conn.QueryContext(ctx, query, args)
}

func (c *conn) PrepareContext(ctx context.Context, query string) (driver.Stmt, error) {
	c.slot.Begin(ctx)
	s, err := c.Conn.PrepareContext(ctx, query)
	if err != nil {
		return nil, err
	}
	return &stmt{Stmt: s.(*duckdb.Stmt), slot: c.slot}, nil
}

func (c *conn) Close() error {
	c.slot.Close()
	return c.Conn.Close()
}

type stmt struct {
	*duckdb.Stmt
	slot *statement.Slot
}

func (s *stmt) ExecContext(ctx context.Context, args []driver.NamedValue) (driver.Result, error) {
	s.slot.Begin(ctx)
	return s.Stmt.ExecContext(ctx, args)
}

func (s *stmt) QueryContext(ctx context.Context, args []driver.NamedValue) (driver.Rows, error) {
	s.slot.Begin(ctx)
	return s.Stmt.QueryContext(ctx, args)
}

package database

import (
	"context"
	"database/sql"
	"errors"
	"net/url"
	"regexp"
	"strconv"

	"krca/internal/duck"
	"krca/internal/duck/linked"
	"krca/internal/text/quote"
)

// DB is a database with a single connection, so that temporary tables, settings
// and transactions carry over from one statement to the next.
type DB struct {
	pool *sql.DB
	conn *sql.Conn
	own  *conn
}

// Open opens a database as NewConnector does.
func Open(ctx context.Context, path string, settings url.Values) (*DB, error) {
	connector, err := NewConnector(path, settings)
	if err != nil {
		return nil, err
	}
	db := &DB{pool: sql.OpenDB(connector)}
	if db.conn, err = db.pool.Conn(ctx); err != nil {
		return nil, errors.Join(explainOpen(path, err), db.pool.Close())
	}
	return db, db.conn.Raw(func(c any) error {
		db.own = c.(*conn)
		return nil
	})
}

// Close closes the database. An open transaction is rolled back.
func (db *DB) Close() error { return errors.Join(db.conn.Close(), db.pool.Close()) }

// Raw is the connection for registering more functions.
func (db *DB) Raw() duck.Conn { return duck.ConnAt(linked.Under(db.own.Conn).Pointer()) }

// Progress is the percentage done of the running query, or negative if unknown.
// It may be called from any goroutine while the database is open.
func (db *DB) Progress() float64 { return linked.Under(db.own.Conn).Progress() }

// Exec runs statements. Only the last may have parameters.
func (db *DB) Exec(ctx context.Context, query string, args ...any) error {
	_, err := db.conn.ExecContext(ctx, query, args...)
	return db.explain(ctx, err)
}

// Query runs a statement of any kind, and holds its whole result.
func (db *DB) Query(ctx context.Context, query string, args ...any) (*sql.Rows, error) {
	rows, err := db.conn.QueryContext(ctx, query, args...)
	return rows, db.explain(ctx, err)
}

// Stream runs one query, with texts as its parameters, and passes on its rows as they
// come. The cells of a row, which must all be VARCHAR, are valid only during the call.
// Unlike Query, it leaves all CPUs to a fit that the query runs.
func (db *DB) Stream(ctx context.Context, query string, each func(cells []sql.NullString) error, args ...string) error {
	db.own.slot.Begin(ctx)
	err := linked.Under(db.own.Conn).Stream(ctx, query, args, func(chunk duck.Chunk) error {
		columns, cells := make([]duck.Texts, chunk.Columns()), make([]sql.NullString, chunk.Columns())
		for i := range columns {
			var ok bool
			if columns[i], ok = chunk.Column(i).Texts(); !ok {
				return errors.New("a streamed column is not VARCHAR")
			}
		}
		for row := range chunk.Rows {
			for i := range columns {
				cells[i] = sql.NullString{String: columns[i].View(row), Valid: columns[i].Valid(row)}
			}
			if err := each(cells); err != nil {
				return err
			}
		}
		return nil
	})
	return db.explain(ctx, err)
}

// Transact runs f in a transaction, which it rolls back if f fails or ctx ends.
func (db *DB) Transact(ctx context.Context, f func() error) error {
	if err := db.Exec(ctx, "BEGIN"); err != nil {
		return err
	}
	err := f()
	if err == nil {
		err = ctx.Err()
	}
	// Neither ending may be interrupted: the caller must know which one happened.
	ctx = context.WithoutCancel(ctx)
	if err != nil {
		_ = db.Exec(ctx, "ROLLBACK") // DuckDB may have done so already
		return err
	}
	return db.Exec(ctx, "COMMIT")
}

// A Field is a column of a query.
type Field struct {
	Name string `json:"column_name"`
	Type string `json:"column_type"`
}

var numberType = regexp.MustCompile(`^(U?(TINY|SMALL|BIG|HUGE)INT|U?INTEGER|FLOAT|DOUBLE|DECIMAL\(\d+,\d+\))$`)

// IsNumber says whether a SQL type is one of numbers.
func IsNumber(sqlType string) bool { return numberType.MatchString(sqlType) }

var nestedType = regexp.MustCompile(`\]$|^(STRUCT|MAP|UNION|TUPLE)\(`)

// IsNested says whether a SQL type holds other values, as a list does.
func IsNested(sqlType string) bool { return nestedType.MatchString(sqlType) }

// IsFloat says whether a SQL type is one of numbers that are not exact.
func IsFloat(sqlType string) bool { return sqlType == "FLOAT" || sqlType == "DOUBLE" }

// Describe lists the columns of a query without running it.
func (db *DB) Describe(ctx context.Context, query string, args ...any) ([]Field, error) {
	return Select[Field](ctx, db, "DESCRIBE "+query, args...)
}

// SizeText is a number of bytes as DuckDB's settings take it.
func SizeText(bytes int64) string { return strconv.FormatInt(bytes, 10) + " bytes" }

// SetMemoryLimit changes how much memory DuckDB may use.
func (db *DB) SetMemoryLimit(ctx context.Context, bytes int64) error {
	return db.Exec(ctx, "SET memory_limit = "+quote.Literal(SizeText(bytes)))
}

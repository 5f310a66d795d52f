package database

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"net/url"
	"regexp"

	"krca/internal/duck"
	"krca/internal/duck/linked"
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

// explain prefers the context's error: a cancelled query fails in many ways.
func explain(ctx context.Context, err error) error {
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	return Plain(err)
}

// Exec runs statements. Only the last may have parameters.
func (db *DB) Exec(ctx context.Context, query string, args ...any) error {
	_, err := db.conn.ExecContext(ctx, query, args...)
	return explain(ctx, err)
}

// Query runs a statement of any kind, and holds its whole result.
func (db *DB) Query(ctx context.Context, query string, args ...any) (*sql.Rows, error) {
	rows, err := db.conn.QueryContext(ctx, query, args...)
	return rows, explain(ctx, err)
}

// ExecFit is Exec for one statement that spends its time in a fit. It leaves all
// CPUs to that fit.
func (db *DB) ExecFit(ctx context.Context, query string, args ...string) error {
	db.own.line.Set(ctx)
	return linked.Under(db.own.Conn).Stream(ctx, query, args, func(duck.Chunk) error { return nil })
}

// Stream runs a query and passes on its rows as they come. The cells of a row,
// which must all be VARCHAR, are valid only during the call.
func (db *DB) Stream(ctx context.Context, query string, each func(cells []sql.NullString) error) error {
	db.own.line.Set(ctx)
	return linked.Under(db.own.Conn).Stream(ctx, query, nil, func(chunk duck.Chunk) error {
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
	if ctx = context.WithoutCancel(ctx); err != nil {
		_ = db.Exec(ctx, "ROLLBACK") // DuckDB may have done so already
		return err
	}
	return db.Exec(ctx, "COMMIT")
}

// Select returns the rows of a query as structs, whose fields are matched to the
// columns as encoding/json does. It suits small results.
func Select[T any](ctx context.Context, db *DB, query string, args ...any) ([]T, error) {
	return collect[T](ctx, db, "SELECT to_json(__row)::VARCHAR FROM ("+query+"\n) AS __row", args)
}

// Column returns the first column of a query.
func Column[T any](ctx context.Context, db *DB, query string, args ...any) ([]T, error) {
	return collect[T](ctx, db, "SELECT coalesce(to_json(#1)::VARCHAR, 'null') FROM ("+query+"\n)", args)
}

// Value returns the first value of a query, or the zero value if it has no row.
func Value[T any](ctx context.Context, db *DB, query string, args ...any) (value T, err error) {
	values, err := Column[T](ctx, db, query, args...)
	if len(values) > 0 {
		value = values[0]
	}
	return value, err
}

func collect[T any](ctx context.Context, db *DB, query string, args []any) ([]T, error) {
	rows, err := db.Query(ctx, query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var all []T
	for rows.Next() {
		var text []byte
		var value T
		if err := rows.Scan(&text); err != nil {
			return nil, err
		}
		if err := json.Unmarshal(text, &value); err != nil {
			return nil, err
		}
		all = append(all, value)
	}
	return all, explain(ctx, rows.Err())
}

// A Field is a column of a query.
type Field struct {
	Name string `json:"column_name"`
	Type string `json:"column_type"`
}

var numberType = regexp.MustCompile(`^(U?(TINY|SMALL|BIG|HUGE)INT|U?INTEGER|FLOAT|DOUBLE|DECIMAL\(\d+,\d+\))$`)

// IsNumber says whether a SQL type is one of numbers.
func IsNumber(sqlType string) bool { return numberType.MatchString(sqlType) }

// Describe lists the columns of a query without running it.
func (db *DB) Describe(ctx context.Context, query string, args ...any) ([]Field, error) {
	return Select[Field](ctx, db, "DESCRIBE "+query, args...)
}

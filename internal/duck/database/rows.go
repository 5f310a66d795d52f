package database

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"

	"krca/internal/duck"
	"krca/internal/text/quote"
)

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
	return all, db.explain(ctx, rows.Err())
}

// First returns the first row that Select would, or nil if there is none.
func First[T any](ctx context.Context, db *DB, query string, args ...any) (*T, error) {
	rows, err := Select[T](ctx, db, query, args...)
	if len(rows) == 0 {
		return nil, err
	}
	return &rows[0], err
}

// RowsQuery is the inverse of Select: a query for the given structs, which needs no
// parameter. Its columns have the types of duck.TypeOf. It suits a few thousand rows.
func RowsQuery[T any](rows []T) (string, error) {
	text, err := json.Marshal(rows)
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("SELECT unnest(%s::JSON::%s, max_depth := 2)", quote.Literal(string(text)), duck.TypeOf[[]T]()), nil
}

// Into sets the fields of a struct from the one row of a query, and leaves its other fields
// as they are.
func Into[T any](ctx context.Context, db *DB, target *T, query string, args ...any) error {
	row, err := First[json.RawMessage](ctx, db, query, args...)
	if err != nil {
		return err
	}
	if row == nil {
		return sql.ErrNoRows
	}
	return json.Unmarshal(*row, target)
}

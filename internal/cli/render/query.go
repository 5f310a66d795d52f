package render

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strings"

	"krca/internal/duck/database"
	"krca/internal/text/sqlscript"
)

// Statement runs a statement of any kind, and prints its rows if it has any.
func (p *Printer) Statement(ctx context.Context, db *database.DB, s sqlscript.Statement) error {
	query := s.Text
	if s.Verb() == "CALL" {
		query = "FROM" + query[len("CALL"):]
	} else if !s.IsQuery() {
		return p.direct(ctx, db, s)
	}
	fields, err := db.Describe(ctx, "FROM ("+query+"\n)")
	if err != nil {
		return p.direct(ctx, db, s) // for DuckDB's message about the user's own text
	}
	// A PIVOT is several statements inside DuckDB, which only the driver runs.
	return p.print(ctx, db, query, fields, !s.Has("PIVOT", "PIVOT_WIDER"))
}

// Query prints the rows of a query as they come.
func (p *Printer) Query(ctx context.Context, db *database.DB, query string) error {
	fields, err := db.Describe(ctx, "FROM ("+query+"\n)")
	if err != nil {
		return err
	}
	return p.print(ctx, db, query, fields, true)
}

// print runs a query with every cell as text. Unless it can stream, it holds all rows first.
func (p *Printer) print(
	ctx context.Context, db *database.DB, query string, fields []database.Field, stream bool,
) error {
	columns, texts := make([]Column, len(fields)), make([]string, len(fields))
	for i, f := range fields {
		columns[i] = Column{Name: f.Name, Numeric: database.IsNumber(f.Type)}
		texts[i] = p.asText(fmt.Sprint("#", i+1), f.Type)
	}
	query = "SELECT " + strings.Join(texts, ", ") + " FROM (" + query + "\n)"
	out := p.sink(columns)
	var err error
	if stream {
		err = db.Stream(ctx, query, out.row)
	} else {
		err = queryThroughDriver(ctx, db, query, len(columns), out)
	}
	if err != nil {
		// The place that DuckDB points at is in the wrapped query, which the user never saw.
		if message, _, cut := strings.Cut(err.Error(), "\n\nLINE "); cut {
			return errors.New(message)
		}
		return err
	}
	return out.close()
}

// asText is the SQL for a cell in the printer's format. It leaves the spelling of every
// type to DuckDB.
func (p *Printer) asText(column, sqlType string) string {
	switch {
	case p.Format != JSON:
	case strings.HasPrefix(sqlType, "DECIMAL") && database.IsNumber(sqlType):
		return `regexp_replace(` + column + `::VARCHAR, '^(-?)\.', '\10.')` // JSON needs the 0 of 0.5
	case !database.IsNumber(sqlType) || database.IsFloat(sqlType):
		return "to_json(" + column + ")::VARCHAR"
	}
	return column + "::VARCHAR"
}

func queryThroughDriver(ctx context.Context, db *database.DB, query string, width int, out sink) error {
	rows, err := db.Query(ctx, query)
	if err != nil {
		return err
	}
	defer rows.Close()
	cells, targets := make([]sql.NullString, width), make([]any, width)
	for i := range cells {
		targets[i] = &cells[i]
	}
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		if err := out.row(cells); err != nil {
			return err
		}
	}
	return rows.Err()
}

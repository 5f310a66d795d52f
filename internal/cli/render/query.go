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

// print leaves the spelling of every type to DuckDB.
func (p *Printer) print(ctx context.Context, db *database.DB, query string, fields []database.Field, stream bool) error {
	columns, texts := make([]Column, len(fields)), make([]string, len(fields))
	for i, f := range fields {
		columns[i], texts[i] = Column{f.Name, database.IsNumber(f.Type)}, fmt.Sprintf("#%d::VARCHAR", i+1)
		if exact := columns[i].Numeric && f.Type != "FLOAT" && f.Type != "DOUBLE"; p.Format == JSON && !exact {
			texts[i] = fmt.Sprintf("to_json(#%d)::VARCHAR", i+1)
		} else if p.Format == JSON && strings.HasPrefix(f.Type, "DECIMAL") {
			texts[i] = fmt.Sprintf(`regexp_replace(%s, '^(-?)\.', '\10.')`, texts[i]) // JSON needs the 0 of 0.5
		}
	}
	query, out := "SELECT "+strings.Join(texts, ", ")+" FROM ("+query+"\n)", p.sink(columns)
	var err error
	if stream {
		err = db.Stream(ctx, query, out.row)
	} else {
		err = hold(ctx, db, query, len(columns), out)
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

func hold(ctx context.Context, db *database.DB, query string, width int, out sink) error {
	rows, err := db.Query(ctx, query)
	if err != nil {
		return err
	}
	defer rows.Close()
	cells, targets := make([]sql.NullString, width), make([]any, width)
	for i := range cells {
		targets[i] = &cells[i]
	}
	for err == nil && rows.Next() {
		if err = rows.Scan(targets...); err == nil {
			err = out.row(cells)
		}
	}
	return errors.Join(err, rows.Err())
}

package render

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"github.com/duckdb/duckdb-go/v2"

	"krca/internal/duck/database"
	"krca/internal/text/quote"
	"krca/internal/text/sqlscript"
)

// direct runs a statement that cannot be a subquery. Its few rows, from PRAGMA,
// EXPLAIN, EXECUTE or RETURNING, come as the driver's values.
func (p *Printer) direct(ctx context.Context, db *database.DB, s sqlscript.Statement) error {
	rows, err := db.Query(ctx, s.Text)
	if err != nil {
		return err
	}
	defer rows.Close()
	types, err := rows.ColumnTypes()
	if err != nil || isOnlyAStatus(s, types) {
		return err
	}
	columns, values, targets := make([]Column, len(types)), make([]any, len(types)), make([]any, len(types))
	for i, t := range types {
		columns[i] = Column{Name: t.Name(), Numeric: database.IsNumber(t.DatabaseTypeName())}
		targets[i] = &values[i]
	}
	out, cells := p.sink(columns), make([]sql.NullString, len(types))
	isPlan := s.Verb() == "EXPLAIN" && p.Format == Table
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		for i, value := range values {
			cells[i] = sql.NullString{String: p.spell(forJSON(value, types[i].DatabaseTypeName())), Valid: value != nil}
		}
		if isPlan {
			_, err = fmt.Fprintln(p.Out, quote.Lines(cells[len(cells)-1].String))
		} else {
			err = out.row(cells)
		}
		if err != nil {
			return err
		}
	}
	if err := rows.Err(); err != nil || isPlan {
		return err
	}
	return out.close()
}

// isOnlyAStatus recognises the result that DuckDB gives a statement without rows of its own.
func isOnlyAStatus(s sqlscript.Statement, types []*sql.ColumnType) bool {
	if len(types) != 1 || s.Has("RETURNING") {
		return len(types) == 0
	}
	return types[0].Name() == "Count" || types[0].Name() == "Success"
}

func (p *Printer) spell(value any) string {
	if text, ok := value.(string); ok && p.Format != JSON {
		return text
	}
	text, err := json.Marshal(value)
	if err != nil { // NaN or an infinity
		return p.spell(fmt.Sprint(value))
	}
	return string(text)
}

// forJSON turns a driver's value into one that JSON can hold.
func forJSON(value any, sqlType string) any {
	switch v := value.(type) {
	case duckdb.Decimal:
		return json.Number(v.String())
	case time.Time:
		switch strings.TrimRight(sqlType, "[]") {
		case "DATE":
			return v.Format(time.DateOnly)
		case "TIME":
			return v.Format("15:04:05.999999")
		case "TIMESTAMPTZ":
			return v.Format("2006-01-02 15:04:05.999999-07")
		}
		return v.Format("2006-01-02 15:04:05.999999999")
	case []byte:
		if strings.HasPrefix(sqlType, "UUID") && len(v) == 16 {
			return fmt.Sprintf("%x-%x-%x-%x-%x", v[:4], v[4:6], v[6:8], v[8:10], v[10:])
		}
		return fmt.Sprintf("%x", v)
	case []any:
		for i := range v {
			v[i] = forJSON(v[i], sqlType)
		}
	case map[string]any:
		for key := range v {
			v[key] = forJSON(v[key], "")
		}
	}
	return value
}

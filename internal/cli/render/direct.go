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
	if err != nil || len(types) == 0 || len(types) == 1 && !s.Has("RETURNING") && (types[0].Name() == "Count" || types[0].Name() == "Success") {
		return err
	}
	columns, values, targets := make([]Column, len(types)), make([]any, len(types)), make([]any, len(types))
	for i, t := range types {
		columns[i], targets[i] = Column{t.Name(), database.IsNumber(t.DatabaseTypeName())}, &values[i]
	}
	out, cells := p.sink(columns), make([]sql.NullString, len(types))
	isPlan := s.Verb() == "EXPLAIN" && p.Format == Table
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		for i, value := range values {
			cells[i] = sql.NullString{String: p.spell(plain(value, types[i].DatabaseTypeName())), Valid: value != nil}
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

// plain turns a driver's value into one that JSON can hold.
func plain(value any, sqlType string) any {
	switch v := value.(type) {
	case duckdb.Decimal:
		return json.Number(v.String())
	case time.Time:
		layouts := map[string]string{"DATE": time.DateOnly, "TIME": "15:04:05.999999", "TIMESTAMPTZ": "2006-01-02 15:04:05.999999-07"}
		if layout, ok := layouts[strings.TrimRight(sqlType, "[]")]; ok {
			return v.Format(layout)
		}
		return v.Format("2006-01-02 15:04:05.999999999")
	case []byte:
		if strings.HasPrefix(sqlType, "UUID") && len(v) == 16 {
			return fmt.Sprintf("%x-%x-%x-%x-%x", v[:4], v[4:6], v[6:8], v[8:10], v[10:])
		}
		return fmt.Sprintf("%x", v)
	case []any:
		for i := range v {
			v[i] = plain(v[i], sqlType)
		}
	case map[string]any:
		for key := range v {
			v[key] = plain(v[key], "")
		}
	}
	return value
}

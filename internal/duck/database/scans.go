package database

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

// A Scan is a table or file that a query reads.
type Scan struct {
	// Table is its name if it is a table in the main schema of the current database, and
	// otherwise "".
	Table string
	// Columns are those that the scan passes on.
	Columns []string
}

// Scans returns what a query would read, from DuckDB's optimised plan. That sees through
// views, CTEs and aliases, and has only the columns that the result needs.
func (db *DB) Scans(ctx context.Context, query string) ([]Scan, error) {
	catalog, err := Value[string](ctx, db, "SELECT current_database()")
	if err != nil {
		return nil, err
	}
	var title, text string
	db.own.slot.Begin(ctx)
	if err := db.conn.QueryRowContext(ctx, "EXPLAIN (FORMAT json) "+query).Scan(&title, &text); err != nil {
		return nil, db.explain(ctx, err)
	}
	var plan []planNode
	if err := json.Unmarshal([]byte(text), &plan); err != nil {
		return nil, fmt.Errorf("cannot read DuckDB's plan of the query: %w", err)
	}
	return scansIn(plan, catalog), nil
}

type planNode struct {
	Children []planNode
	Info     struct {
		Table       string
		Projections oneOrMany
	} `json:"extra_info"`
}

// oneOrMany is a list of texts, which a plan writes without brackets if it has one entry.
type oneOrMany []string

func (list *oneOrMany) UnmarshalJSON(text []byte) error {
	var one string
	if json.Unmarshal(text, &one) == nil {
		*list = oneOrMany{one}
		return nil
	}
	return json.Unmarshal(text, (*[]string)(list))
}

func scansIn(nodes []planNode, catalog string) []Scan {
	var scans []Scan
	for _, node := range nodes {
		if len(node.Children) > 0 {
			scans = append(scans, scansIn(node.Children, catalog)...)
			continue
		}
		scan := Scan{Columns: node.Info.Projections}
		parts := splitQualifiedName(node.Info.Table)
		if len(parts) == 3 && slices.Equal(parts[:2], []string{catalog, "main"}) {
			scan.Table = parts[2]
		}
		scans = append(scans, scan)
	}
	return scans
}

// splitQualifiedName splits a name such as db.main."my table", which is quoted as CSV is.
func splitQualifiedName(name string) []string {
	reader := csv.NewReader(strings.NewReader(name))
	reader.Comma = '.'
	parts, _ := reader.Read()
	return parts
}

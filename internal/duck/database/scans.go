package database

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A Scan is a column that a query reads from a table or a file.
type Scan struct {
	// Table is its name if it is a table in the main schema of the current database, and
	// otherwise "".
	Table string
	// Column is "" for a source of rows from which none is read.
	Column string
	// Branch tells the sides of the query's UNIONs apart. It is 0 outside them.
	Branch int
}

// ErrNoPlan means that DuckDB refused a query, or shows no plan for it, as for a PIVOT.
var ErrNoPlan = errors.New("the query has no plan")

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
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		return nil, fmt.Errorf("%w: %w", ErrNoPlan, err)
	}
	var plan []planNode
	if err := json.Unmarshal([]byte(text), &plan); err != nil {
		return nil, fmt.Errorf("cannot read DuckDB's plan of the query: %w", err)
	}
	walk := planWalk{catalog: catalog}
	for _, root := range plan {
		walk.visit(root, 0)
	}
	return walk.scans, nil
}

type planNode struct {
	Name     string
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

// A planWalk gathers the scans at the leaves of a plan.
type planWalk struct {
	catalog  string
	branches int
	scans    []Scan
}

func (w *planWalk) visit(node planNode, branch int) {
	for _, child := range node.Children {
		if node.Name == "UNION" {
			w.branches++
			branch = w.branches
		}
		w.visit(child, branch)
	}
	if len(node.Children) > 0 {
		return
	}
	var table string
	parts := splitQualifiedName(node.Info.Table)
	if len(parts) == 3 && slices.Equal(parts[:2], []string{w.catalog, "main"}) {
		table = parts[2]
	}
	columns := node.Info.Projections
	if len(columns) == 0 {
		columns = []string{""}
	}
	for _, column := range columns {
		w.scans = append(w.scans, Scan{Table: table, Column: column, Branch: branch})
	}
}

// splitQualifiedName splits a name such as db.main."my table", which is quoted as CSV is.
func splitQualifiedName(name string) []string {
	reader := csv.NewReader(strings.NewReader(name))
	reader.Comma = '.'
	parts, _ := reader.Read()
	return parts
}

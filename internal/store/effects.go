package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"maps"
	"regexp"
	"slices"

	"krca/internal/duck/database"
	"krca/internal/text/sqlfile"
)

// Effects is what a transaction did to things that were in the file before.
type Effects struct {
	// Replaced lists the tables that it wrote again or dropped, and Datasets those that hold or held a dataset.
	Replaced, Datasets []string
	// Runs lists those that it wrote or dropped.
	Runs   []string
	Edited []EditedTable
	Lost   []LostValue
}

// An EditedTable says what became of the user's work on a table.
type EditedTable struct {
	Table string
	Edits Edits
	// Kept is the part that the table of that name still has.
	Kept Edits
	// Aside is the table that has the rest, or "" if that is gone.
	Aside string
}

// Left is the part of the edits that was not kept.
func (t EditedTable) Left() Edits {
	left := t.Edits
	left.Columns, left.Indexes = without(left.Columns, t.Kept.Columns), without(left.Indexes, t.Kept.Indexes)
	left.HasConstraints = left.HasConstraints && !t.Kept.HasConstraints
	return left
}

func without(names, others []string) (rest []string) {
	for _, name := range names {
		if !slices.Contains(others, name) {
			rest = append(rest, name)
		}
	}
	return rest
}

// A LostValue is a text of the user's for which there is no place any more.
type LostValue struct {
	Value string
	// Table and Column are where it was, and Of what it was about: a cluster's order, an item's
	// place, a run or a dataset.
	Table, Column, Of string
}

// Effects are those of the transaction so far.
func (tx *Tx) Effects() Effects { return tx.effects }

// noteLostNames takes the names of clusters by their orders.
func (tx *Tx) noteLostNames(run string, names map[string]string) {
	for _, order := range slices.Sorted(maps.Keys(names)) {
		lost := LostValue{Value: names[order], Table: run + "_clusters", Column: "name", Of: order}
		tx.effects.Lost = append(tx.effects.Lost, lost)
	}
}

// deleteFromCatalog deletes the row of a run or a dataset, and notes what the user's own columns had there.
func (tx *Tx) deleteFromCatalog(ctx context.Context, table, name string) error {
	rows := "FROM " + table + " WHERE " + isNamed("name")
	row, err := database.First[map[string]json.RawMessage](ctx, tx.DB, rows, sql.Named("name", name))
	if err != nil || row == nil {
		return err
	}
	for _, column := range slices.Sorted(maps.Keys(*row)) {
		if value := (*row)[column]; string(value) != "null" && !isInSchema(table, column) {
			text := string(value)
			_ = json.Unmarshal(value, &text) // anything but a string stays JSON
			tx.effects.Lost = append(tx.effects.Lost, LostValue{Value: text, Table: table, Column: column, Of: name})
		}
	}
	return tx.DB.Exec(ctx, "DELETE "+rows, sql.Named("name", name))
}

func isInSchema(table, column string) bool {
	definition := regexp.MustCompile(`CREATE TABLE ` + table + ` \([^;]*\n  ` + regexp.QuoteMeta(column) + ` `)
	return definition.MatchString(sqlfile.Text(queries, "schema.sql"))
}

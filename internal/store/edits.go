package store

import (
	"context"
	"database/sql"
	"slices"
	"strings"

	"krca/internal/duck/database"
	"krca/internal/text/quote"
	"krca/internal/text/sqlfile"
)

// Edits is what the user has done to a table since krca wrote it.
type Edits struct {
	// Columns and Indexes were added.
	Columns, Indexes []string
	// HasChangedRows covers krca's own columns: their values, names and types.
	HasChangedRows bool
	// HasConstraints covers defaults and comments on columns too.
	HasConstraints bool
	// AreUnknown says that an older release wrote the table, and kept nothing to compare it with.
	AreUnknown bool
}

// Any says that there is, or may be, work of the user's.
func (e Edits) Any() bool {
	return e.Columns != nil || e.Indexes != nil || e.HasChangedRows || e.HasConstraints || e.AreUnknown
}

// PrimaryKey stands among the names of what was carried over for any constraints.
const PrimaryKey = "PRIMARY KEY"

func (e Edits) names() []string {
	names := slices.Concat(e.Columns, e.Indexes)
	if e.HasConstraints {
		names = append(names, PrimaryKey)
	}
	return names
}

// An oldTable is one of krca's that is about to be replaced or dropped.
type oldTable struct {
	ownedTable
	Edits
	columns     []database.Field
	indexes     []index
	constraints []string
	// written is nil if the edits are unknown.
	written *written
}

// holdsSource says that a table has rows of the user's, and not what krca can work out again.
func (t ownedTable) holdsSource() bool {
	return t.kind == kindDataset || t.kind == kindSnapshot || t.kind == kindTasks
}

// inspect finds the edits of a table that exists.
func (tx *Tx) inspect(ctx context.Context, table ownedTable) (old *oldTable, err error) {
	old = &oldTable{ownedTable: table}
	if old.columns, err = tx.columnsOf(ctx, table.name); err != nil {
		return nil, err
	}
	name := sql.Named("name", table.name)
	if old.indexes, err = database.Select[index](ctx, tx.DB, sqlfile.Text(queries, "indexes.sql"), name); err != nil {
		return nil, err
	}
	for _, i := range old.indexes {
		old.Indexes = append(old.Indexes, i.Name)
	}
	old.constraints, err = database.Column[string](ctx, tx.DB, sqlfile.Text(queries, "constraints.sql"), name)
	if err != nil {
		return nil, err
	}
	old.HasConstraints = len(old.constraints) > 0
	if old.written, err = tx.writtenAs(ctx, table.name); err != nil {
		return nil, err
	}
	if old.written == nil {
		old.AreUnknown = true
		return old, nil
	}
	old.Columns = namesBeyond(old.columns, old.written.Columns)
	isSame, err := tx.holds(ctx, table, old.columns, old.written.fingerprint)
	old.HasChangedRows = !isSame
	return old, err
}

// An index is one of the user's, since krca makes none.
type index struct {
	Name        string
	IsUnique    bool `json:"is_unique"`
	Expressions []string
}

func (tx *Tx) createIndex(ctx context.Context, i index, name, table string) error {
	create := "CREATE INDEX "
	if i.IsUnique {
		create = "CREATE UNIQUE INDEX "
	}
	return tx.DB.Exec(ctx, create+quote.Name(name)+" ON "+quote.Name(table)+" ("+strings.Join(i.Expressions, ", ")+")")
}

// fits says that an index could be made on a table. Trying would end the transaction if it failed.
func (tx *Tx) fits(ctx context.Context, i index, table string) bool {
	key := strings.Join(i.Expressions, ", ")
	fields, err := tx.DB.Describe(ctx, "SELECT "+key+" FROM "+quote.Name(table))
	isNested := func(f database.Field) bool { return database.IsNested(f.Type) }
	if err != nil || slices.ContainsFunc(fields, isNested) {
		return false
	}
	hasRepeats, err := database.Value[bool](ctx, tx.DB, sqlfile.Fill(queries, "has_repeated_key.sql", struct {
		Table       string
		Expressions []string
	}{table, i.Expressions}))
	return err == nil && (!i.IsUnique || !hasRepeats)
}

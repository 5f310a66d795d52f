package store

import (
	"context"
	"slices"

	"krca/internal/duck/database"
	"krca/internal/record"
	"krca/internal/text/quote"
	"krca/internal/text/sqlfile"
)

// A newTable is one to write.
type newTable struct {
	ownedTable
	query string
	args  []any
	// isInDraft says that the rows are in the Draft already, so that there is no query to run.
	isInDraft bool
	// parent and files go into krca_tables.
	parent parent
	files  []string
	// hasSameAnswers is set for a dataset. It says whether the ids stand for the same answers as
	// in the one that is replaced.
	hasSameAnswers func() (bool, error)
	// remark goes into the comment of the earlier table, if that is set aside.
	remark string
}

func (t newTable) entry(f fingerprint, carried []string) written {
	return written{Name: t.name, fingerprint: f, parent: t.parent, Files: t.files, Carried: carried}
}

// Draft holds a new table until the user's work on the old one is safe.
const Draft = "__krca_draft"

// replace writes tables in place of the earlier ones of their names, and loses none of the user's edits.
func (tx *Tx) replace(ctx context.Context, tables ...newTable) error {
	present, err := tx.listTables(ctx)
	if err != nil {
		return err
	}
	var entries []written
	for _, t := range tables {
		entry, err := tx.replaceOne(ctx, t, present)
		if err != nil {
			return err
		}
		entries = append(entries, entry)
	}
	return tx.enterTables(ctx, entries...)
}

// replaceOne returns what the catalog is to say of the table.
func (tx *Tx) replaceOne(ctx context.Context, t newTable, present tableList) (written, error) {
	if err := tx.checkReplaceableAmong(present, t.kind, t.name); err != nil {
		return written{}, err
	}
	if present.find(t.name) != nil {
		tx.effects.Replaced = append(tx.effects.Replaced, t.name)
		old, err := tx.inspect(ctx, t.ownedTable)
		if err != nil {
			return written{}, err
		}
		if old.Any() {
			return tx.replaceEdited(ctx, t, old)
		}
	}
	fresh, err := tx.create(ctx, t.name, t)
	if err != nil {
		return written{}, err
	}
	return t.entry(fresh, nil), tx.mark(ctx, t.name, t.kind)
}

func (tx *Tx) create(ctx context.Context, name string, t newTable) (fingerprint, error) {
	var err error
	switch {
	case !t.isInDraft:
		err = tx.DB.Exec(ctx, "CREATE OR REPLACE TABLE "+quote.Name(name)+" AS\n"+t.query, t.args...)
	case name != Draft:
		err = tx.DB.Exec(ctx, "DROP TABLE IF EXISTS "+quote.Name(name)+"; ALTER TABLE "+Draft+" RENAME TO "+quote.Name(name))
	}
	if err != nil {
		return fingerprint{}, err
	}
	return tx.wholeFingerprintOf(ctx, name, t.ownedTable)
}

func (tx *Tx) replaceEdited(ctx context.Context, t newTable, old *oldTable) (written, error) {
	fresh, err := tx.create(ctx, Draft, t)
	if err != nil {
		return written{}, err
	}
	lacking := namesBeyond(old.columns, fresh.Columns)
	if old.AreUnknown {
		// Of a run's table, only added columns can be told from the outcome of another fit.
		old.Columns, old.AreUnknown = lacking, old.holdsSource()
	}
	isOfSamePeople, err := t.isOfSamePeople(old)
	if err != nil {
		return written{}, err
	}
	isUpToDate, err := tx.holds(ctx, old.ownedTable, old.columns, fresh)
	if err != nil {
		return written{}, err
	}
	lacksOnlyUsersColumns := without(lacking, old.Columns) == nil
	if isOfSamePeople && isUpToDate && lacksOnlyUsersColumns {
		return tx.keepOld(ctx, t, old, fresh)
	}

	outcome := EditedTable{Table: t.name, Edits: old.Edits}
	if old.HasChangedRows { // an index would keep a script from making the same changes again
		return tx.swapIn(ctx, t, old, fresh, outcome)
	}
	outcome.Kept.Indexes = old.Indexes
	// A column of the user's that has the name of a new one cannot move.
	areNamesFree := without(old.Columns, lacking) == nil
	isDataset := t.hasSameAnswers != nil
	if isDataset && isOfSamePeople && areNamesFree {
		if outcome.Kept.Columns, err = tx.carryColumns(ctx, old, lacking); err != nil {
			return written{}, err
		}
	}
	return tx.swapIn(ctx, t, old, fresh, outcome)
}

// isOfSamePeople looks beyond the table itself. Labels, and the people of a dataset of tasks, can have the
// very same rows though the ids now stand for others.
func (t newTable) isOfSamePeople(old *oldTable) (bool, error) {
	if t.hasSameAnswers != nil {
		return t.hasSameAnswers()
	}
	isUnknown := old.written == nil || old.written.BelongsToDigest == ""
	return isUnknown || old.written.BelongsToDigest == t.parent.BelongsToDigest, nil
}

// keepOld leaves in place a table that has all that the new one would, besides the user's work.
func (tx *Tx) keepOld(ctx context.Context, t newTable, old *oldTable, fresh fingerprint) (written, error) {
	// A dataset that is loaded from itself has the user's edits in its new rows, and they stay the user's.
	if old.written != nil {
		fresh = old.written.fingerprint
	}
	kept := Edits{Columns: old.Columns, Indexes: old.Indexes, HasConstraints: old.HasConstraints}
	if kept.Any() {
		tx.effects.Edited = append(tx.effects.Edited, EditedTable{Table: t.name, Edits: kept, Kept: kept})
	}
	return t.entry(fresh, kept.names()), tx.DB.Exec(ctx, "DROP TABLE "+Draft)
}

// carryColumns adds the user's columns to the draft, and lists them. It adds none unless the source's columns
// that both tables have agree: ids may be mere row numbers, and people with equal answers may have changed places.
func (tx *Tx) carryColumns(ctx context.Context, old *oldTable, lacking []string) ([]string, error) {
	if old.Columns == nil {
		return nil, nil
	}
	type tables struct {
		Draft, Old string
		Columns    []string
	}
	shared := tables{Draft, old.name, []string{"id"}}
	for _, column := range old.columns {
		if record.IsSourceColumn(column.Name) && !slices.Contains(lacking, column.Name) {
			shared.Columns = append(shared.Columns, column.Name)
		}
	}
	if agree, err := database.Value[bool](ctx, tx.DB, sqlfile.Fill(queries, "same_cells.sql", shared)); !agree {
		return nil, err
	}
	return old.Columns, tx.DB.Exec(ctx, sqlfile.Fill(queries, "carry_columns.sql", tables{Draft, old.name, old.Columns}))
}

// swapIn gives the draft the old table's name, and those of the indexes in outcome.Kept that fit. The old
// table is set aside if it has any work that the draft lacks.
func (tx *Tx) swapIn(ctx context.Context, t newTable, old *oldTable, fresh fingerprint, outcome EditedTable,
) (written, error) {
	var moving, staying []index
	for _, i := range old.indexes {
		if slices.Contains(outcome.Kept.Indexes, i.Name) && tx.fits(ctx, i, Draft) {
			moving = append(moving, i)
		} else {
			staying, outcome.Kept.Indexes = append(staying, i), without(outcome.Kept.Indexes, []string{i.Name})
		}
	}
	var err error
	if outcome.Left().Any() {
		outcome.Aside, err = tx.setAside(ctx, old, staying, t.remark)
	} else {
		err = tx.DB.Exec(ctx, "DROP TABLE "+quote.Name(old.name))
	}
	if err != nil {
		return written{}, err
	}
	if outcome.Edits.Any() {
		tx.effects.Edited = append(tx.effects.Edited, outcome)
	}

	if err := tx.DB.Exec(ctx, "ALTER TABLE "+Draft+" RENAME TO "+quote.Name(t.name)); err != nil {
		return written{}, err
	}
	if err := tx.mark(ctx, t.name, t.kind); err != nil {
		return written{}, err
	}
	for _, i := range moving {
		if err := tx.createIndex(ctx, i, i.Name, t.name); err != nil {
			return written{}, err
		}
	}
	return t.entry(fresh, outcome.Kept.names()), nil
}

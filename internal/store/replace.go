package store

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"krca/internal/text/quote"
	"krca/internal/text/sqlfile"
)

// A newTable is one to write.
type newTable struct {
	ownedTable
	query string
	args  []any
	// belongsTo and files go into krca_tables.
	belongsTo string
	files     []string
	// hasSameRows says whether the ids stand for the same answers as in the table that is
	// replaced, so that the user's columns still apply. If it is nil, they do not.
	hasSameRows func() (bool, error)
	// remark goes into the comment of the earlier table, if that is set aside.
	remark string
}

func (t newTable) entry(f fingerprint, carried []string) written {
	return written{Name: t.name, fingerprint: f, BelongsTo: t.belongsTo, Files: t.files, Carried: carried}
}

// draft holds a new table until the user's work on the old one is safe.
const draft = "__krca_draft"

// replace writes a table in place of the earlier one of its name, and loses none of the user's edits.
func (tx *Tx) replace(ctx context.Context, t newTable) error {
	present, err := tx.listTables(ctx)
	if err != nil {
		return err
	}
	if err := tx.checkReplaceableAmong(present, t.kind, t.name); err != nil {
		return err
	}
	if present.find(t.name) != nil {
		tx.effects.Replaced = append(tx.effects.Replaced, t.name)
		old, err := tx.inspect(ctx, t.ownedTable)
		if err != nil {
			return err
		}
		if old.Any() {
			return tx.replaceEdited(ctx, t, old)
		}
	}
	fresh, err := tx.create(ctx, t.name, t)
	if err != nil {
		return err
	}
	if err := tx.mark(ctx, t.name, t.kind); err != nil {
		return err
	}
	return tx.enterTable(ctx, t.entry(fresh, nil))
}

func (tx *Tx) create(ctx context.Context, name string, t newTable) (fingerprint, error) {
	if err := tx.DB.Exec(ctx, "CREATE OR REPLACE TABLE "+quote.Name(name)+" AS\n"+t.query, t.args...); err != nil {
		return fingerprint{}, err
	}
	return tx.wholeFingerprintOf(ctx, name, t.ownedTable)
}

func (tx *Tx) replaceEdited(ctx context.Context, t newTable, old *oldTable) error {
	fresh, err := tx.create(ctx, draft, t)
	if err != nil {
		return err
	}
	lacking := namesBeyond(old.columns, fresh.Columns)
	if old.AreUnknown {
		// Of a run's table, only added columns can be told from the outcome of another fit.
		old.Columns, old.AreUnknown = lacking, old.holdsSource()
	}
	isUpToDate, err := tx.holds(ctx, old.ownedTable, old.columns, fresh)
	if err != nil {
		return err
	}
	isKrcas := func(column string) bool { return !slices.Contains(old.Columns, column) }
	if isUpToDate && !slices.ContainsFunc(lacking, isKrcas) {
		return tx.keepOld(ctx, t, old, fresh)
	}

	outcome := EditedTable{Table: t.name, Edits: old.Edits}
	// A column of the user's that has the name of a new one cannot move.
	canCarry := old.Columns != nil && t.hasSameRows != nil &&
		!slices.ContainsFunc(old.Columns, func(column string) bool { return !slices.Contains(lacking, column) })
	if canCarry {
		if outcome.Kept.Columns, err = tx.carryColumns(ctx, t, old); err != nil {
			return err
		}
	}
	return tx.swapIn(ctx, t, old, fresh, outcome)
}

// keepOld leaves in place a table that has all that the new one would, besides the user's work.
func (tx *Tx) keepOld(ctx context.Context, t newTable, old *oldTable, fresh fingerprint) error {
	// A dataset that is loaded from itself has the user's edits in its new rows, and they stay the user's.
	if old.written != nil {
		fresh = old.written.fingerprint
	}
	kept := Edits{Columns: old.Columns, Indexes: old.Indexes, HasConstraints: old.HasConstraints}
	if kept.Any() {
		tx.effects.Edited = append(tx.effects.Edited, EditedTable{Table: t.name, Edits: kept, Kept: kept})
	}
	if err := tx.DB.Exec(ctx, "DROP TABLE "+draft); err != nil {
		return err
	}
	return tx.enterTable(ctx, t.entry(fresh, slices.Concat(old.Columns, old.Indexes)))
}

// carryColumns adds the user's columns to the draft if the rows are the same, and lists them.
func (tx *Tx) carryColumns(ctx context.Context, t newTable, old *oldTable) ([]string, error) {
	if isSame, err := t.hasSameRows(); err != nil || !isSame {
		return nil, err
	}
	return old.Columns, tx.DB.Exec(ctx, sqlfile.Fill(queries, "carry_columns.sql", struct {
		Draft, Old string
		Columns    []string
	}{draft, old.name, old.Columns}))
}

// swapIn gives the draft the old table's name, and those of its indexes that fit. The old
// table is set aside if it has any work that the draft lacks.
func (tx *Tx) swapIn(ctx context.Context, t newTable, old *oldTable, fresh fingerprint, outcome EditedTable) error {
	var moving, staying []index
	for _, i := range old.indexes {
		if tx.fits(ctx, i, draft) {
			moving, outcome.Kept.Indexes = append(moving, i), append(outcome.Kept.Indexes, i.Name)
		} else {
			staying = append(staying, i)
		}
	}
	var err error
	if outcome.Left().Any() {
		outcome.Aside, err = tx.setAside(ctx, old, staying, t.remark)
	} else {
		err = tx.DB.Exec(ctx, "DROP TABLE "+quote.Name(old.name))
	}
	if err != nil {
		return err
	}
	if outcome.Edits.Any() {
		tx.effects.Edited = append(tx.effects.Edited, outcome)
	}

	if err := tx.DB.Exec(ctx, "ALTER TABLE "+draft+" RENAME TO "+quote.Name(t.name)); err != nil {
		return err
	}
	if err := tx.mark(ctx, t.name, t.kind); err != nil {
		return err
	}
	for _, i := range moving {
		if err := tx.createIndex(ctx, i, i.Name, t.name); err != nil {
			return err
		}
	}
	return tx.enterTable(ctx, t.entry(fresh, slices.Concat(outcome.Kept.Columns, outcome.Kept.Indexes)))
}

// setAside renames a table, which from then on is the user's, and returns its name. Of its indexes
// it keeps those given, under new names, since DuckDB renames no table that has any.
func (tx *Tx) setAside(ctx context.Context, old *oldTable, indexes []index, remark string) (string, error) {
	comment := strings.TrimSpace(fmt.Sprintf("The table %s, as it was before krca replaced it. %s", old.name, remark))
	name, isThere, err := tx.placeAside(ctx, old, comment)
	if err != nil {
		return "", err
	}
	if isThere {
		return name, tx.DB.Exec(ctx, "DROP TABLE "+quote.Name(old.name))
	}
	var statements []string
	for _, i := range old.indexes {
		statements = append(statements, "DROP INDEX "+quote.Name(i.Name))
	}
	statements = append(statements, "ALTER TABLE "+quote.Name(old.name)+" RENAME TO "+quote.Name(name),
		"COMMENT ON TABLE "+quote.Name(name)+" IS "+quote.Literal(comment))
	if err := tx.DB.Exec(ctx, strings.Join(statements, ";\n")); err != nil {
		return "", err
	}
	for _, i := range indexes {
		if err := tx.createIndex(ctx, i, name+"_"+i.Name, name); err != nil {
			return "", err
		}
	}
	return name, nil
}

// placeAside returns the first free name of NAME_edited, NAME_edited_2 and so on. But if the one before
// it is a copy of the table, as after a script that loads and edits has run again, it returns that.
func (tx *Tx) placeAside(ctx context.Context, old *oldTable, comment string) (name string, isThere bool, err error) {
	present, err := tx.listTables(ctx)
	if err != nil {
		return "", false, err
	}
	var last *tableInfo
	name = old.name + "_edited"
	for number := 2; present.find(name) != nil; number++ {
		last, name = present.find(name), fmt.Sprint(old.name, "_edited_", number)
	}
	if last == nil || last.Comment != comment || old.HasConstraints {
		return name, false, nil
	}
	var usersOwn ownedTable // every column counts
	ofLast, err := tx.wholeFingerprintOf(ctx, last.Name, usersOwn)
	if err != nil {
		return "", false, err
	}
	ofOld, err := tx.fingerprintOf(ctx, old.name, usersOwn, old.columns)
	if err == nil && ofOld.equals(ofLast) {
		return last.Name, true, nil
	}
	return name, false, err
}

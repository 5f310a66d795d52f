package store

import (
	"context"
	"slices"
	"strings"

	"krca/internal/duck/database"
	"krca/internal/text/quote"
)

// MakeWayFor lets the user's SQL add a column, an index or a PrimaryKey that a table has only because
// it was carried over. A script that loads a file and then adds those must find the table as it did the
// first time. So an index is dropped; for anything else, the table is set aside and made anew without
// what was carried over. The result is nil if nothing was in the way.
func (s *Store) MakeWayFor(ctx context.Context, table, name string) (outcome *EditedTable, err error) {
	isWanted := func(other string) bool { return sameName(other, name) }
	w, _ := s.writtenAs(ctx, table) // the user's own SQL may have dropped the catalog
	if w == nil || !slices.ContainsFunc(w.Carried, isWanted) {
		return nil, nil
	}
	found, err := s.describe(ctx, table)
	if err != nil {
		return nil, err
	}
	at := slices.IndexFunc(kinds, found.is)
	if at < 0 {
		return nil, nil
	}
	err = s.joinOrSave(ctx, func(tx *Tx) error {
		old, err := tx.inspect(ctx, ownedTable{found.Name, kinds[at]})
		switch {
		case err != nil:
			return err
		case slices.ContainsFunc(old.Indexes, isWanted):
			outcome = &EditedTable{Table: old.name, Edits: Edits{Indexes: []string{name}}}
			err = tx.DB.Exec(ctx, "DROP INDEX "+quote.Name(name))
		case slices.ContainsFunc(old.names(), isWanted):
			outcome, err = tx.startAfresh(ctx, old)
			return err
		}
		if err != nil {
			return err
		}
		w.Carried = slices.DeleteFunc(w.Carried, isWanted)
		return tx.enterTables(ctx, *w)
	})
	return outcome, err
}

// joinOrSave writes within the user's transaction, if one is open. Only then do two statements have the same id.
func (s *Store) joinOrSave(ctx context.Context, write func(*Tx) error) error {
	var ids [2]uint64
	for i := range ids {
		var err error
		if ids[i], err = database.Value[uint64](ctx, s.DB, "SELECT txid_current()"); err != nil {
			return err
		}
	}
	if ids[0] == ids[1] {
		return write(&Tx{Store: s})
	}
	return s.Save(ctx, write)
}

// startAfresh keeps what the user has done since the table was written, but for constraints.
func (tx *Tx) startAfresh(ctx context.Context, old *oldTable) (*EditedTable, error) {
	w := old.written
	since := Edits{Columns: without(old.Columns, w.Carried), Indexes: without(old.Indexes, w.Carried)}
	outcome := EditedTable{Table: old.name, Edits: old.Edits, Kept: since}
	outcome.Edits.HasChangedRows = false
	var columns []string
	for _, column := range old.columns {
		if !slices.Contains(w.Carried, column.Name) {
			columns = append(columns, quote.Name(column.Name))
		}
	}
	d, err := tx.Dataset(ctx, old.name)
	if err != nil {
		return nil, err
	}
	t := newTable{
		ownedTable: old.ownedTable, parent: w.parent, files: w.Files, remark: remarkOnItems(d),
		query: "SELECT " + strings.Join(columns, ", ") + " FROM " + quote.Name(old.name),
	}
	if _, err := tx.create(ctx, Draft, t); err != nil {
		return nil, err
	}
	if _, err := tx.swapIn(ctx, t, old, w.fingerprint, outcome); err != nil {
		return nil, err
	}
	// What stays is the user's new work, and is in no script's way.
	return &tx.effects.Edited[0], tx.enterTables(ctx, t.entry(w.fingerprint, nil))
}

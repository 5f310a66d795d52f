package store

import (
	"context"
	"fmt"

	"krca/internal/record"
	"krca/internal/text/quote"
)

// Drop removes the run, the dataset and the results of a name, with any edits, and lists their tables.
func (tx *Tx) Drop(ctx context.Context, name string) ([]string, error) {
	run, err := tx.runInCatalog(ctx, name)
	if err != nil {
		return nil, err
	}
	tables := append(tablesOfRun(name),
		ownedTable{name + snapshotSuffix, kindSnapshot},
		ownedTable{name + snapshotSuffix + tasksSuffix, kindTasks},
		ownedTable{name, kindDataset},
		ownedTable{name + tasksSuffix, kindTasks},
		ownedTable{name, kindSnapshot},
		ownedTable{name, kindResult},
		ownedTable{PredictionTable(name), kindResult},
		ownedTable{name + string(record.Memberships), kindResult},
		ownedTable{name + rejectsSuffix, kindRejects},
	)
	tx.noteLostNames(name, tx.namesByConsensus(ctx, name))
	dropped, err := tx.removeEach(ctx, tables, tx.discard)
	if err != nil {
		return nil, err
	}
	if dropped == nil && run == nil {
		return nil, tx.explainNothingToDrop(ctx, name)
	}
	tx.effects.Replaced = append(tx.effects.Replaced, name) // a view may name the run, as in krca_model
	if err := tx.forgetRun(ctx, name); err != nil {
		return nil, err
	}
	// The catalog may still have a dataset whose table the user has dropped or replaced.
	return dropped, tx.forgetDataset(ctx, name)
}

func (s *Store) explainNothingToDrop(ctx context.Context, name string) error {
	found, err := s.describe(ctx, name)
	if err != nil {
		return err
	}
	if found != nil {
		return fmt.Errorf("%s is no dataset or run, and krca drops no other table; "+
			"use DROP TABLE in krca sql if you mean to", quote.Name(name))
	}
	return fmt.Errorf("there is no dataset or run %s in %s; krca list shows what there is", quote.Name(name), s.path)
}

// retire removes tables that would be stale. One that the user has edited is set aside.
func (tx *Tx) retire(ctx context.Context, tables ...ownedTable) error {
	_, err := tx.removeEach(ctx, tables, func(ctx context.Context, old *oldTable) error {
		old.AreUnknown = old.AreUnknown && old.holdsSource()
		if !old.Any() {
			return tx.discard(ctx, old)
		}
		d, err := tx.Dataset(ctx, old.name)
		if err != nil {
			return err
		}
		aside, err := tx.setAside(ctx, old, old.indexes, remarkOnItems(d))
		tx.effects.Edited = append(tx.effects.Edited, EditedTable{Table: old.name, Edits: old.Edits, Aside: aside})
		return err
	})
	return err
}

// discard drops a table with its edits.
func (tx *Tx) discard(ctx context.Context, old *oldTable) error {
	old.AreUnknown = false // there is nothing to tell of them
	if old.Any() {
		tx.effects.Edited = append(tx.effects.Edited, EditedTable{Table: old.name, Edits: old.Edits})
	}
	return tx.DB.Exec(ctx, "DROP TABLE "+quote.Name(old.name))
}

// removeEach removes those of the tables that krca made as that kind, takes them out of the
// catalog, and lists them.
func (tx *Tx) removeEach(
	ctx context.Context, tables []ownedTable, remove func(context.Context, *oldTable) error,
) (removed []string, err error) {
	present, err := tx.listTables(ctx)
	if err != nil {
		return nil, err
	}
	for _, table := range tables {
		if !present.find(table.name).is(table.kind) {
			continue
		}
		old, err := tx.inspect(ctx, table)
		if err != nil {
			return nil, err
		}
		if err := remove(ctx, old); err != nil {
			return nil, err
		}
		if err := tx.forgetTables(ctx, table.name); err != nil {
			return nil, err
		}
		if table.kind == kindDataset || table.kind == kindSnapshot {
			if err := tx.forgetDataset(ctx, table.name); err != nil {
				return nil, err
			}
		}
		removed = append(removed, table.name)
	}
	tx.effects.Replaced = append(tx.effects.Replaced, removed...)
	return removed, nil
}

package store

import "context"

// putRejects writes the rows that were refused in making a table, and lists their own. Without
// any, it drops the earlier rejects of the name.
func (tx *Tx) putRejects(ctx context.Context, d *Dataset, belongsTo string) ([]string, error) {
	table := ownedTable{d.RejectsTable(), kindRejects}
	switch {
	case d.Rejects != "":
		rejects := newTable{ownedTable: table, query: d.Rejects, parent: parent{BelongsTo: belongsTo}}
		return []string{table.name}, tx.replace(ctx, rejects)
	case belongsTo == d.Name:
		return nil, tx.retire(ctx, table)
	}
	return nil, tx.retireRejectsOfRun(ctx, d.Name)
}

// retireRejectsOfRun drops the rejects of an earlier run or prediction. A dataset may have the
// same name, and keeps its own.
func (tx *Tx) retireRejectsOfRun(ctx context.Context, name string) error {
	table := ownedTable{name + rejectsSuffix, kindRejects}
	if found, err := tx.describe(ctx, table.name); err != nil || !found.is(table.kind) {
		return err
	}
	d, err := tx.Dataset(ctx, name)
	if err != nil {
		return err
	}
	w, err := tx.writtenAs(ctx, table.name)
	if err != nil {
		return err
	}
	areTheDatasets := d != nil && d.Refused > 0 && (w == nil || sameName(w.BelongsTo, name))
	if areTheDatasets {
		return nil
	}
	return tx.retire(ctx, table)
}

package app

import (
	"context"
	"database/sql"
	"fmt"
	"slices"

	"krca/algo"
	"krca/internal/duck/database"
	"krca/internal/store"
	"krca/internal/text/quote"
	"krca/internal/text/sqlfile"
	"krca/loaders"
)

// checkStored checks a dataset that the user may have edited, as any source is checked. It
// returns false if its columns are no longer a dataset's, so that it must be read anew.
func (a *App) checkStored(ctx context.Context, src *source) (isUsable bool, err error) {
	d := src.stored
	if isIntact, err := a.store.IsAsWritten(ctx, d); err != nil || isIntact {
		return isIntact, err
	}
	a.reporter.Stage("Checking " + src.Label)
	if d.Tasks != "" {
		return true, a.checkStoredTasks(ctx, d)
	}
	fields, err := a.store.DB.Describe(ctx, d.Rows)
	if err != nil || !hasColumnsOfDataset(fields) {
		return false, err
	}
	from := loaders.Source{Query: "SELECT id, ranking, weight " + d.Rows, Label: src.Label, Items: d.Items}
	loaded, err := loaders.Read(ctx, a.store.DB, from, loaders.Options{
		ID: "id", Ranks: rankingColumn, Weight: weightColumn, Items: d.Items, Missing: string(d.Reading.Missing),
	})
	if err != nil {
		return false, err
	}
	return true, loaded.Close(ctx)
}

func hasColumnsOfDataset(fields []database.Field) bool {
	return slices.ContainsFunc(fields, func(f database.Field) bool { return f.Name == "id" }) &&
		slices.Contains(fields, database.Field{Name: rankingColumn, Type: "INTEGER[]"}) &&
		slices.Contains(fields, database.Field{Name: weightColumn, Type: "DOUBLE"})
}

// checkStoredTasks leaves to krca_fit whether the choices of a task make sense together.
func (a *App) checkStoredTasks(ctx context.Context, d *store.Dataset) error {
	tables := d.Table() + " and " + d.TasksTable()
	fault, err := database.First[struct{ ID, Cause string }](ctx, a.store.DB,
		sqlfile.Fill(queries, "faults_of_tasks.sql", d), sql.Named("items", d.Items), sql.Named("max_weight", algo.MaxWeight))
	switch {
	case err != nil:
		return fmt.Errorf("%s cannot be read as a dataset; if their columns were changed, load its file again: %w",
			tables, err)
	case fault == nil:
		return nil
	case fault.ID == "":
		return fmt.Errorf("%s: %s; correct or delete it", tables, fault.Cause)
	}
	return fmt.Errorf("%s, id %s: %s; correct it, or delete that id", tables, quote.Cell(fault.ID), fault.Cause)
}

package app

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"strings"

	"krca/algo"
	"krca/internal/duck/database"
	"krca/internal/store"
	"krca/internal/text/human"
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
	if err := a.checkLengths(ctx, d); err != nil {
		return false, err
	}
	from := loaders.Source{Query: "SELECT id, ranking, weight " + d.Rows, Label: src.Label, Items: d.Items}
	loaded, err := loaders.Read(ctx, a.store.DB, from, loaders.Options{
		ID: "id", Ranks: rankingColumn, Weight: weightColumn, Items: d.Items, Missing: string(d.Reading.Missing),
	})
	if err != nil {
		return false, err
	}
	a.reporter.Note(loaded.Counts.String() + ".")
	return true, loaded.Close(ctx)
}

func (a *App) checkLengths(ctx context.Context, d *store.Dataset) error {
	type misfit struct {
		ID     string
		Length int
	}
	query := "SELECT id::VARCHAR AS id, len(ranking) AS length " + d.Rows + " WHERE len(ranking) NOT IN (0, ?) LIMIT 1"
	other, err := database.First[misfit](ctx, a.store.DB, query, len(d.Items))
	if err != nil || other == nil {
		return err
	}
	return fmt.Errorf("%s, id %s: its ranking has %d entries, and the dataset has %d items; correct it, "+
		"or for other items use a --query with --items", d.Table(), quote.Cell(other.ID), other.Length, len(d.Items))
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
		cause, _, _ := strings.Cut(err.Error(), "\n")
		return fmt.Errorf("%s cannot be read as a dataset (%s); if they were changed or dropped, load its file again",
			tables, cause)
	case fault == nil:
		return a.warnOfPeopleWithoutTasks(ctx, d)
	case fault.ID == "":
		return fmt.Errorf("%s: %s; correct or delete it", tables, fault.Cause)
	}
	return fmt.Errorf("%s, id %s: %s; correct it, or delete that id", tables, quote.Cell(fault.ID), fault.Cause)
}

func (a *App) warnOfPeopleWithoutTasks(ctx context.Context, d *store.Dataset) error {
	count, err := database.Value[int64](ctx, a.store.DB,
		"SELECT count(*) FROM ("+d.Rows+") ANTI JOIN ("+d.Tasks+") USING (id)")
	if count > 0 {
		a.reporter.Warn(fmt.Sprintf("%s of %s left out, as %s has no task with such an id",
			human.Count(count, "row"), d.Table(), d.TasksTable()))
	}
	return err
}

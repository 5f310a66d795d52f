package app

import (
	"cmp"
	"context"
	"fmt"

	"krca/internal/duck/database"
	"krca/internal/rankings"
	"krca/internal/store"
	"krca/internal/text/human"
	"krca/internal/text/quote"
)

// Loaded is the result of Load.
type Loaded struct {
	Tables []string
	// Entry is a query for the dataset's row of the catalog.
	Entry string
}

// Load stores an input as a dataset. Its name is the input's unless one is given.
func (a *App) Load(ctx context.Context, in Input, name string) (*Loaded, error) {
	src, err := a.findSource(ctx, in)
	if err != nil {
		return nil, err
	}
	name = cmp.Or(name, src.defaultName)
	if err := a.store.CheckDataset(ctx, &store.Dataset{Name: name}); err != nil {
		return nil, err
	}
	var d *store.Dataset
	var tables []string
	err = a.readAndSave(ctx, src, name, nil, func(tx *store.Tx, read *store.Dataset) (err error) {
		a.reporter.Stage("Writing " + name)
		d = read
		tables, err = tx.PutDataset(ctx, d)
		return err
	})
	if err != nil {
		return nil, err
	}
	a.warnOfRejects(d)
	return &Loaded{Tables: tables, Entry: "FROM krca_datasets WHERE name = " + quote.Literal(name)}, nil
}

func (a *App) warnOfRejects(d *store.Dataset) {
	if d.Rejects == "" {
		return
	}
	refused := human.Count(d.Refused, "row")
	if d.Reading.HasTasks() {
		refused = "all the answers of " + human.Count(d.Refused, "respondent")
	}
	a.reporter.Warn(fmt.Sprintf("%s set aside; the table %s has each with its reason", refused, d.RejectsTable()))
}

// A Preview is the start of what Load would store.
type Preview struct {
	Items []string
	Rows  []PreviewRow
	// Rejects is a query for the first refused rows, or "".
	Rejects string
}

// A PreviewRow is one of the first rows.
type PreviewRow struct {
	ID     string
	Weight float64
	// One of these is set.
	Ranking []int32
	Tasks   []rankings.Task
}

// Spell writes what the person said as orders.
func (r PreviewRow) Spell(items []string) string {
	if r.Tasks != nil {
		return rankings.SpellTasks(r.Tasks, items)
	}
	return rankings.Spell(r.Ranking, items)
}

// Preview reads an input, and writes nothing.
func (a *App) Preview(ctx context.Context, in Input) (*Preview, error) {
	src, err := a.findSource(ctx, in)
	if err != nil {
		return nil, err
	}
	d, err := a.read(ctx, src, src.defaultName, nil)
	if err != nil {
		return nil, err
	}
	preview := &Preview{Items: d.Items}
	if d.Rejects != "" {
		preview.Rejects = `SELECT "row" AS "refused row", reason FROM (` + d.Rejects + ") LIMIT 5"
	}
	answer := "ranking"
	if d.Tasks != "" {
		answer = "ranking AS tasks"
	}
	preview.Rows, err = database.Select[PreviewRow](ctx, a.store.DB,
		"SELECT id::VARCHAR AS id, "+answer+", weight FROM ("+d.Answers()+") LIMIT 5")
	return preview, err
}

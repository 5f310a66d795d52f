package app

import (
	"cmp"
	"context"
	"fmt"

	"krca/internal/record"
	"krca/internal/store"
	"krca/internal/text/quote"
)

// Predict returns a query for the labels that a run gives to the rows of an input.
func (a *App) Predict(ctx context.Context, run *record.Run, in Input) (string, error) {
	d, err := a.readFor(ctx, run, in, "")
	if err != nil {
		return "", err
	}
	if d.Rejects != "" {
		a.reporter.Warn("the refused rows have no label; with --name they are stored with their reasons")
	}
	return labellingOf(run, d).Labels, nil
}

// SavePrediction stores those labels under a name, and lists the tables.
func (a *App) SavePrediction(ctx context.Context, run *record.Run, in Input, name string) (tables []string, err error) {
	if err := a.store.CheckResult(ctx, store.PredictionTable(name)); err != nil {
		return nil, err
	}
	d, err := a.readFor(ctx, run, in, name)
	if err != nil {
		return nil, err
	}
	a.reporter.Stage("Writing the labels")
	err = a.save(ctx, func(tx *store.Tx) (err error) {
		tables, err = tx.PutPrediction(ctx, run, d, labellingOf(run, d))
		return err
	})
	if err != nil {
		return nil, err
	}
	a.warnOfRejects(d)
	return tables, nil
}

func (a *App) readFor(ctx context.Context, run *record.Run, in Input, name string) (*store.Dataset, error) {
	src, err := a.findSource(ctx, in)
	if err != nil {
		return nil, err
	}
	d, err := a.read(ctx, src, name, run)
	if err != nil {
		return nil, err
	}
	if special := d.Reading.NeedsMixture(); special != "" && !run.IsMixture() {
		return nil, fmt.Errorf("the run %s has the ranking model, which does not take %s; "+
			"cluster with --model mixture, and predict with that run", quote.Name(run.Name), special)
	}
	return d, nil
}

// labellingOf reads the items that the rows leave out as their own reading does.
func labellingOf(run *record.Run, d *store.Dataset) store.Labelling {
	model := run.Model
	model.Missing = cmp.Or(d.Reading.Missing, model.Missing)
	return store.Label(&model, d, d.Tasks != "")
}

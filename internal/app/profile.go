package app

import (
	"context"
	"fmt"

	"krca/internal/output/profile"
	"krca/internal/record"
	"krca/internal/store"
	"krca/internal/text/quote"
)

// Profile tests the other columns of a run's dataset against its clusters, and stores the result.
func (a *App) Profile(ctx context.Context, run *record.Run) (*profile.Profile, error) {
	if err := profile.CheckSizes(run); err != nil {
		return nil, err
	}
	if err := a.store.CheckRunTable(ctx, run.Name, record.Profile); err != nil {
		return nil, err
	}
	rows, err := a.store.LabelledRows(ctx, run)
	if err != nil {
		return nil, err
	}
	p, err := a.profileRows(ctx, run, rows)
	if err != nil {
		return nil, err
	}
	if p.Variables == nil && p.PassedOver == nil {
		return nil, fmt.Errorf("the dataset %s has no columns besides its answers; to add some, join them in a --query "+
			"and cluster that", quote.Name(*run.Dataset))
	}
	query, err := p.Query()
	if err != nil {
		return nil, err
	}
	return p, a.save(ctx, func(tx *store.Tx) error { return tx.PutRunTable(ctx, run.Name, record.Profile, query) })
}

func (a *App) profileRows(ctx context.Context, run *record.Run, rows string) (*profile.Profile, error) {
	a.reporter.Stage("Profiling " + run.Name)
	return profile.Of(ctx, a.store.DB, run, rows)
}

// profileToExport is a query for the rows of a run's profile, or "" if it has none. It is made anew,
// unless the run's rows are gone. Rows are the labelled ones, or "" if they are not at hand yet.
func (a *App) profileToExport(ctx context.Context, run *record.Run, rows string) (string, error) {
	hasColumns, err := a.store.HasSourceColumns(ctx, run)
	if err != nil {
		return "", err
	}
	if rows == "" && hasColumns && run.K > 1 {
		if rows, err = a.store.LabelledRows(ctx, run); err != nil && ctx.Err() == nil && !run.Has(record.Profile) {
			a.reporter.Warn("the export has no profile: " + err.Error())
		}
	}
	switch {
	case rows != "" && run.K > 1:
		p, err := a.profileRows(ctx, run, rows)
		if err != nil || p.Variables == nil {
			return "", err
		}
		return p.Query()
	case run.Has(record.Profile):
		return "FROM " + quote.Name(run.Table(record.Profile)), nil
	}
	return "", ctx.Err()
}

package app

import (
	"context"
	"slices"
	"strings"

	"krca/algo"
	"krca/internal/duck/database"
	"krca/internal/record"
	"krca/internal/store"
	"krca/internal/text/quote"
)

// An origin is the datasets whose rankings a query, a view or a table passes on. A list of
// ranks does not say what its items are, or how its file was read; its origin does.
type origin []*store.Dataset

// originOf finds the origin of a source's rankings. A file has none.
func (a *App) originOf(ctx context.Context, src *source) (origin, error) {
	switch {
	case src.stored != nil:
		return origin{src.stored}, nil
	case !src.isInDatabase():
		return nil, nil
	}
	fields, err := a.store.DB.Describe(ctx, "FROM ("+src.Query+"\n)")
	if err != nil {
		return nil, ctx.Err() // reading the source will report what is wrong with it
	}
	selected := "*"
	if slices.ContainsFunc(fields, func(f database.Field) bool { return f.Name == "ranking" }) {
		selected = "ranking"
	}
	return a.datasetsBehind(ctx, "SELECT "+selected+" FROM ("+src.Query+"\n)", "ranking")
}

// datasetsBehind lists the datasets from which a query reads a column. It lists none if
// the query also reads a column of that name from anything else.
func (a *App) datasetsBehind(ctx context.Context, query, column string) (origin, error) {
	scans, err := a.store.DB.Scans(ctx, query)
	if err != nil {
		return nil, ctx.Err() // DuckDB shows no plan for a few statements, such as PIVOT
	}
	var datasets origin
	for _, scan := range scans {
		if !slices.ContainsFunc(scan.Columns, func(name string) bool { return strings.EqualFold(name, column) }) {
			continue
		}
		d, err := a.store.Dataset(ctx, scan.Table)
		if err != nil || d == nil {
			return nil, err
		}
		datasets = append(datasets, d)
	}
	return datasets, nil
}

// items returns those of the datasets, if they all have the same.
func (o origin) items() []string {
	if len(o) == 0 || slices.ContainsFunc(o, func(d *store.Dataset) bool { return !slices.Equal(d.Items, o[0].Items) }) {
		return nil
	}
	return o[0].Items
}

// inherit returns the Reading of rows that were read from this origin. Plain ranks keep
// the shape and the direction of the file that they came from. Where the datasets differ,
// a high direction counts, since that makes later readings ask.
func (o origin) inherit(own record.Reading) record.Reading {
	if len(o) == 0 || own.Direction != record.LowFirst {
		return own
	}
	from := o[0].Reading
	for _, d := range o {
		if d.Reading.Direction == record.HighFirst {
			from = d.Reading
		}
	}
	own.Shape, own.Columns, own.Direction = from.Shape, from.Columns, from.Direction
	return own
}

// inheritedWeightKind is the kind of the datasets from which a query takes a column of
// weights, if they agree.
func (a *App) inheritedWeightKind(ctx context.Context, query, column string) (algo.WeightKind, error) {
	datasets, err := a.datasetsBehind(ctx, "SELECT "+quote.Name(column)+" FROM ("+query+"\n)", "weight")
	if err != nil || len(datasets) == 0 {
		return "", err
	}
	kind := datasets[0].Reading.WeightKind
	if slices.ContainsFunc(datasets, func(d *store.Dataset) bool { return d.Reading.WeightKind != kind }) {
		return "", nil
	}
	return kind, nil
}

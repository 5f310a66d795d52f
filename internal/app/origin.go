package app

import (
	"context"
	"errors"
	"slices"
	"strings"

	"krca/internal/duck/database"
	"krca/internal/record"
	"krca/internal/store"
	"krca/internal/text/quote"
)

// The columns of a dataset that a query may pass on.
const rankingColumn, weightColumn = "ranking", "weight"

// An origin is the datasets from which a query, a view or a table takes some of its columns.
// A list of ranks does not say what its items are, or how its file was read; its origin does.
type origin struct {
	datasets []*store.Dataset
	// isPassedOn says that a dataset surely ends up in those columns. Without that, the query
	// may read it only to filter or join other rows.
	isPassedOn bool
	// hasOthers says that something which is no dataset's may end up there too.
	hasOthers bool
}

// isWhole says that the columns come from the datasets, and from nothing else.
func (o origin) isWhole() bool { return o.datasets != nil && !o.hasOthers }

// isCertain says that at least a part of the columns comes from the datasets.
func (o origin) isCertain() bool { return o.isWhole() || o.isPassedOn }

// originOfList is the origin of a source's column called ranking.
func (a *App) originOfList(ctx context.Context, src *source) (origin, error) {
	if src.stored != nil {
		return origin{datasets: []*store.Dataset{src.stored}, isPassedOn: true}, nil
	}
	return a.trace(ctx, src, []string{rankingColumn}, rankingColumn)
}

// trace finds the datasets whose column `from` is behind some columns of a source.
//
// DuckDB's plan says what a query scans, but not what for. So this takes two plans: that
// of the columns, and that of the bare rows.
func (a *App) trace(ctx context.Context, src *source, columns []string, from string) (origin, error) {
	if !src.isInDatabase() {
		return origin{}, nil
	}
	var names []string
	for _, column := range columns {
		names = append(names, quote.Name(column))
	}
	forColumns, err := a.store.DB.Scans(ctx, "SELECT "+strings.Join(names, ", ")+" FROM ("+src.Query+"\n)")
	if errors.Is(err, database.ErrNoPlan) {
		// The source lacks such a column, or reading it will report what is wrong with it.
		return origin{}, nil
	}
	if err != nil {
		return origin{}, err
	}
	forRows, err := a.store.DB.Scans(ctx, "SELECT 1 FROM ("+src.Query+"\n)")
	if err != nil {
		return origin{}, err
	}

	return a.compareScans(ctx, forColumns, forRows, from)
}

// compareScans finds an origin. What is scanned for the columns, and not also for the bare
// rows, must end up in those columns. So must something from each side of a UNION.
func (a *App) compareScans(ctx context.Context, forColumns, forRows []database.Scan, from string) (origin, error) {
	var o origin
	branchHasDataset := map[int]bool{}
	for _, scan := range forColumns {
		hasThatName := strings.EqualFold(scan.Column, from)
		isForColumns := scan.Column != "" && !slices.Contains(forRows, scan)
		var d *store.Dataset
		if hasThatName {
			var err error
			if d, err = a.store.Dataset(ctx, scan.Table); err != nil {
				return origin{}, err
			}
		}
		if d == nil {
			o.hasOthers = o.hasOthers || isForColumns || hasThatName
			continue
		}
		o.datasets = append(o.datasets, d)
		o.isPassedOn = o.isPassedOn || isForColumns || scan.Branch > 0
		branchHasDataset[scan.Branch] = true
	}
	for _, scan := range forColumns {
		if scan.Branch > 0 && !branchHasDataset[scan.Branch] {
			o.hasOthers = true
		}
	}
	return o, nil
}

// allHave says that every dataset has these items, in this order.
func (o origin) allHave(items []string) bool {
	return !slices.ContainsFunc(o.datasets, func(d *store.Dataset) bool { return !slices.Equal(d.Items, items) })
}

// items is nil unless they are beyond doubt.
func (o origin) items() []string {
	if !o.isCertain() || !o.allHave(o.datasets[0].Items) {
		return nil
	}
	return o.datasets[0].Items
}

// names lists the datasets for a message.
func (o origin) names() string {
	var names []string
	for _, d := range o.datasets {
		if !slices.Contains(names, d.Table()) {
			names = append(names, d.Table())
		}
	}
	return quote.Some(names, 5)
}

// readHighFirst is a dataset whose file had the highest number as the favourite, or nil.
func (o origin) readHighFirst() *store.Dataset {
	for _, d := range o.datasets {
		if d.Reading.Direction == record.HighFirst {
			return d
		}
	}
	return nil
}

// inherit returns the Reading of rows that were read from this origin. Plain ranks keep
// the shape and the direction of the file that they came from. In any doubt a high
// direction counts, since that makes later readings ask.
func (o origin) inherit(own record.Reading) record.Reading {
	if own.Direction != record.LowFirst {
		return own
	}
	from := own
	if high := o.readHighFirst(); high != nil {
		from = high.Reading
	} else if o.isWhole() {
		from = o.datasets[0].Reading
	}
	own.Shape, own.Columns, own.Direction = from.Shape, from.Columns, from.Direction
	return own
}

package store

import (
	"context"

	"krca/internal/record"
	"krca/internal/text/sqlfile"
)

// CheckResult says before long work whether PutResult could write the table.
func (s *Store) CheckResult(ctx context.Context, table string) error {
	return s.checkReplaceable(ctx, kindResult, table)
}

// PutResult writes a table that belongs to no dataset or run.
func (tx *Tx) PutResult(ctx context.Context, table, query string) error {
	return tx.replace(ctx, newTable{ownedTable: ownedTable{table, kindResult}, query: query})
}

// PredictionTable is where PutPrediction writes the labels of a name.
func PredictionTable(name string) string { return name + string(record.Labels) }

// PutPrediction writes the labels of a dataset's rows and its rejects, but not the dataset.
// It lists those tables.
func (tx *Tx) PutPrediction(ctx context.Context, d *Dataset, labelling Labelling) (tables []string, err error) {
	tables, memberships := []string{PredictionTable(d.Name)}, d.Name+string(record.Memberships)
	if err := tx.PutResult(ctx, tables[0], labelling.Labels); err != nil {
		return nil, err
	}
	if labelling.Memberships != "" {
		tables, err = append(tables, memberships), tx.PutResult(ctx, memberships, labelling.Memberships)
	} else {
		err = tx.retire(ctx, ownedTable{memberships, kindResult})
	}
	if err != nil {
		return nil, err
	}
	rejects, err := tx.putRejects(ctx, d, tables[0])
	return append(tables, rejects...), err
}

// Listing is a query for the datasets, the runs and the other results.
func (s *Store) Listing() string {
	return sqlfile.Fill(queries, "listing.sql", struct {
		HasCatalog bool
		// ResultComment is followed by the table's name.
		ResultComment string
	}{s.format != noCatalog, kindResult.comment("")})
}

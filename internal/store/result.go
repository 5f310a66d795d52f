package store

import (
	"context"
	"database/sql"

	"krca/internal/duck/database"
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
func (tx *Tx) PutPrediction(ctx context.Context, run *record.Run, d *Dataset, labelling Labelling,
) (tables []string, err error) {
	tables, memberships := []string{PredictionTable(d.Name)}, d.Name+string(record.Memberships)
	labels := newTable{ownedTable: ownedTable{tables[0], kindResult}, query: labelling.Labels}
	if labels.parent, err = tx.asParent(ctx, run.Table(record.Centroids)); err != nil {
		return nil, err
	}
	if err := tx.replace(ctx, labels); err != nil {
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

// OutdatedPredictions lists the labels that were predicted by an earlier run of a name.
func (s *Store) OutdatedPredictions(ctx context.Context, run string) ([]string, error) {
	return database.Column[string](ctx, s.DB, sqlfile.Text(queries, "outdated_predictions.sql"),
		sql.Named("name", run+string(record.Centroids)))
}

// Listing is a query for the datasets, the runs and the other results.
func (s *Store) Listing() string {
	return sqlfile.Fill(queries, "listing.sql", struct {
		HasCatalog bool
		// ResultComment is followed by the table's name.
		ResultComment string
	}{s.format != noCatalog, kindResult.comment("")})
}

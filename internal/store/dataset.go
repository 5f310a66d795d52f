package store

import (
	"context"
	"errors"

	"krca/internal/duck/database"
	"krca/internal/text/quote"
)

// SetAside counts the rows of a source that are not in its dataset.
type SetAside struct {
	Blank   int64 `json:"blank_rows"`
	Refused int64 `json:"refused_rows"`
	Dropped int64 `json:"dropped_rows"`
}

// A Dataset is rankings with their items, stored or about to be.
type Dataset struct {
	Name, Source, Reading string
	Items                 []string
	SetAside
	// Rows is a query for id, ranking, weight and any other columns.
	Rows string
	// Rejects is a query for the refused rows, or "".
	Rejects string
	// Snapshot says that the rows are a copy of a table or query, kept for the run
	// called Name. They are stored as Name_rankings, since the source may have that name.
	Snapshot bool
}

const snapshotSuffix, rejectsSuffix = "_rankings", "_rejects"

// Table is the name of the dataset's table.
func (d *Dataset) Table() string {
	if d.Snapshot {
		return d.Name + snapshotSuffix
	}
	return d.Name
}

// Tables lists what PutDataset writes.
func (d *Dataset) Tables() []string {
	if d.Rejects != "" {
		return []string{d.Table(), d.Name + rejectsSuffix}
	}
	return []string{d.Table()}
}

func (d *Dataset) kind() kind {
	if d.Snapshot {
		return kindSnapshot
	}
	return kindDataset
}

// CheckDataset says before long work whether PutDataset could write the dataset.
func (s *Store) CheckDataset(ctx context.Context, d *Dataset) error {
	err := s.checkFree(ctx, d.Table(), d.kind())
	if err == nil && d.Rejects != "" {
		err = s.checkFree(ctx, d.Name+rejectsSuffix, kindRejects)
	}
	return err
}

// PutDataset writes a dataset in place of the earlier one of its name. Call it within Save.
func (s *Store) PutDataset(ctx context.Context, d *Dataset) error {
	table := d.Table()
	if err := s.replace(ctx, table, d.kind(), "SELECT * REPLACE (ranking::INTEGER[] AS ranking, weight::DOUBLE AS weight) FROM ("+d.Rows+")"); err != nil {
		return err
	}
	if err := errors.Join(s.putRejects(ctx, d), s.forgetDataset(ctx, table)); err != nil {
		return err
	}
	if err := s.Exec(ctx, "INSERT INTO krca_items SELECT ?, unnest(range(1, len(items) + 1)), unnest(items) FROM (SELECT ?::VARCHAR[] AS items)", table, d.Items); err != nil {
		return err
	}
	return s.Exec(ctx, "INSERT INTO krca_datasets SELECT ?, ?, count(*), ?, ?, ?, ?, ?, "+now+" FROM "+quote.Name(table),
		table, d.Source, len(d.Items), d.Reading, d.Blank, d.Refused, d.Dropped)
}

// PutPrediction writes labels of the dataset's rows as Name_labels, and its rejects,
// but not the dataset. Call it within Save.
func (s *Store) PutPrediction(ctx context.Context, d *Dataset, labels string) error {
	if err := s.replace(ctx, d.Name+Labels, kindResult, labels); err != nil {
		return err
	}
	return s.putRejects(ctx, &Dataset{Name: d.Name, Rejects: d.Rejects, Snapshot: true})
}

func (s *Store) putRejects(ctx context.Context, d *Dataset) error {
	if d.Rejects != "" {
		return s.replace(ctx, d.Name+rejectsSuffix, kindRejects, d.Rejects)
	}
	if namesake, err := s.describe(ctx, d.Name); err != nil || d.Snapshot && namesake.is(kindDataset) {
		return err // any rejects are that dataset's
	}
	_, err := s.dropOwn(ctx, d.Name+rejectsSuffix, kindRejects)
	return err
}

func (s *Store) forgetDataset(ctx context.Context, table string) error {
	if err := s.Exec(ctx, "DELETE FROM krca_items WHERE "+sameName("dataset"), table); err != nil {
		return err
	}
	return s.Exec(ctx, "DELETE FROM krca_datasets WHERE "+sameName("name"), table)
}

// DropDataset removes a dataset, if there is one. Call it within Save.
func (s *Store) DropDataset(ctx context.Context, name string) error {
	if was, err := s.dropOwn(ctx, name, kindDataset); !was || err != nil {
		return err
	}
	return s.forgetDataset(ctx, name)
}

// Dataset returns the stored dataset in a table, or nil if the table is none.
func (s *Store) Dataset(ctx context.Context, table string) (*Dataset, error) {
	found, err := s.describe(ctx, table)
	if !s.hasCatalog || !found.is(kindDataset) && !found.is(kindSnapshot) {
		return nil, err
	}
	d, err := first(database.Select[Dataset](ctx, s.DB, `
		SELECT *, (SELECT list(item ORDER BY position) FROM krca_items WHERE dataset = name) AS items
		FROM krca_datasets WHERE `+sameName("name"), table))
	if d != nil {
		d.Rows = "FROM " + quote.Name(d.Name)
	}
	return d, err
}

// DatasetNames lists the datasets.
func (s *Store) DatasetNames(ctx context.Context) ([]string, error) {
	if !s.hasCatalog {
		return nil, nil
	}
	return database.Column[string](ctx, s.DB, "SELECT name FROM krca_datasets")
}

// RunsOf lists the runs that were made from a dataset.
func (s *Store) RunsOf(ctx context.Context, table string) ([]string, error) {
	return database.Column[string](ctx, s.DB, "SELECT name FROM krca_runs WHERE "+sameName("dataset")+" ORDER BY name", table)
}

// Listing is a query for the datasets, the runs and the other results.
func (s *Store) Listing() string {
	if !s.hasCatalog {
		return "SELECT '' AS name, '' AS kind, 0 AS n, 0 AS m, 0 AS k, 0 AS objective, '' AS source, '' AS created_at LIMIT 0"
	}
	return `
		WITH own AS (SELECT table_name AS name, comment, estimated_size FROM duckdb_tables() WHERE database_name = current_database())
		SELECT name, 'dataset' AS kind, n, m, NULL::INTEGER AS k, NULL::DOUBLE AS objective, source, date_trunc('second', created_at) AS created_at
		FROM krca_datasets SEMI JOIN own USING (name)
		UNION ALL SELECT name, 'run', n, m, k, objective, source, date_trunc('second', created_at) FROM krca_runs
		UNION ALL SELECT name, 'table', estimated_size, NULL, NULL, NULL, NULL, NULL FROM own WHERE comment = 'krca result: ' || name
		ORDER BY name, kind`
}

// Drop removes the run, the dataset and the result of a name, and lists their tables.
func (s *Store) Drop(ctx context.Context, name string) (dropped []string, err error) {
	err = s.Save(ctx, func() error {
		run, err := s.findRun(ctx, name)
		if err != nil {
			return err
		}
		if dropped, err = s.dropRun(ctx, name, ""); err != nil {
			return err
		}
		for _, own := range []struct {
			table string
			kind  kind
		}{{name, kindDataset}, {name, kindSnapshot}, {name, kindResult}, {name + Labels, kindResult}, {name + rejectsSuffix, kindRejects}} {
			was, err := s.dropOwn(ctx, own.table, own.kind)
			if err != nil {
				return err
			}
			if was {
				dropped = append(dropped, own.table)
			}
		}
		if dropped == nil && run == nil {
			return s.nothingToDrop(ctx, name)
		}
		return s.forgetDataset(ctx, name)
	})
	return dropped, err
}

func (s *Store) nothingToDrop(ctx context.Context, name string) error {
	if found, err := s.describe(ctx, name); err != nil || found != nil {
		return errors.Join(err, errors.New(quote.Name(name)+" is no dataset or run, and krca drops no other table; use DROP TABLE in krca sql if you mean to"))
	}
	return errors.New("there is no dataset or run " + quote.Name(name) + " in " + s.Path() + "; krca list shows what there is")
}

package store

import (
	"context"
	"fmt"
	"slices"

	"krca/internal/duck/database"
	"krca/internal/text/quote"
	"krca/internal/text/sqlfile"
)

const (
	// formatVersion is the layout that this build writes, as sql/schema.sql has it.
	formatVersion = 4
	// noCatalog is the format of a file in which krca has saved nothing.
	noCatalog = 0
)

var catalogTables = []string{"krca_meta", "krca_datasets", "krca_items", "krca_runs", "krca_tables"}

func (s *Store) readFormat(ctx context.Context) (int, error) {
	meta, err := s.describe(ctx, "krca_meta")
	if err != nil || meta == nil {
		return noCatalog, err
	}
	version, err := database.Value[int](ctx, s.DB, "SELECT max(format_version) FROM krca_meta")
	switch {
	case err != nil && !meta.is(kindCatalog):
		return noCatalog, nil // the table is the user's own, and Save will refuse to touch it
	case err != nil:
		return noCatalog, err
	case version < 1:
		return noCatalog, fmt.Errorf("the table krca_meta of %s has lost its format version; "+
			"put back its one row, or use another --db", s.path)
	case version > formatVersion:
		return noCatalog, fmt.Errorf("%s has format version %d, and this krca reads up to %d; "+
			"upgrade krca, or use another --db", s.path, version, formatVersion)
	}
	return version, nil
}

// upgradeCatalog creates the catalog, or migrates it. An older file
// that is only read stays as it is: see "datasets" and "runs" in sql/fragments.sql.
func (tx *Tx) upgradeCatalog(ctx context.Context) error {
	if tx.format == noCatalog {
		return tx.createCatalog(ctx)
	}
	if tx.format == formatVersion {
		return nil
	}
	if err := tx.migrate(ctx); err != nil {
		return fmt.Errorf("cannot upgrade %s from format %d, so it is left as it was; "+
			"undo any change of yours to the columns of its tables krca_*, or use another --db: %w", tx.path, tx.format, err)
	}
	tx.format = formatVersion
	return nil
}

// migrate changes the columns of every step before the values of any, since within a
// transaction DuckDB cannot alter a table that has been updated. Nor does it loosen a column of
// a table with an index, so the user's indexes are made again.
func (tx *Tx) migrate(ctx context.Context) error {
	indexes, err := database.Select[struct{ Name, SQL string }](ctx, tx.DB, `
		SELECT index_name AS name, sql FROM duckdb_indexes()
		WHERE database_name = current_database() AND schema_name = 'main' AND table_name = 'krca_runs'`)
	if err != nil {
		return err
	}
	var drops, columns, creates, values []string
	for _, index := range indexes {
		drops, creates = append(drops, "DROP INDEX "+quote.Name(index.Name)), append(creates, index.SQL)
	}
	for from := tx.format; from < formatVersion; from++ {
		columns = append(columns, sqlfile.Text(queries, fmt.Sprintf("format%d_migrate_columns.sql", from)))
		values = append(values, sqlfile.Text(queries, fmt.Sprintf("format%d_migrate_values.sql", from)))
	}
	for _, statements := range slices.Concat(drops, columns, creates, values) {
		if err := tx.DB.Exec(ctx, statements); err != nil {
			return err
		}
	}
	return nil
}

func (tx *Tx) createCatalog(ctx context.Context) error {
	present, err := tx.listTables(ctx)
	if err != nil {
		return err
	}
	for _, table := range catalogTables {
		if present.find(table) != nil {
			return fmt.Errorf("%s has a table %s that krca cannot use as its catalog; "+
				"rename that table, or use another --db", tx.path, table)
		}
	}
	if err := tx.DB.Exec(ctx, sqlfile.Text(queries, "schema.sql")); err != nil {
		return err
	}
	for _, table := range catalogTables {
		if err := tx.mark(ctx, table, kindCatalog); err != nil {
			return err
		}
	}
	tx.format = formatVersion
	return nil
}

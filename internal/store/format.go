package store

import (
	"context"
	"fmt"

	"krca/internal/duck/database"
	"krca/internal/text/sqlfile"
)

const (
	// formatVersion is the layout that this build writes, as sql/schema.sql has it.
	formatVersion = 2
	// noCatalog is the format of a file in which krca has saved nothing.
	noCatalog = 0
)

var catalogTables = []string{"krca_meta", "krca_datasets", "krca_items", "krca_runs"}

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

// upgradeCatalog creates the catalog, or migrates it one format at a time. An older file
// that is only read stays as it is: see "datasets" and "runs" in sql/fragments.sql.
func (tx *Tx) upgradeCatalog(ctx context.Context) error {
	if tx.format == noCatalog {
		return tx.createCatalog(ctx)
	}
	for ; tx.format < formatVersion; tx.format++ {
		migration := sqlfile.Text(queries, fmt.Sprintf("format%d_migration.sql", tx.format))
		if err := tx.DB.Exec(ctx, migration); err != nil {
			return fmt.Errorf("cannot upgrade %s from format %d, so it is left as it was; "+
				"undo any change of yours to the columns of its tables krca_*, or use another --db: %w", tx.path, tx.format, err)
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

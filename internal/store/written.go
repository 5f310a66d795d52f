package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"slices"
	"strings"

	"krca/internal/duck/database"
	"krca/internal/record"
	"krca/internal/text/quote"
	"krca/internal/text/sqlfile"
)

// firstFormatWithRecords is the first that has krca_tables.
const firstFormatWithRecords = 4

// A fingerprint changes with any row of a table, or with its columns.
type fingerprint struct {
	Columns []database.Field `json:"columns"`
	Digest  string           `json:"digest"`
}

func (f fingerprint) equals(other fingerprint) bool {
	return f.Digest == other.Digest && slices.Equal(f.Columns, other.Columns)
}

// written is a row of krca_tables: a table as krca wrote it.
type written struct {
	Name string `json:"name"`
	fingerprint
	parent
	// Files has the full paths that a dataset was read from.
	Files []string `json:"files"`
	// Carried has the user's columns and indexes that outlasted the last writing of the table.
	Carried []string `json:"carried"`
}

// A parent is the table that another is about, as it was then: for rejects the rows that were kept, for
// a run's tables its dataset, and for a prediction the centroids.
type parent struct {
	BelongsTo       string `json:"belongs_to"`
	BelongsToDigest string `json:"belongs_to_digest"`
}

func (s *Store) asParent(ctx context.Context, table string) (parent, error) {
	w, err := s.writtenAs(ctx, table)
	if w == nil {
		return parent{BelongsTo: table}, err
	}
	return parent{table, w.Digest}, nil
}

// writtenAs returns nil for a table that an older release wrote.
func (s *Store) writtenAs(ctx context.Context, table string) (*written, error) {
	if s.format < firstFormatWithRecords {
		return nil, nil
	}
	return database.First[written](ctx, s.DB, sqlfile.Text(queries, "select_table.sql"), sql.Named("name", table))
}

func (tx *Tx) enterTables(ctx context.Context, entries ...written) error {
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name)
	}
	if err := tx.forgetTables(ctx, names...); err != nil {
		return err
	}
	rows, err := json.Marshal(entries)
	if err != nil {
		return err
	}
	return tx.DB.Exec(ctx, sqlfile.Text(queries, "insert_tables.sql"), sql.Named("rows", string(rows)))
}

func (tx *Tx) forgetTables(ctx context.Context, names ...string) error {
	folded := make([]string, len(names))
	for i, name := range names {
		folded[i] = foldName(name)
	}
	name := sqlfile.Fill(queries, "same name", "name")
	return tx.DB.Exec(ctx, "DELETE FROM krca_tables WHERE list_contains($names, "+name+")", sql.Named("names", folded))
}

func (s *Store) columnsOf(ctx context.Context, table string) ([]database.Field, error) {
	return s.DB.Describe(ctx, "FROM "+quote.Name(table))
}

// fingerprintOf takes that of some columns of a table, which stands for an owned one.
func (s *Store) fingerprintOf(ctx context.Context, table string, as ownedTable, columns []database.Field,
) (fingerprint, error) {
	hashed := []string{"0"}
	for _, column := range columns {
		if !as.isForTheUser(column.Name) {
			hashed = append(hashed, quote.Name(column.Name))
		}
	}
	digest, err := database.Value[string](ctx, s.DB,
		"SELECT count(*) || ':' || coalesce(sum(hash("+strings.Join(hashed, ", ")+")), 0) FROM "+quote.Name(table))
	return fingerprint{Columns: columns, Digest: digest}, err
}

// wholeFingerprintOf takes that of all its columns.
func (s *Store) wholeFingerprintOf(ctx context.Context, table string, as ownedTable) (fingerprint, error) {
	columns, err := s.columnsOf(ctx, table)
	if err != nil {
		return fingerprint{}, err
	}
	return s.fingerprintOf(ctx, table, as, columns)
}

// isForTheUser says that filling in a column is no edit. PutRun sees to the names of clusters.
func (t ownedTable) isForTheUser(column string) bool {
	return t.kind == kindRun && strings.HasSuffix(t.name, string(record.Clusters)) && column == "name"
}

// holds says that a table with these columns has those of a fingerprint, with the same rows.
func (s *Store) holds(ctx context.Context, table ownedTable, columns []database.Field, want fingerprint) (bool, error) {
	present := map[database.Field]bool{}
	for _, column := range columns {
		present[column] = true
	}
	if slices.ContainsFunc(want.Columns, func(column database.Field) bool { return !present[column] }) {
		return false, nil
	}
	got, err := s.fingerprintOf(ctx, table.name, table, want.Columns)
	return got.Digest == want.Digest, err
}

// namesBeyond lists the columns whose names are not among the others.
func namesBeyond(columns, others []database.Field) (names []string) {
	known := map[string]bool{}
	for _, other := range others {
		known[foldName(other.Name)] = true
	}
	for _, column := range columns {
		if !known[foldName(column.Name)] {
			names = append(names, column.Name)
		}
	}
	return names
}

// IsAsWritten says that the rows of a stored dataset are surely those that krca checked and wrote.
func (s *Store) IsAsWritten(ctx context.Context, d *Dataset) (bool, error) {
	tables := []ownedTable{{d.Table(), d.kind()}}
	if d.Tasks != "" {
		tables = append(tables, ownedTable{d.TasksTable(), kindTasks})
	}
	for _, table := range tables {
		w, err := s.writtenAs(ctx, table.name)
		if err != nil || w == nil {
			return false, err
		}
		columns, err := s.columnsOf(ctx, table.name)
		if err != nil {
			return false, err
		}
		if isSame, err := s.holds(ctx, table, columns, w.fingerprint); err != nil || !isSame {
			return false, err
		}
	}
	return true, nil
}

package store

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"krca/internal/duck/database"
	"krca/internal/text/quote"
	"krca/internal/text/sqlfile"
)

// A kind is what krca made a table for. It is written in the table's comment with the
// table's name, so a table that the user has replaced or renamed is theirs.
type kind string

const (
	kindCatalog  kind = "catalog"
	kindDataset  kind = "dataset"
	kindSnapshot kind = "copy of a source"
	kindRejects  kind = "rejects"
	kindTasks    kind = "tasks"
	kindRun      kind = "run"
	kindResult   kind = "result"
)

var kinds = []kind{kindCatalog, kindDataset, kindSnapshot, kindRejects, kindTasks, kindRun, kindResult}

func (k kind) comment(table string) string { return fmt.Sprintf("krca %s: %s", k, table) }

type tableInfo struct{ Name, Comment string }

// is says that the table exists, and that krca made it for this purpose.
func (t *tableInfo) is(k kind) bool { return t != nil && t.Comment == k.comment(t.Name) }

// A tableList is the tables and views of the file at one moment.
type tableList []tableInfo

func (s *Store) listTables(ctx context.Context) (tableList, error) {
	return database.Select[tableInfo](ctx, s.DB, sqlfile.Text(queries, "tables.sql"))
}

// find returns nil if there is no table or view of that name.
func (tables tableList) find(name string) *tableInfo {
	for i, table := range tables {
		if sameName(table.Name, name) {
			return &tables[i]
		}
	}
	return nil
}

// sameName is DuckDB's rule: names ignore the case of A to Z, and of no other letter.
func sameName(a, b string) bool { return foldName(a) == foldName(b) }

func foldName(name string) string {
	return strings.Map(func(r rune) rune {
		if r > unicode.MaxASCII {
			return r
		}
		return unicode.ToLower(r)
	}, name)
}

// describe is find for a single name.
func (s *Store) describe(ctx context.Context, name string) (*tableInfo, error) {
	tables, err := s.listTables(ctx)
	return tables.find(name), err
}

// Relation returns the SQL for a table or view, such as survey or staging.survey, or ""
// if there is none.
func (s *Store) Relation(ctx context.Context, name string) (string, error) {
	found, err := s.describe(ctx, name)
	if err != nil {
		return "", err
	}
	if found != nil {
		return quote.Name(name), nil
	}
	schema, table, _ := strings.Cut(name, ".")
	exists, err := database.Value[bool](ctx, s.DB, `
		SELECT true FROM information_schema.tables
		WHERE table_catalog = current_database() AND lower(table_schema) = lower(?) AND lower(table_name) = lower(?)`,
		schema, table)
	if err != nil || !exists {
		return "", err
	}
	return quote.Name(schema) + "." + quote.Name(table), nil
}

// checkReplaceable refuses a name that is taken by anything but krca's table of this kind.
func (s *Store) checkReplaceable(ctx context.Context, k kind, names ...string) error {
	tables, err := s.listTables(ctx)
	if err != nil {
		return err
	}
	return s.checkReplaceableAmong(tables, k, names...)
}

func (s *Store) checkReplaceableAmong(tables tableList, k kind, names ...string) error {
	for _, name := range names {
		found := tables.find(name)
		if found == nil || found.is(k) {
			continue
		}
		whose := "that krca did not create, or whose comment was changed since"
		if slices.ContainsFunc(kinds, found.is) {
			whose = "that krca wrote for another purpose"
		}
		return fmt.Errorf("%s has a table or view %s %s, and it will not be replaced; "+
			"choose another --name, or drop it yourself", s.path, quote.Name(found.Name), whose)
	}
	return nil
}

func (tx *Tx) mark(ctx context.Context, table string, k kind) error {
	return tx.DB.Exec(ctx, "COMMENT ON TABLE "+quote.Name(table)+" IS "+quote.Literal(k.comment(table)))
}

// An ownedTable is a name, and the kind that a table of that name must be for krca to touch it.
type ownedTable struct {
	name string
	kind kind
}

package store

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"krca/internal/duck/database"
	"krca/internal/text/quote"
)

// kind is what krca made a table for. It is written in the table's comment with
// the table's name, so a table that the user has replaced or renamed is theirs.
type kind string

const (
	kindCatalog  kind = "catalog"
	kindDataset  kind = "dataset"
	kindSnapshot kind = "copy of a source"
	kindRejects  kind = "rejects"
	kindRun      kind = "run"
	kindResult   kind = "result"
)

type tableInfo struct{ Name, Comment string }

func (k kind) comment(table string) string { return fmt.Sprintf("krca %s: %s", k, table) }

func (t *tableInfo) is(k kind) bool { return t != nil && t.Comment == k.comment(t.Name) }

// sameName is the SQL test for DuckDB's rule that names ignore the case of A to Z.
func sameName(column string) string {
	const lower = "translate(%s, 'ABCDEFGHIJKLMNOPQRSTUVWXYZ', 'abcdefghijklmnopqrstuvwxyz')"
	return fmt.Sprintf(lower+" = "+lower, column, "$1")
}

// describe returns nil if there is no table or view of that name.
func (s *Store) describe(ctx context.Context, name string) (*tableInfo, error) {
	return first(database.Select[tableInfo](ctx, s.DB, `
		SELECT name, comment FROM (
		  SELECT database_name, schema_name, table_name AS name, comment FROM duckdb_tables()
		  UNION ALL SELECT database_name, schema_name, view_name, NULL FROM duckdb_views() WHERE NOT internal)
		WHERE database_name = current_database() AND schema_name = 'main' AND `+sameName("name"), name))
}

func first[T any](rows []T, err error) (*T, error) {
	if len(rows) == 0 {
		return nil, err
	}
	return &rows[0], err
}

// Relation returns the SQL for a table or view, such as survey or staging.survey,
// or "" if there is none.
func (s *Store) Relation(ctx context.Context, name string) (string, error) {
	if found, err := s.describe(ctx, name); found != nil || err != nil {
		return quote.Name(name), err
	}
	schema, table, _ := strings.Cut(name, ".")
	exists, err := database.Value[bool](ctx, s.DB, `SELECT true FROM information_schema.tables
		WHERE table_catalog = current_database() AND lower(table_schema) = lower(?) AND lower(table_name) = lower(?)`, schema, table)
	if !exists {
		return "", err
	}
	return quote.Name(schema) + "." + quote.Name(table), err
}

func (s *Store) mark(ctx context.Context, table string, k kind) error {
	return s.Exec(ctx, "COMMENT ON TABLE "+quote.Name(table)+" IS "+quote.Literal(k.comment(table)))
}

// checkFree refuses a name that is taken by anything but krca's table of this kind.
func (s *Store) checkFree(ctx context.Context, table string, k kind) error {
	found, err := s.describe(ctx, table)
	if err != nil || found == nil || found.is(k) {
		return err
	}
	whose := "that krca did not create, or whose comment was changed since"
	if strings.HasPrefix(found.Comment, "krca ") && strings.HasSuffix(found.Comment, ": "+found.Name) {
		whose = "that krca wrote for another purpose"
	}
	return fmt.Errorf("%s has a table or view %s %s, and it will not be replaced; choose another --name, or drop it yourself", s.Path(), quote.Name(found.Name), whose)
}

// dropOwn drops the table if it is krca's and of this kind, and reports whether it was.
func (s *Store) dropOwn(ctx context.Context, table string, k kind) (bool, error) {
	found, err := s.describe(ctx, table)
	if !found.is(k) {
		return false, err
	}
	return true, s.Exec(ctx, "DROP TABLE "+quote.Name(found.Name))
}

// replace writes a table from a query.
func (s *Store) replace(ctx context.Context, table string, k kind, query string, args ...any) error {
	if err := s.checkFree(ctx, table, k); err != nil {
		return err
	}
	if err := s.Exec(ctx, "CREATE OR REPLACE TABLE "+quote.Name(table)+" AS "+query, args...); err != nil {
		return err
	}
	return s.mark(ctx, table, k)
}

// CheckResult says before long work whether PutResult could write the table.
func (s *Store) CheckResult(ctx context.Context, table string) error {
	return s.checkFree(ctx, table, kindResult)
}

// PutResult writes a table that belongs to no dataset or run. Call it within Save.
func (s *Store) PutResult(ctx context.Context, table, query string, args ...any) error {
	return s.replace(ctx, table, kindResult, query, args...)
}

const maxNameLength = 120

// CheckName returns an error for what cannot name a dataset or a run.
func CheckName(name string) error {
	switch lower := strings.ToLower(name); {
	case strings.TrimSpace(name) == "" || len(name) > maxNameLength || !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl) || strings.Contains(name, `"`):
		return fmt.Errorf("a name has 1 to %d characters, and no double quote or control character, got %s", maxNameLength, quote.Cell(name))
	case lower == "krca" || strings.HasPrefix(lower, "krca_") || strings.HasPrefix(lower, "__krca"):
		return errors.New("names that start with krca_ are kept for the catalog; choose another")
	}
	return nil
}

var notWord = regexp.MustCompile(`[^\pL\pN]+`)

// NameFor makes a name from a file's that needs no quotes in SQL, unless it is a keyword.
func NameFor(path string) string {
	name := strings.TrimSuffix(strings.ToLower(filepath.Base(path)), ".gz")
	name = strings.Trim(notWord.ReplaceAllString(quote.Short(strings.TrimSuffix(name, filepath.Ext(name)), 60), "_"), "_")
	for len(name) > maxNameLength-len("data_") {
		name = strings.ToValidUTF8(name[:len(name)-1], "")
	}
	if CheckName(name) != nil || unicode.IsDigit([]rune(name)[0]) {
		return strings.TrimSuffix("data_"+name, "_")
	}
	return name
}

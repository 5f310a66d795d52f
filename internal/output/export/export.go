// Package export writes a run as files for other tools: a star schema of flat
// tables, a workbook, or the model as plain SQL.
package export

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"krca/internal/duck/database"
	"krca/internal/output/atomicfile"
	"krca/internal/store"
	"krca/internal/text/quote"
)

// Options are the flags of an export of tables.
type Options struct {
	// Format is parquet, csv, json or xlsx.
	Format string
	// Out is a folder, or for xlsx a file.
	Out               string
	WithSource, Force bool
	// Excel, Delimiter and DecimalComma shape CSV.
	Excel        bool
	Delimiter    string
	DecimalComma bool
}

// A table is one file or sheet: a query and its columns, all of plain types.
type table struct {
	name   string
	query  string
	fields []database.Field
}

// Tables writes a run's tables, and returns the paths and any warnings.
func Tables(ctx context.Context, s *store.Store, run *store.Run, o Options) (paths, warnings []string, err error) {
	tables, err := starSchema(ctx, s, run, o.WithSource)
	if err != nil {
		return nil, nil, err
	}
	if !run.Has(store.Labels) {
		warnings = append(warnings, "the run has no labels in this database, so none are exported")
	}
	if o.Format == "xlsx" {
		book := &workbook{db: s.DB, sheetRows: maxSheetRows}
		err := atomicfile.One(o.Out, o.Force, func(path string) error { return book.write(ctx, tables, path) })
		return []string{o.Out}, append(warnings, book.warnings()...), err
	}
	fileName := func(table string) string { return safeFileName(run.Name) + "_" + table + "." + o.Format }
	var names []string
	for _, t := range tables {
		names, paths = append(names, fileName(t.name)), append(paths, filepath.Join(o.Out, fileName(t.name)))
	}
	files, err := atomicfile.Begin(o.Out, names, o.Force)
	if err != nil {
		return nil, nil, err
	}
	if labels := filepath.Join(o.Out, fileName("labels")); !run.Has(store.Labels) && o.Force {
		files.Retire(fileName("labels")) // they would pass for this run's
	} else if _, statErr := os.Stat(labels); statErr == nil && !o.Force {
		err = fmt.Errorf("%s exists, and is not from this run; add --force to remove it, or choose another --out", labels)
	}
	for i := 0; err == nil && i < len(tables); i++ {
		query, options := tables[i].query, copyOptions["."+o.Format]
		switch o.Format {
		case "csv":
			query, options = asCSV(tables[i], o)
		case "json":
			query = onlyFinite(tables[i])
			err = s.Exec(ctx, "SET threads = 1") // with more, DuckDB holds much of the array in memory
		}
		err = cmp.Or(err, copyTo(ctx, s.DB, query, files.Path(names[i]), options))
	}
	return paths, warnings, files.Finish(err)
}

// onlyFinite makes NaN and the infinities NULL, since JSON has no way to write them.
func onlyFinite(t table) string {
	t.project(func(f *database.Field, column string) string {
		if f.Type == "FLOAT" || f.Type == "DOUBLE" {
			return "CASE WHEN isfinite(" + column + ") THEN " + column + " END"
		}
		return column
	})
	return t.query
}

var unsafeInFileName = regexp.MustCompile(`[/\\:*?"<>|]|^\.`)

func safeFileName(name string) string { return unsafeInFileName.ReplaceAllString(name, "_") }

var labelColumns = []string{"id", "cluster", "distance", "weight", "second_cluster", "margin"}

func starSchema(ctx context.Context, s *store.Store, run *store.Run, withSource bool) (tables []table, err error) {
	labels := "FROM " + run.Table(store.Labels)
	if withSource {
		if labels, err = labelsWithSource(ctx, s, run); err != nil {
			return nil, err
		}
	}
	for _, t := range []table{
		{name: "labels", query: labels},
		{name: "centroids", query: "FROM " + run.Table(store.Centroids) + " ORDER BY cluster, rank"},
		{name: "clusters", query: "FROM " + run.Table(store.Clusters) + " ORDER BY cluster"},
		{name: "run", query: "FROM krca_runs WHERE name = " + quote.Literal(run.Name)},
	} {
		if t.name == "labels" && !run.Has(store.Labels) {
			continue
		}
		if err := t.flatten(ctx, s.DB); err != nil {
			return nil, err
		}
		tables = append(tables, t)
	}
	return tables, nil
}

// labelsWithSource renames a column of the source that has the name of a label's.
func labelsWithSource(ctx context.Context, s *store.Store, run *store.Run) (string, error) {
	rows, err := s.SourceRows(ctx, run)
	if err != nil {
		return "", fmt.Errorf("--with-source: %w", err)
	}
	fields, err := s.Describe(ctx, rows)
	columns := "id, __label.cluster, __label.distance, weight, __label.second_cluster, __label.margin"
	for _, f := range fields {
		name := f.Name
		if slices.Contains([]string{"id", "ranking", "weight", "__label"}, name) {
			continue
		}
		if slices.Contains(labelColumns, strings.ToLower(name)) {
			name = "source_" + name
		}
		columns += ", " + quote.Name(f.Name) + " AS " + quote.Name(name)
	}
	return "SELECT " + columns + " FROM (" + rows + ")", err
}

var (
	plainType = regexp.MustCompile(`^(BOOLEAN|SMALLINT|INTEGER|BIGINT|FLOAT|DOUBLE|DECIMAL\(\d+,\d+\)|VARCHAR|DATE|TIMESTAMP)$`)
	nested    = regexp.MustCompile(`\]$|^(STRUCT|MAP|UNION)\(`)
	// plainer has the nearest type that BI tools read rightly. Any other becomes text.
	plainer = map[string]string{
		"TINYINT": "SMALLINT", "UTINYINT": "SMALLINT", "USMALLINT": "INTEGER", "UINTEGER": "BIGINT", "UBIGINT": "DECIMAL(20,0)",
		"TIMESTAMP_S": "TIMESTAMP", "TIMESTAMP_MS": "TIMESTAMP", "TIMESTAMP_NS": "TIMESTAMP",
	}
)

// flatten casts the columns to plain types.
func (t *table) flatten(ctx context.Context, db *database.DB) (err error) {
	if t.fields, err = db.Describe(ctx, "FROM ("+t.query+")"); err != nil {
		return err
	}
	t.project(func(f *database.Field, column string) string {
		switch own := f.Type; {
		case plainType.MatchString(own):
			return column
		case own == "TIMESTAMP WITH TIME ZONE":
			f.Type = "TIMESTAMP"
			return "make_timestamp(epoch_us(" + column + "))"
		case nested.MatchString(own):
			f.Type, column = "VARCHAR", "to_json("+column+")"
		case plainer[own] != "":
			f.Type = plainer[own]
		default:
			f.Type = "VARCHAR"
		}
		return column + "::" + f.Type
	})
	return nil
}

// project replaces each column by an expression. Change may alter the field.
func (t *table) project(change func(f *database.Field, column string) string) {
	t.fields = slices.Clone(t.fields)
	columns := make([]string, len(t.fields))
	for i := range t.fields {
		expression := change(&t.fields[i], fmt.Sprint("#", i+1))
		columns[i] = expression + " AS " + quote.Name(t.fields[i].Name)
	}
	t.query = "SELECT " + strings.Join(columns, ", ") + " FROM (" + t.query + ")"
}

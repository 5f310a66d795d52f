// Package export writes a run as files for other tools: a star schema of flat tables, or a
// workbook.
package export

import (
	"context"
	"path/filepath"
	"regexp"

	"krca/internal/duck/database"
	"krca/internal/output/atomicfile"
	"krca/internal/record"
	"krca/internal/text/quote"
)

// A Format is a kind of file, and the ending of its name.
type Format string

// The formats.
const (
	Parquet Format = "parquet"
	CSV     Format = "csv"
	JSON    Format = "json"
	XLSX    Format = "xlsx"
)

// Options say what to write.
type Options struct {
	Format Format
	// Out is a folder, or for XLSX a file.
	Out string
	atomicfile.Guard
	// Excel, Delimiter and DecimalComma shape CSV.
	Excel        bool
	Delimiter    string
	DecimalComma bool
}

// A Source is a stored run.
type Source struct {
	Run *record.Run
	// RunRow is a query for its row of the catalog.
	RunRow string
	// LabelledRows is a query for its dataset with record.LabelColumn, if the labels are to
	// have the dataset's other columns. Otherwise it is "".
	LabelledRows string
	// Profile is a query for the rows of its profile, or "".
	Profile string
}

// Tables writes a run's tables, and returns the paths and any warnings.
func Tables(ctx context.Context, db *database.DB, source Source, o Options) (paths, warnings []string, err error) {
	tables, err := starSchema(ctx, db, source)
	if err != nil {
		return nil, nil, err
	}
	if !source.Run.Has(record.Labels) {
		warnings = append(warnings, "the run has no labels in this database, so none are exported")
	}
	if o.Format == XLSX {
		book := &workbook{db: db, sheetRows: maxSheetRows}
		err := atomicfile.Write(o.Out, o.Guard, func(temporary string) error { return book.write(ctx, tables, temporary) })
		return []string{o.Out}, append(warnings, book.warnings()...), err
	}

	fileName := func(table string) string { return safeFileName(source.Run.Name) + "_" + table + "." + string(o.Format) }
	set := atomicfile.Set{Dir: o.Out, Guard: o.Guard}
	for _, t := range tables {
		set.Names = append(set.Names, fileName(t.name))
		paths = append(paths, filepath.Join(o.Out, fileName(t.name)))
	}
	if !source.Run.Has(record.Labels) {
		set.Obsolete = []string{fileName("labels")}
	}
	if !source.Run.Has(record.Memberships) {
		set.Obsolete = append(set.Obsolete, fileName("memberships"))
	}
	if source.Profile == "" {
		set.Obsolete = append(set.Obsolete, fileName("profile"))
	}
	err = set.Write(func(temporaries []string) error {
		for i, t := range tables {
			if err := writeTable(ctx, db, t, temporaries[i], o); err != nil {
				return err
			}
		}
		return nil
	})
	return paths, warnings, err
}

func writeTable(ctx context.Context, db *database.DB, t table, path string, o Options) error {
	switch o.Format {
	case CSV:
		return copyTo(ctx, db, forSpreadsheets(t, o).query, path, csvOptions(o))
	case JSON:
		// With more threads, DuckDB holds much of the array in memory.
		if err := db.Exec(ctx, "SET threads = 1"); err != nil {
			return err
		}
		t = onlyFinite(t)
	}
	return copyTo(ctx, db, t.query, path, copyOptions["."+string(o.Format)])
}

// onlyFinite makes NaN and the infinities NULL, since JSON has no way to write them.
func onlyFinite(t table) table {
	return t.mapColumns(func(c column) column {
		if database.IsFloat(c.sqlType) {
			c.expression = "CASE WHEN isfinite(" + c.expression + ") THEN " + c.expression + " END"
		}
		return c
	})
}

var unsafeInFileName = regexp.MustCompile(`[/\\:*?"<>|]|^\.`)

func safeFileName(name string) string { return unsafeInFileName.ReplaceAllString(name, "_") }

// starSchema lists the tables to write, with columns of plain types.
func starSchema(ctx context.Context, db *database.DB, source Source) (tables []table, err error) {
	run := source.Run
	from := func(suffix record.Suffix) string { return "FROM " + quote.Name(run.Table(suffix)) }
	if run.Has(record.Labels) {
		labels := from(record.Labels)
		if source.LabelledRows != "" {
			if labels, err = labelsWithSource(ctx, db, source.LabelledRows, run.IsMixture()); err != nil {
				return nil, err
			}
			if labels, err = withUsersColumns(ctx, db, labels, from(record.Labels)); err != nil {
				return nil, err
			}
		}
		tables = append(tables, table{name: "labels", query: labels})
	}
	if run.Has(record.Memberships) {
		tables = append(tables, table{name: "memberships", query: from(record.Memberships)})
	}
	tables = append(tables,
		table{name: "centroids", query: from(record.Centroids) + " ORDER BY cluster, rank"},
		table{name: "clusters", query: from(record.Clusters) + " ORDER BY cluster"},
		table{name: "run", query: source.RunRow},
	)
	if source.Profile != "" {
		tables = append(tables, table{name: "profile", query: source.Profile})
	}
	for i, t := range tables {
		if t.fields, err = db.Describe(ctx, "FROM ("+t.query+")"); err != nil {
			return nil, err
		}
		if t, err = narrowIntegers(ctx, db, t); err != nil {
			return nil, err
		}
		tables[i] = t.mapColumns(toPlainType)
	}
	return tables, nil
}

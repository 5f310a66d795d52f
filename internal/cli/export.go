package cli

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"krca/internal/output/atomicfile"
	"krca/internal/output/export"
	"krca/internal/output/sqlgen"
	"krca/internal/record"
	"krca/internal/store"
	"krca/internal/text/quote"
)

var exportCommand = command{
	name: "export", arguments: "RUN", least: 1, most: 1,
	summary: "Write a run as files for a BI tool, as a workbook, or as plain SQL that labels rows elsewhere.",
	example: "krca export city_survey --format parquet --out bi --with-source\nkrca export city_survey --format sql --dialect postgres --table survey.answers",
	define: func(flags *flagGroups) func(*session, []string) error {
		e, set := &exportFlags{}, flags.group("Flags")
		set.StringVar(&e.Format, "format", "", "the `FORMAT` parquet, csv, json, xlsx or sql (default: by the ending of --out, else parquet)")
		set.StringVar(&e.Out, "out", "", "the `PATH` of a folder, or for xlsx and sql of a file; sql is printed without it")
		set.BoolVar(&e.WithSource, "with-source", false, "add the dataset's other columns to the labels")
		set.BoolVar(&e.Force, "force", false, "replace files that exist")
		e.csv = flags.group("CSV")
		e.csv.BoolVar(&e.Excel, "excel", false, "add the byte-order mark and line ends that Excel expects")
		e.csv.StringVar(&e.Delimiter, "delimiter", ",", "the `CHAR` between cells, or tab")
		e.csv.StringVar(&e.decimal, "decimal", "point", "the decimal `MARK`: point or comma")
		e.sql = flags.group("SQL")
		e.sql.StringVar(&e.dialect, "dialect", "duckdb", "the `NAME` duckdb, postgres, clickhouse or ansi")
		e.sql.StringVar(&e.table, "table", "new_rows", "the `TABLE` whose rows are labelled")
		e.sql.StringVar(&e.array, "ranks", "", "the array `COL` that holds the ranks (default: a column named after each item)")
		return e.run
	},
}

type exportFlags struct {
	export.Options
	csv, sql                       *pflag.FlagSet
	decimal, dialect, table, array string
}

func (e *exportFlags) check() (err error) {
	ending := strings.TrimPrefix(strings.ToLower(filepath.Ext(e.Out)), ".")
	formats := []string{"parquet", "csv", "json", "xlsx", "sql"}
	if e.Format == "" && slices.Contains(formats, ending) {
		e.Format = ending
	}
	e.Format = cmp.Or(e.Format, "parquet")
	for format, set := range map[string]*pflag.FlagSet{"csv": e.csv, "sql": e.sql} {
		set.VisitAll(func(f *pflag.Flag) {
			if f.Changed && e.Format != format {
				err = usagef("--%s goes with --format %s", f.Name, format)
			}
		})
	}
	e.Delimiter, e.DecimalComma = cmp.Or(map[string]string{"tab": "\t", `\t`: "\t"}[e.Delimiter], e.Delimiter), e.decimal == "comma"
	switch isFolder := e.Format != "xlsx" && e.Format != "sql"; {
	case !slices.Contains(formats, e.Format):
		return usagef("--format must be parquet, csv, json, xlsx or sql, got %q", e.Format)
	case e.Out == "" && e.Format != "sql":
		return usagef("say where to write with --out")
	case isFolder && slices.Contains(formats, ending):
		return usagef("--format %s writes a file for each table, so --out is a folder, and %s looks like a file", e.Format, e.Out)
	case !slices.Contains([]string{",", ";", "\t", "|"}, e.Delimiter):
		return usagef("--delimiter must be a comma, a semicolon, | or tab, got %q", e.Delimiter)
	case e.decimal != "point" && !e.DecimalComma:
		return usagef("--decimal must be point or comma, got %q", e.decimal)
	case !slices.Contains(sqlgen.Dialects, sqlgen.Dialect(e.dialect)):
		return usagef("--dialect must be duckdb, postgres, clickhouse or ansi, got %q", e.dialect)
	case e.WithSource && e.Format == "sql":
		return usagef("--with-source goes with the formats that hold labels")
	}
	return err
}

func (e *exportFlags) run(s *session, args []string) error {
	if err := e.check(); err != nil {
		return err
	}
	run, err := s.openRun(store.Read, args[0])
	if err != nil {
		return err
	}
	if e.Format == "sql" {
		return e.writeSQL(s, run)
	}
	s.progress.stage("Exporting " + run.Name)
	paths, warnings, err := export.Tables(s.ctx, s.store, run, e.Options)
	if err != nil {
		return err
	}
	s.warn(warnings...)
	return s.say("Wrote " + strings.Join(paths, ", ") + ".")
}

func (e *exportFlags) writeSQL(s *session, run *store.Run) error {
	text, err := sqlgen.Select(sqlgen.Dialect(e.dialect), &record.Model{Centroids: run.Centroids()}, sqlgen.Rows{Items: run.Items, Table: e.table, Array: e.array})
	switch text += "\n"; {
	case err != nil:
		return err
	case e.Out == "" && s.printer.Terminal:
		return s.print(quote.Lines(text))
	case e.Out == "":
		return s.print(text)
	}
	if err := atomicfile.Text(e.Out, e.Force, text); err != nil {
		return err
	}
	return s.say("Wrote " + e.Out + ", which labels the rows of " + e.table + ".")
}

package cli

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"krca/internal/app"
	"krca/internal/output/atomicfile"
	"krca/internal/output/export"
	"krca/internal/output/sqlgen"
	"krca/internal/record"
	"krca/internal/store"
	"krca/internal/text/quote"
)

var exportCommand = command{
	name: "export", arguments: "RUN", minArgs: 1, maxArgs: 1,
	summary: "Write a run as files for a BI tool, as a workbook, or as plain SQL that labels rows elsewhere.",
	example: "krca export city_survey --format parquet --out bi --with-source\n" +
		"krca export city_survey --format sql --dialect postgres --table survey.answers",
	define: func(flags *flagGroups) action {
		e, set := &exportFlags{}, flags.group("Flags")
		set.StringVar(&e.format, "format", "",
			"the `FORMAT` parquet, csv, json, xlsx or sql (default: by the ending of --out, else parquet)")
		set.StringVar(&e.out, "out", "", "the `PATH` of a folder, or for xlsx and sql of a file; sql is printed without it")
		set.BoolVar(&e.withSource, "with-source", false, "add the dataset's other columns to the labels")
		set.BoolVar(&e.force, "force", false, "replace files that exist")
		e.csv = flags.group("CSV")
		e.csv.BoolVar(&e.excel, "excel", false, "add the byte-order mark and line ends that Excel expects")
		e.csv.StringVar(&e.delimiter, "delimiter", ",", "the `CHAR` between cells, or tab")
		e.csv.StringVar(&e.decimal, "decimal", "point", "the decimal `MARK`: point or comma")
		e.sql = flags.group("SQL")
		e.sql.StringVar(&e.dialect, "dialect", "duckdb", "the `NAME` duckdb, postgres, clickhouse or ansi")
		e.sql.StringVar(&e.table, "table", "new_rows", "the `TABLE` whose rows are labelled")
		e.sql.StringVar(&e.array, "ranks", "",
			"the array `COL` that holds the ranks (default: a column named after each item)")
		return e.run
	},
}

type exportFlags struct {
	format, out       string
	withSource, force bool

	csv                *pflag.FlagSet
	excel              bool
	delimiter, decimal string

	sql                   *pflag.FlagSet
	dialect, table, array string
}

var exportFormats = []string{"parquet", "csv", "json", "xlsx", "sql"}

// check fills in the format, and refuses flags that do not go with it.
func (e *exportFlags) check() error {
	ending := strings.TrimPrefix(strings.ToLower(filepath.Ext(e.out)), ".")
	outIsFile := slices.Contains(exportFormats, ending)
	if e.format == "" {
		e.format = "parquet"
		if outIsFile {
			e.format = ending
		}
	}
	if e.out == "-" && e.format == "sql" {
		e.out = ""
	}
	if e.delimiter == "tab" || e.delimiter == `\t` {
		e.delimiter = "\t"
	}
	writesFolder := e.format != "xlsx" && e.format != "sql"
	switch {
	case !slices.Contains(exportFormats, e.format):
		return usagef("--format must be parquet, csv, json, xlsx or sql, got %q", e.format)
	case e.out == "" && e.format != "sql":
		return usagef("say where to write with --out")
	case e.out == "-":
		return usagef("only --format sql can be printed; give --out a path, or print a table with krca sql")
	case writesFolder && outIsFile:
		return usagef("--format %s writes a file for each table, so --out is a folder, and %s looks like a file",
			e.format, e.out)
	case !slices.Contains([]string{",", ";", "\t", "|"}, e.delimiter):
		return usagef("--delimiter must be a comma, a semicolon, | or tab, got %q", e.delimiter)
	case e.decimal != "point" && e.decimal != "comma":
		return usagef("--decimal must be point or comma, got %q", e.decimal)
	case !slices.Contains(sqlgen.Dialects, sqlgen.Dialect(e.dialect)):
		return usagef("--dialect must be duckdb, postgres, clickhouse or ansi, got %q", e.dialect)
	case e.withSource && e.format == "sql":
		return usagef("--with-source goes with the formats that hold labels")
	case e.format != "csv" && firstUsed(e.csv) != "":
		return usagef("--%s goes with --format csv", firstUsed(e.csv))
	case e.format != "sql" && firstUsed(e.sql) != "":
		return usagef("--%s goes with --format sql", firstUsed(e.sql))
	}
	return nil
}

func (e *exportFlags) run(s *session, args []string) error {
	if err := e.check(); err != nil {
		return err
	}
	run, err := s.openRun(store.Read, args[0])
	if err != nil {
		return err
	}
	if e.format == "sql" {
		return e.printSQL(s, run)
	}
	paths, err := s.app.Export(s.ctx, run, e.withSource, export.Options{
		Format: export.Format(e.format), Out: e.out, Guard: atomicfile.Guard{Force: e.force},
		Excel: e.excel, Delimiter: e.delimiter, DecimalComma: e.decimal == "comma",
	})
	if err != nil {
		return err
	}
	return s.say("Wrote " + strings.Join(paths, ", ") + ".")
}

// printSQL prints the model as SQL, to standard output or to the file.
func (e *exportFlags) printSQL(s *session, run *record.Run) error {
	text, err := s.app.ExportSQL(s.ctx, run, app.SQLRequest{
		Dialect: sqlgen.Dialect(e.dialect), Table: e.table, Array: e.array, Out: e.out, Force: e.force,
	})
	switch {
	case err != nil:
		return err
	case e.out != "":
		return s.say("Wrote " + e.out + ", which labels the rows of " + e.table + ".")
	case s.printer.Terminal:
		return s.print(quote.Lines(text))
	}
	return s.print(text)
}

package main

import (
	"fmt"
	"os"
)

const itemNames = "['apple', 'bread', 'cheese', 'dates', 'eggs', 'figs', 'grapes', 'honey']"

// inputs are the kinds of file that load reads. Each query makes its rows from t(id, r).
var inputs = []struct{ kind, file, query string }{
	{
		"clean CSV", "rows.csv",
		"SELECT id, unnest({a: r[1], b: r[2], c: r[3], d: r[4], e: r[5], f: r[6], g: r[7], h: r[8]}) FROM t",
	},
	{"Parquet, a list", "rows.parquet", "SELECT id, r AS ranking FROM t"},
	{
		"gzipped CSV, an order in a cell", "rows.csv.gz",
		"SELECT id, array_to_string(rank_to_order(r, " + itemNames + "), ';') AS answer FROM t",
	},
	{"JSON Lines", "rows.jsonl", "SELECT id, r AS ranking FROM t"},
	{
		"CSV of long rows", "long.csv",
		"SELECT id, unnest(" + itemNames + ") AS item, unnest(r) AS rank FROM (FROM t WHERE id % 8 = 0)",
	},
}

// load reads each kind of input at two sizes.
func load(b *bench) {
	header("krca load, m = 8", "1 million rows", "against DuckDB's copy", "10 million rows", "against DuckDB's copy")
	for _, input := range inputs {
		row("%s | %s | %s", input.kind, b.timeLoad(input.file, input.query, "1e6", 5),
			b.timeLoad(input.file, input.query, "1e7", 2))
	}
}

// copyFile is DuckDB's bare copy of a file into a table, which is the practical limit for reading it.
func (b *bench) copyFile(file string) measure {
	return b.fresh("sql", "CREATE TABLE t AS FROM '"+file+"'")
}

// timeLoad writes n synthetic rows to a file through a query, and returns the cells for reading it.
func (b *bench) timeLoad(file, query, n string, runs int) string {
	database := n + ".duckdb"
	if _, err := os.Stat(b.path(database)); err != nil {
		b.krca("generate uniform -m 8 -n " + n + " --db " + database)
	}
	b.krca("sql --db "+database,
		fmt.Sprintf("COPY (WITH t AS (SELECT id, ranking AS r FROM uniform) %s) TO '%s'", query, file))
	times := bestInTurn(runs,
		func() measure { return b.fresh("load " + file) }, func() measure { return b.copyFile(file) })
	loaded, copied := times[0], times[1]
	return fmt.Sprintf("%.1f s, %.0f MB | %.2f×", loaded.seconds, loaded.megabytes, loaded.seconds/copied.seconds)
}

// scale runs the whole command on uniform rows, long and wide.
func scale(b *bench) {
	header("rows", "m, k", "source", "time", "peak memory")
	for _, c := range []struct {
		n      string
		m, k   int
		format string
		// flags has an entry for each run on the same file.
		flags []string
	}{
		{"1e6", 20, 10, "csv", []string{""}},
		{"1e7", 20, 10, "csv", []string{""}},
		// --incomplete drop takes the rows through a temporary table.
		{"1e8", 8, 7, "parquet", []string{"", "--incomplete drop", "--incomplete drop --memory-limit 1GB"}},
		{"1e5", 1000, 10, "csv", []string{""}},
		{"200", 10000, 5, "csv", []string{""}},
	} {
		b.krca(fmt.Sprintf("generate uniform --force -n %s -m %d --out rows.%s", c.n, c.m, c.format))
		for _, flags := range c.flags {
			run := b.fresh(fmt.Sprintf("cluster rows.%s -k %d %s", c.format, c.k, flags))
			row("%s | %d, %d | %s %s | %.1f s | %.0f MB", c.n, c.m, c.k, c.format, flags, run.seconds, run.megabytes)
		}
	}
}

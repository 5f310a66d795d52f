package main

import (
	"fmt"
	"strings"
)

// wide compares loading a file that has many other columns with DuckDB's own copy of it.
func wide(b *bench) {
	header("other columns", "rows", "format", "DuckDB's copy", "krca load", "ratio (at most 3)")
	for _, size := range []struct{ columns, rows int }{{1000, 100}, {1000, 5000}, {10000, 100}, {10000, 1000}} {
		for _, format := range []string{"csv", "parquet", "jsonl"} {
			file := "wide." + format
			b.write("wide.sql", fmt.Sprintf("COPY (%s) TO '%s'", wideRows(size.columns, size.rows), file))
			b.fresh("sql -f wide.sql")
			copied := best(2, func() measure { return b.copyFile(file) })
			loaded := best(2, func() measure { return b.fresh("load " + file) })
			row("%d | %d | %s | %.1f s | %.1f s | %.1f",
				size.columns, size.rows, format, copied.seconds, loaded.seconds, loaded.seconds/copied.seconds)
		}
	}
}

// wideRows is a query for a synthetic survey: a ranking of four items, and then ratings, words and decimals in turn.
func wideRows(columns, rows int) string {
	kinds := []string{"(1 + hash(id, %d) %% 5)::INTEGER", "'word ' || hash(id, %d) %% 50", "hash(id, %d) %% 1000 / 8"}
	others := make([]string, columns)
	for i := range others {
		others[i] = fmt.Sprintf(kinds[i%len(kinds)]+" AS x%d", i, i)
	}
	return fmt.Sprintf("SELECT id, r[1] AS oak, r[2] AS elm, r[3] AS ash, r[4] AS fir, %s FROM "+
		"(SELECT id, list_grade_up([hash(id, -j) FOR j IN range(1, 5)]) AS r FROM range(%d) AS t(id))",
		strings.Join(others, ", "), rows)
}

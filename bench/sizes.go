package main

import (
	"fmt"
	"os"
)

// load compares the main job with DuckDB's own copy of the file, and reads each
// kind of input at two sizes.
func load(b *bench) {
	b.krca("generate uniform -n 1e6 -m 8 --out rows.csv --force")
	copied := best(3, func() measure { return b.fresh("sql", "CREATE TABLE t AS FROM 'rows.csv'") })
	clustered := best(3, func() measure { return b.fresh("cluster rows.csv -k 7") })
	header("DuckDB copies the CSV into a table", "krca cluster -k 7", "3 × the copy + 1 s")
	row("%.2f s | %.2f s | %.2f s", copied.seconds, clustered.seconds, 3*copied.seconds+1)

	const names = "['apple', 'bread', 'cheese', 'dates', 'eggs', 'figs', 'grapes', 'honey']"
	header("krca load, m = 8", "1 million rows", "10 million rows", "ratio of times")
	for _, input := range [][3]string{
		{"clean CSV", "rows.csv", "SELECT id, unnest({a: r[1], b: r[2], c: r[3], d: r[4], e: r[5], f: r[6], g: r[7], h: r[8]}) FROM t"},
		{"Parquet, a list", "rows.parquet", "SELECT id, r AS ranking FROM t"},
		{"gzipped CSV, an order in a cell", "rows.csv.gz", "SELECT id, array_to_string(rank_to_order(r, " + names + "), ';') AS answer FROM t"},
		{"JSON Lines", "rows.jsonl", "SELECT id, r AS ranking FROM t"},
		{"CSV of long rows", "long.csv", "SELECT id, unnest(" + names + ") AS item, unnest(r) AS rank FROM (FROM t WHERE id % 8 = 0)"},
	} {
		var sizes [2]measure
		for i, n := range []string{"1e6", "1e7"} {
			if _, err := os.Stat(b.path(n + ".duckdb")); err != nil {
				b.krca("generate uniform -m 8 -n " + n + " --db " + n + ".duckdb")
			}
			b.krca("sql --db "+n+".duckdb", fmt.Sprintf("COPY (WITH t AS (SELECT id, ranking AS r FROM uniform) %s) TO '%s'", input[2], input[1]))
			sizes[i] = b.fresh("load " + input[1])
		}
		row("%s | %.1f s, %.0f MB | %.1f s, %.0f MB | %.1f", input[0], sizes[0].seconds, sizes[0].megabytes, sizes[1].seconds, sizes[1].megabytes, sizes[1].seconds/sizes[0].seconds)
	}
}

// scale runs the whole command on uniform rows, long and wide.
func scale(b *bench) {
	header("rows", "m, k", "source", "time", "peak memory")
	for _, c := range [][5]string{
		{"1e6", "20", "10", "csv"}, {"1e7", "20", "10", "csv"}, {"1e8", "8", "7", "parquet"}, {"1e8", "8", "7", "parquet", "--memory-limit 1GB"},
		{"1e5", "1000", "10", "csv"}, {"200", "10000", "5", "csv"},
	} {
		if c[4] == "" {
			b.krca("generate uniform --force -n " + c[0] + " -m " + c[1] + " --out rows." + c[3])
		}
		m := b.fresh("cluster rows." + c[3] + " -k " + c[2] + " " + c[4])
		row("%s | %s, %s | %s %s | %.1f s | %.0f MB", c[0], c[1], c[2], c[3], c[4], m.seconds, m.megabytes)
	}
}

// export writes 10 million labels.
func export(b *bench) {
	b.fresh("generate uniform -n 1e7 -m 6")
	b.krca("cluster uniform -k 5")
	own := best(3, func() measure { return b.krca("sql --read-only", "COPY uniform_labels TO 'own.parquet'") })
	header("10 million labels", "time", "peak memory")
	row("DuckDB's COPY to Parquet | %.2f s | %.0f MB", own.seconds, own.megabytes)
	for _, c := range []struct {
		flags string
		runs  int
	}{{"--format parquet --out out", 3}, {"--format csv --out out", 1}, {"--format json --out out", 1}, {"--out out.xlsx", 1}} {
		m := best(c.runs, func() measure { return b.krca("export uniform --force " + c.flags) })
		row("export %s | %.2f s | %.0f MB", c.flags, m.seconds, m.megabytes)
	}
}

// movieLens uses a synthetic set of the shape of ml-25m: its numbers of ratings,
// users and movies, skewed activity, and about 17% of ratings on single-genre movies.
func movieLens(b *bench) {
	check(os.MkdirAll(b.path("ml"), 0o777))
	b.fresh("sql", `
		CREATE MACRO chance(i, salt) AS hash(i * 8 + salt) / 2 ** 64;
		COPY (SELECT 1 + 3 * i AS movieId, 'Synthetic movie ' || i AS title,
		             ['Drama', 'Drama', 'Comedy', 'Comedy', 'Documentary', 'Thriller', 'Horror'][1 + floor(7 * chance(i, 0))::INTEGER]
		             || CASE WHEN chance(i, 1) > 0.17 THEN '|Romance' ELSE '' END AS genres
		      FROM range(62423) AS t(i)) TO 'ml/movies.csv';
		COPY (SELECT 1 + floor(162541 * (i / 25000095) ** 1.8)::INTEGER AS userId, 1 + 3 * floor(62423 * chance(i, 2) ** 3)::INTEGER AS movieId,
		             ceil(10 * sqrt(chance(i, 3))) / 2 AS rating, 828124615 + i * 29 AS timestamp
		      FROM range(25000095) AS t(i)) TO 'ml/ratings.csv'`)
	scan := best(3, func() measure {
		return b.fresh("sql", "SELECT count(*), avg(rating), max(userId), max(movieId) FROM 'ml/ratings.csv'")
	})
	all := best(3, func() measure { return b.fresh("movielens ml --lambda 1..10") })
	header("DuckDB's aggregate scan", "krca movielens, ten λ", "1.5 × the scan + 2 s", "peak memory", "users at λ = 1")
	row("%.2f s | %.2f s | %.2f s | %.0f MB | %s", scan.seconds, all.seconds, 1.5*scan.seconds+2, all.megabytes, b.value("SELECT count(*) FROM movielens_l1"))
}

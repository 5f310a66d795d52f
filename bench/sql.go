package main

import (
	"database/sql"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"krca/internal/testenv"
	"krca/krcadb"
)

func (b *bench) open(settings ...string) *sql.DB {
	db, err := krcadb.Open(b.path("krca.duckdb"), append(settings, "access_mode=read_only")...)
	check(err)
	return db
}

// timed runs a query of one value, nine times.
func timed(db *sql.DB, query string) measure {
	return best(9, func() (m measure) {
		started := time.Now()
		check(db.QueryRow(query).Scan(&m.stdout))
		m.seconds = time.Since(started).Seconds()
		return m
	})
}

// sqlFunctions compares two functions with the quickest ways that we found to write
// them with DuckDB's own, which may assume that rows are valid and have no ties.
func sqlFunctions(b *bench) {
	b.fresh("generate uniform -n 1e7 -m 10")
	db := b.open()
	defer db.Close()
	centroids := []string{
		"[1,2,3,4,5,6,7,8,9,10]", "[2,4,6,8,10,1,3,5,7,9]", "[5,1,9,3,7,10,2,8,4,6]",
		"[7,9,1,10,3,5,8,2,6,4]", "[10,9,8,7,6,5,4,3,2,1]",
	}
	var products []string
	for _, centroid := range centroids {
		products = append(products, "list_dot_product(r, "+centroid+"::FLOAT[])")
	}
	header("10 million rows, m = 10", "built-in list functions", "krca", "ratio")
	for _, c := range []struct{ name, builtIn, ours string }{
		{
			name:    "`rank_distance`",
			builtIn: "SELECT round(list_distance(ranking::FLOAT[], " + centroids[1] + "::FLOAT[]) ** 2) FROM uniform",
			ours:    "SELECT rank_distance(ranking, " + centroids[1] + ") FROM uniform",
		},
		{
			name: "`krca_predict`, k = 5",
			builtIn: "SELECT list_position(s, list_max(s)) FROM (SELECT [" + strings.Join(products, ",") + "] AS s " +
				"FROM (SELECT ranking::FLOAT[] AS r FROM uniform))",
			ours: "SELECT krca_predict({centroids: [" + strings.Join(centroids, ",") + "]}, ranking) FROM uniform",
		},
	} {
		sumOf := func(query string) string { return "SELECT sum(v)::BIGINT FROM (" + query + ") AS t(v)" }
		builtIn, ours := timed(db, sumOf(c.builtIn)), timed(db, sumOf(c.ours))
		if builtIn.stdout != ours.stdout {
			check(fmt.Errorf("%s: the results differ: %s and %s", c.name, builtIn.stdout, ours.stdout))
		}
		row("%s | %.2f s | %.2f s | %.1f×", c.name, builtIn.seconds, ours.seconds, builtIn.seconds/ours.seconds)
	}
}

// extension times one fit in Node's DuckDB and in a Go program.
func extension(b *bench) {
	const query = "SELECT krca_fit(ranking, 10).objective FROM uniform"
	b.fresh("generate uniform -n 1e6 -m 20")
	b.run("make", "-C", testenv.Root(), "extension", "DIST="+b.dir)
	script := filepath.Join(testenv.Root(), "e2e", "testdata", "node", "bench.mjs")
	header("a million rows, m = 20, k = 10", "embedded", "extension", "ratio")
	for _, threads := range []string{"1", "2"} {
		db := b.open("threads=" + threads)
		embedded := timed(db, query).seconds
		check(db.Close())
		loaded := number(b.run("node", script, b.path("krca.duckdb_extension"), threads, query).stdout)
		row("threads = %s | %.2f s | %.2f s | %.2f", threads, embedded, loaded, loaded/embedded)
	}
}

// groups times each aggregate over few and over many groups of three rows.
func groups(b *bench) {
	const few, many = 50_000, 400_000
	b.fresh(fmt.Sprint("generate uniform -m 8 -n ", 3*many))
	header("aggregate", "50,000 groups", "400,000 groups", "ratio, of 8 if linear")
	for _, call := range []string{
		"rank_consensus(ranking)", "rank_means(ranking)", "rank_kendall_w(ranking)", "rank_position_counts(ranking)",
		"rank_preferences(ranking)", "rank_kemeny(ranking)", "krca_fit(ranking, 1)",
	} {
		over := func(count int) float64 {
			query := fmt.Sprintf("SELECT count(a) FROM (SELECT %s AS a FROM uniform WHERE id <= %d GROUP BY id %% %d)",
				call, 3*count, count)
			return best(2, func() measure { return b.krca("sql", query) }).seconds
		}
		idle := over(1)
		ofFew, ofMany := over(few)-idle, over(many)-idle
		row("%s | %.2f s | %.2f s | %.1f", call, ofFew, ofMany, ofMany/ofFew)
	}
}

package main

import (
	_ "embed"
	"os"
)

//go:embed movielens.sql
var writeMovieLens string

// movieLens compares making ten benchmarks with one scan of the ratings.
func movieLens(b *bench) {
	check(os.MkdirAll(b.path("ml"), 0o777))
	b.fresh("sql --", writeMovieLens)
	scan := best(3, func() measure {
		return b.fresh("sql", "SELECT count(*), avg(rating), max(userId), max(movieId) FROM 'ml/ratings.csv'")
	})
	all := best(3, func() measure { return b.fresh("movielens ml --lambda 1..10") })
	header("DuckDB's aggregate scan", "krca movielens, ten λ", "1.5 × the scan + 2 s", "peak memory", "users at λ = 1")
	row("%.2f s | %.2f s | %.2f s | %.0f MB | %s",
		scan.seconds, all.seconds, 1.5*scan.seconds+2, all.megabytes, b.value("SELECT count(*) FROM movielens_l1"))
}

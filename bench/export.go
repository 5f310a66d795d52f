package main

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
	}{
		{"--format parquet --out out", 3},
		{"--format csv --out out", 1},
		{"--format json --out out", 1},
		{"--out out.xlsx", 1},
	} {
		run := best(c.runs, func() measure { return b.krca("export uniform --force " + c.flags) })
		row("export %s | %.2f s | %.0f MB", c.flags, run.seconds, run.megabytes)
	}
}

package e2e

import (
	"fmt"
	"strings"
	"testing"

	"krca/internal/testenv"
)

// everyRow makes the run r, and a table of every row of four entries from 1 to 5
// or NULL: all ties, all top-k rows, and rows that are not valid. It returns the
// lines "n,cluster,4 × distance" that krca gives them, and the rows as SQL values.
func everyRow(f *folder) (labels, values string) {
	f.sql(`CREATE TABLE train AS FROM (VALUES (2, 3, 1, 4, 9), (1, 2, 3, 4, 7), (4, 3, 2, 1, 5), (2, 1, 3, 4, 3)) AS t("a b", "it's ""c""", distance, "é\` + "`" + `", w);
		CREATE TABLE new_rows AS SELECT n, ranks, ranks[1] AS "a b", ranks[2] AS "it's ""c""", ranks[3] AS distance, ranks[4] AS "é\` + "`" + `"
		FROM (SELECT n, list_transform([1, 6, 36, 216], lambda p: nullif(n // p % 6, 0)::INTEGER) AS ranks FROM range(1296) AS t(n))`)
	f.krca("cluster", "train", "--ranks", "1-4", "--weight", "w", "-k", "4", "--name", "r")
	return f.sql(`SELECT n, coalesce(a.cluster, 0), coalesce(4 * a.distance, -1)::INTEGER
			FROM (SELECT n, krca_assign(krca_model('r'), CASE WHEN rank_is_valid(ranks) THEN ranks END) AS a FROM new_rows) ORDER BY n`),
		strings.Trim(f.sql(`SELECT string_agg('(' || n || ', ARRAY' || ranks::VARCHAR || ', ' || trim(ranks::VARCHAR, '[]') || ')', ', ') FROM new_rows`), `"`)
}

// checkDialect runs the exported SELECT for both shapes of table.
func checkDialect(f *folder, dialect, want string, query func(sql string) string) {
	f.Helper()
	for distance, flags := range map[string][]string{"label_distance": nil, "distance": {"--ranks", "ranks", "--table", "arrays"}} {
		if dialect == "ansi" && flags != nil {
			f.fails("a column for each item", "export", "r", "--format", "sql", "--dialect", dialect, "--ranks", "ranks")
			continue
		}
		exported := f.krca(append([]string{"export", "r", "--format", "sql", "--dialect", dialect}, flags...)...)
		got := query(fmt.Sprintf("SELECT n, coalesce(cluster, 0), CAST(coalesce(4 * %s, -1) AS INTEGER) FROM (%s) AS labelled ORDER BY n", distance, exported))
		if strings.TrimSpace(got) != want {
			f.Errorf("%s %q differs from krca_predict:\n%.200s", dialect, flags, got)
		}
	}
}

func TestExportedSQLOnDuckDB(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	want, _ := everyRow(f)
	f.sql("CREATE TABLE arrays AS SELECT n, ranks FROM new_rows")
	checkDialect(f, "duckdb", want, f.sql)
	checkDialect(f, "ansi", want, f.sql)
}

func TestExportedSQLOnPostgreSQL(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	query := testenv.StartPostgres(t)
	want, values := everyRow(f)
	fillPostgres(query, values)
	checkDialect(f, "postgres", want, query)
	checkDialect(f, "ansi", want, query)
}

// fillPostgres makes the tables new_rows and arrays of the values of everyRow.
func fillPostgres(query func(sql string) string, values string) {
	query(`CREATE TABLE new_rows (n int, ranks int[], "a b" int, "it's ""c""" int, distance int, "é\` + "`" + `" int);
		INSERT INTO new_rows VALUES ` + strings.ReplaceAll(values, "]", "]::int[]") + "; CREATE TABLE arrays AS SELECT n, ranks FROM new_rows")
}

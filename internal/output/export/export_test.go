package export

import (
	"encoding/csv"
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"krca/internal/duck/database"
	"krca/internal/duck/ducktest"
	"krca/internal/output/atomicfile"
	"krca/internal/record"
	"krca/internal/text/quote"
)

// storedRun makes the tables of a run, cut down to a column or two.
func storedRun(t *testing.T, db *database.DB, name string) Source {
	t.Helper()
	run := &record.Run{Provenance: record.Provenance{Name: name}}
	for suffix, rows := range map[record.Suffix]string{
		record.Labels:    "FROM (VALUES ('x', 2), ('y', 1)) AS t(id, cluster)",
		record.Centroids: "FROM (VALUES (2, 1), (1, 2), (1, 1)) AS t(cluster, rank)",
		record.Clusters:  "FROM (VALUES (2), (1)) AS t(cluster)",
	} {
		ducktest.Exec(t, db, "CREATE TABLE "+quote.Name(run.Table(suffix))+" AS "+rows)
		run.Tables = append(run.Tables, run.Table(suffix))
	}
	return Source{Run: run, RunRow: "SELECT 2 AS k"}
}

// exportRunRow exports a run whose catalog row is any query, and returns the path of that file.
func exportRunRow(t *testing.T, db *database.DB, query string, o Options) string {
	t.Helper()
	source := storedRun(t, db, "r")
	source.RunRow = query
	o.Out = t.TempDir()
	paths, _, err := Tables(t.Context(), db, source, o)
	if err != nil {
		t.Fatal(err)
	}
	return paths[len(paths)-1]
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func filesIn(t *testing.T, dir string) (names []string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

func TestTablesAreSortedAndStayInTheirFolder(t *testing.T) {
	db, out := ducktest.Open(t), t.TempDir()
	if _, _, err := Tables(t.Context(), db, storedRun(t, db, "../it's"), Options{Format: CSV, Out: out}); err != nil {
		t.Fatal(err)
	}
	want := map[string]string{
		"_._it's_labels.csv":    "id,cluster\nx,2\ny,1\n",
		"_._it's_centroids.csv": "cluster,rank\n1,1\n1,2\n2,1\n",
		"_._it's_clusters.csv":  "cluster\n1\n2\n",
		"_._it's_run.csv":       "k\n2\n",
	}
	got := map[string]string{}
	for _, name := range filesIn(t, out) {
		got[name] = readFile(t, filepath.Join(out, name))
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestLabelsOfAnEarlierRunDoNotPassForThisOnes(t *testing.T) {
	db, out := ducktest.Open(t), t.TempDir()
	source := storedRun(t, db, "r")
	options := Options{Format: Parquet, Out: out, Guard: atomicfile.Guard{Force: true}}
	if _, _, err := Tables(t.Context(), db, source, options); err != nil {
		t.Fatal(err)
	}
	source.Run.Tables = []string{"r_centroids", "r_clusters"}
	_, warnings, err := Tables(t.Context(), db, source, options)
	if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], "no labels") {
		t.Errorf("got the warnings %q and %v", warnings, err)
	}
	if got := filesIn(t, out); !slices.Equal(got, []string{"r_centroids.parquet", "r_clusters.parquet", "r_run.parquet"}) {
		t.Errorf("the files are %q", got)
	}
}

func TestSourceColumnsGiveWayToThoseOfTheLabels(t *testing.T) {
	db, out := ducktest.Open(t), t.TempDir()
	source := storedRun(t, db, "r")
	source.LabelledRows = `
		SELECT 7 AS id, [1, 2] AS ranking, 0.5::DOUBLE AS weight, 'north' AS "Cluster", 'mine' AS source_cluster, 40 AS age,
		       {cluster: 2, distance: 0, second_cluster: 1, margin: 2} AS ` + record.LabelColumn
	paths, _, err := Tables(t.Context(), db, source, Options{Format: CSV, Out: out})
	if err != nil {
		t.Fatal(err)
	}
	want := "id,cluster,distance,weight,second_cluster,margin,source_Cluster,source_cluster_1,age\n7,2,0,0.5,1,2,north,mine,40\n"
	if got := readFile(t, paths[0]); got != want {
		t.Errorf("got %q", got)
	}
}

// DuckDB's test_all_types has a column of each type, with its least value, its greatest, and NULL.
func TestEveryTypeBecomesOneThatBIToolsRead(t *testing.T) {
	db := ducktest.Open(t)
	file := quote.Literal(exportRunRow(t, db, "FROM test_all_types()", Options{Format: Parquet}))

	ducktest.Expect(t, db, "SELECT DISTINCT regexp_replace(column_type, '\\(.*', '') FROM (DESCRIBE FROM "+file+") ORDER BY 1",
		"BIGINT", "BOOLEAN", "DATE", "DECIMAL", "DOUBLE", "FLOAT", "INTEGER", "SMALLINT", "TIMESTAMP", "VARCHAR")
	ducktest.Expect(t, db, "SELECT utinyint, uint, ubigint, hugeint, int_array FROM "+file+" WHERE bool",
		"255,4294967295,18446744073709551615,170141183460469231731687303715884105727,[42,999,null,null,-42]")
}

func TestMomentsWithAZoneAreWrittenInUTC(t *testing.T) {
	path := exportRunRow(t, ducktest.Open(t), "SELECT TIMESTAMPTZ '2024-06-01 12:00:00+02' AS sent", Options{Format: CSV})
	if got := readFile(t, path); got != "sent\n2024-06-01 10:00:00\n" {
		t.Errorf("got %q", got)
	}
}

func TestCSVTextIsNeverAFormula(t *testing.T) {
	for text, want := range map[string]string{
		"=1+1":   "'=1+1",
		"  =A1":  "'  =A1",
		"+31 20": "'+31 20",
		"@home":  "'@home",
		"-1+1":   "'-1+1",
		"\tx":    "'\tx",
		"-5":     "-5",
		"-5.25":  "-5.25",
		"a=b":    "a=b",
	} {
		path := exportRunRow(t, ducktest.Open(t), `SELECT `+quote.Literal(text)+` AS "=note", -1 AS n`, Options{Format: CSV})
		got, err := csv.NewReader(strings.NewReader(readFile(t, path))).ReadAll()
		if err != nil || !reflect.DeepEqual(got, [][]string{{"'=note", "n"}, {want, "-1"}}) {
			t.Errorf("%q became %q, %v", text, got, err)
		}
	}
}

func TestDecimalCommaChangesOnlyNumbers(t *testing.T) {
	options := Options{Format: CSV, Excel: true, Delimiter: ";", DecimalComma: true}
	path := exportRunRow(t, ducktest.Open(t), "SELECT -0.5::DOUBLE AS a, 1.25 AS b, 'v1.2' AS c", options)
	if got := readFile(t, path); got != "\uFEFFa;b;c\r\n-0,5;1,25;v1.2\r\n" {
		t.Errorf("got %q", got)
	}
}

func TestJSONHasNullForWhatIsNoNumber(t *testing.T) {
	path := exportRunRow(t, ducktest.Open(t), "SELECT unnest(['nan', '-inf', '0.5']::DOUBLE[]) AS v", Options{Format: JSON})
	var got []struct{ V *float64 }
	if err := json.Unmarshal([]byte(readFile(t, path)), &got); err != nil {
		t.Fatal(err)
	}
	if len(got) != 3 || got[0].V != nil || got[1].V != nil || *got[2].V != 0.5 {
		t.Errorf("got %s", readFile(t, path))
	}
}

func TestRankingsGetAColumnForEachItem(t *testing.T) {
	db := ducktest.Open(t)
	for _, name := range []string{"r.csv", "r.tsv", "r.CSV.gz", "r.parquet", "r.json", "r.jsonl"} {
		path := filepath.Join(t.TempDir(), name)
		rows := "SELECT 1 AS id, [2, 1] AS ranking, 3 AS true_cluster"
		if err := Rankings(t.Context(), db, rows, []string{"it's", "b c"}, path); err != nil || !CanWriteRankings(path) {
			t.Fatal(name, err)
		}
		ducktest.Expect(t, db, `SELECT id, "it's", "b c", true_cluster FROM `+quote.Literal(path), "1,2,1,3")
	}
	if CanWriteRankings("r.xlsx") {
		t.Error("rankings cannot be written as a workbook")
	}
}

func TestWideIntegersAreBIGINTWhereAllFitAndOtherwiseText(t *testing.T) {
	db := ducktest.Open(t)
	file := quote.Literal(exportRunRow(t, db, `
		SELECT 9223372036854775807::UBIGINT AS fits, 9223372036854775808::UBIGINT AS beyond, 7::DECIMAL(20,0) AS decimal
		UNION ALL SELECT NULL, 1, NULL`, Options{Format: Parquet}))
	ducktest.Expect(t, db, "SELECT column_type FROM (DESCRIBE FROM "+file+")", "BIGINT", "VARCHAR", "BIGINT")
	ducktest.Expect(t, db, "FROM "+file+" WHERE fits > 0", "9223372036854775807,9223372036854775808,7")
}

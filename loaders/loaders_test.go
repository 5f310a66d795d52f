package loaders

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"krca/internal/duck/database"
	"krca/internal/duck/ducktest"
	"krca/internal/rankings"
)

func writeFile(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

const withTasksInOrder = `
	SELECT id, weight, list({items: items, choices: choices} ORDER BY task) AS tasks
	FROM d JOIN (SELECT id, task, list(item_position ORDER BY item_position) AS items, list(choice ORDER BY item_position) AS choices
	             FROM d_tasks GROUP BY ALL) USING (id)
	GROUP BY id, weight ORDER BY id`

// spelled is a dataset as text: the items, and each row with its ranking as an order.
func spelled(t testing.TB, db *database.DB, d *Dataset) string {
	t.Helper()
	query := d.Rows
	if d.Tasks != "" {
		query = "WITH d AS (" + d.Rows + "), d_tasks AS (" + d.Tasks + ") " + withTasksInOrder
	}
	rows, err := database.Select[struct {
		ID      string
		Ranking []int32
		Tasks   []rankings.Task
		Weight  float64
	}](t.Context(), db, "SELECT * REPLACE (id::VARCHAR AS id) FROM (SELECT COLUMNS('^(id|ranking|tasks|weight)$') FROM ("+query+"))")
	if err != nil {
		t.Fatal(err)
	}
	text := strings.Join(d.Items, ",")
	for _, row := range rows {
		if text += " | " + row.ID + ": " + Spell(row.Ranking, d.Items) + rankings.SpellTasks(row.Tasks, d.Items); row.Weight != 1 {
			text += fmt.Sprint(" ×", row.Weight)
		}
	}
	return text
}

type fileCase struct {
	name, content string
	options       Options
	want          string
}

// check reads each file. A want that starts with ! is part of the error.
func check(t *testing.T, cases []fileCase) {
	t.Helper()
	db := ducktest.Open(t)
	for _, c := range cases {
		d, err := Read(t.Context(), db, Source{Path: writeFile(t, c.name, c.content), Label: c.name}, c.options)
		if want, wantsError := strings.CutPrefix(c.want, "!"); wantsError || err != nil {
			if err == nil || !wantsError || !strings.Contains(err.Error(), want) {
				t.Errorf("%s:\n got %v\nwant %s", c.name, err, c.want)
			}
		} else if got := spelled(t, db, d); got != want {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, want)
		}
	}
}

// abc is what most cases hold. Its first row is a 3-cycle.
const abc = "a,b,c | 1: c > a > b | 2: a > b > c | 3: b > a > c"

func TestRefusedRowsAndOtherColumnsAreKept(t *testing.T) {
	db := ducktest.Open(t)
	path := writeFile(t, "t.csv", "id,a,b,age,zip,when,Weight,kind\n1,1,2,30,01234,2024-02-29,1.5,x\n2,7,2,NA,55555,2024-03-01,2,y\n3,2,1,NA,7,,3,z\n3,1,2,9,1,,4,w\n4,1\n")
	d, err := Read(t.Context(), db, Source{Path: path}, Options{Ranks: "a,b", Invalid: "skip"})
	if err != nil {
		t.Fatal(err)
	}
	if want := (Counts{Complete: 2, Refused: 3, Kept: 2}); d.Counts != want || len(d.Warnings) != 1 {
		t.Errorf("got %+v and the warnings %q", d.Counts, d.Warnings)
	}
	for query, want := range map[string]string{
		"SELECT string_agg(column_name || ' ' || column_type, ', ') FROM (DESCRIBE " + d.Rows + ")":  "id BIGINT, ranking INTEGER[], weight DOUBLE, age BIGINT, zip VARCHAR, when DATE, Weight_2 DOUBLE, kind VARCHAR",
		"SELECT string_agg(zip || kind, ' ') FROM (" + d.Rows + ")":                                  "01234x 7z",
		`SELECT string_agg(concat_ws('/', "row", id, cells, reason), '; ') FROM (` + d.Rejects + ")": `2/2/7, 2/column "a": rank 7 is outside 1..2; 4/3/[1, 2]/column "id": the id "3" is also that of row 3; 5/4/1, /it has 2 cells, and the header 8`,
	} {
		if got, err := database.Value[string](t.Context(), db, query); got != want {
			t.Errorf("got %s, %v\nwant %s", got, err, want)
		}
	}
}

func TestRowsKeepTheirNumbersInAParallelScan(t *testing.T) {
	db, dir := ducktest.Open(t), t.TempDir()
	const rows = "SELECT range + 1 AS n, 1 + range % 2 AS a, 2 - range % 2 AS b, repeat('x', 20) AS padding FROM range(700000)"
	for _, name := range []string{"t.csv", "t.parquet"} {
		path := filepath.Join(dir, name)
		if err := db.Exec(t.Context(), "COPY ("+rows+") TO '"+path+"'"); err != nil {
			t.Fatal(err)
		}
		d, err := Read(t.Context(), db, Source{Path: path}, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if right, err := database.Value[int](t.Context(), db, "SELECT count(*) FROM ("+d.Rows+") WHERE id = n AND ranking[1] = 2 - n % 2"); right != 700000 {
			t.Errorf("%s: %d rows are right; %v", name, right, err)
		}
	}
}

// value reads a file, and returns the one value of a query over its rows, which it calls dataset.
func value(t *testing.T, c fileCase, query string) string {
	t.Helper()
	db := ducktest.Open(t)
	d, err := Read(t.Context(), db, Source{Path: writeFile(t, c.name, c.content), Label: c.name}, c.options)
	if err != nil {
		t.Fatal(err)
	}
	got, err := database.Value[string](t.Context(), db, "WITH dataset AS ("+d.Rows+") "+query)
	if err != nil {
		t.Fatal(err)
	}
	return got
}

func TestOtherColumnsGetATypeOnlyIfNothingIsLost(t *testing.T) {
	for cells, want := range map[string]string{
		"1|-20":                       "BIGINT 1|-20",
		"1|007":                       "VARCHAR 1|007",
		"1|+44":                       "VARCHAR 1|+44",
		" 1 |NA":                      "BIGINT 1",
		"1|2.5":                       "DOUBLE 1.0|2.5",
		"1e+05|NaN":                   "DOUBLE 100000.0",
		"1E5|2E3":                     "VARCHAR 1E5|2E3",
		"9223372036854775807|1":       "BIGINT 9223372036854775807|1",
		"9223372036854775808|1":       "VARCHAR 9223372036854775808|1",
		"TRUE|false":                  "BOOLEAN true|false",
		"yes|no":                      "VARCHAR yes|no",
		"2024-02-29|2023-12-31":       "DATE 2024-02-29|2023-12-31",
		"2023-02-29|2023-12-31":       "VARCHAR 2023-02-29|2023-12-31",
		"2024-02-29 10:30|2024-03-01": "TIMESTAMP 2024-02-29 10:30:00|2024-03-01 00:00:00",
		"2024-02-29T10:30:05.25|2024-03-01T23:59": "TIMESTAMP 2024-02-29 10:30:05.25|2024-03-01 23:59:00",
		"2024-02-29T10:30:05+02:00|2024-03-01":    "VARCHAR 2024-02-29T10:30:05+02:00|2024-03-01",
		"NA|NA":                                   "VARCHAR NA|NA",
	} {
		first, second, _ := strings.Cut(cells, "|")
		file := fileCase{name: "t.csv", content: "a,b,x\n1,2," + first + "\n2,1," + second, options: Options{Ranks: "a,b"}}
		got := value(t, file, "SELECT any_value(typeof(x)) || ' ' || string_agg(x::VARCHAR, '|' ORDER BY id) FROM dataset")
		if got != want {
			t.Errorf("%s: got %s, want %s", cells, got, want)
		}
	}
}

func TestAFooterDoesNotTurnIDsIntoText(t *testing.T) {
	rows := "id,a,b,age\n1,1,2,30\n2,2,1,41\n"
	for name, c := range map[string]fileCase{
		"a full line":   {content: rows + "Exported by our survey tool,,,\n", options: Options{}},
		"a short line":  {content: rows + "Exported by our survey tool\n", options: Options{Invalid: "skip"}},
		"a skipped sum": {content: rows + "Total,3,3,about 70\n", options: Options{Ranks: "a,b", SkipRows: []string{"Total"}}},
	} {
		c.name = "footer.csv"
		if got := value(t, c, "SELECT string_agg(typeof(id) || typeof(age), ' ') FROM dataset"); got != "BIGINTBIGINT BIGINTBIGINT" {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

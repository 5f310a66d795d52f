package store

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"krca/algo"
	"krca/internal/duck/database"
	"krca/internal/duck/ducktest"
	"krca/internal/record"
	"krca/internal/testenv"
	"krca/internal/text/sqlfile"
)

// A fixture is a Store in a test.
type fixture struct {
	*testing.T
	*Store
}

func open(t *testing.T, path string) fixture {
	t.Helper()
	s, err := Open(t.Context(), Config{Path: path}, Write)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = s.DB.Close() })
	return fixture{t, s}
}

func (f fixture) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func (f fixture) exec(sql string) {
	f.Helper()
	ducktest.Exec(f, f.DB, sql)
}

func (f fixture) expect(query string, want ...string) {
	f.Helper()
	ducktest.Expect(f, f.DB, query, want...)
}

func (f fixture) wantError(err error, text string) {
	f.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		f.Errorf("got %v, want an error with %q", err, text)
	}
}

func votes() *Dataset {
	return &Dataset{
		Name:   "votes",
		Source: "votes.csv",
		Reading: record.Reading{
			Shape: record.Long, Columns: []string{"id", `it's "item"`, "rank"}, Direction: record.HighFirst,
			Missing: record.MissingLast, WeightColumn: "w", WeightKind: algo.SamplingWeights,
		},
		Description: "in words",
		Items:       []string{"a", "b", "c"},
		SetAside:    record.SetAside{Blank: 1, Refused: 2, Dropped: 3},
		Rows:        "FROM (VALUES (1, [2, 3, 1], 2.0), (2, [1, 2, 3], 0.1), (3, [1, NULL, NULL], 1.0)) AS t(id, ranking, weight)",
	}
}

// runOf fits a dataset in SQL, with every option that adds to a model.
func (f fixture) runOf(d *Dataset, name string) *record.Run {
	f.Helper()
	run := &record.Run{
		Provenance: record.Provenance{Name: name, Source: d.Source, Options: "{}", Version: "0", Dataset: new(d.Table()), SetAside: d.SetAside},
		Reading:    d.Reading,
		Items:      d.Items,
	}
	f.must(database.Into(f.Context(), f.DB, run, `
		SELECT unnest(krca_fit(ranking, '2..2', weight := weight, bootstrap := 3, init := [[2, 3, 1]])), `+d.Digest()+` AS dataset_digest
		FROM (`+d.Rows+`)`))
	run.Sweep = []record.SweepLine{{K: 2, Objective: new(0.5), Silhouette: new(0.1 + 0.2), Recommended: true}}
	run.Reason = new("a reason")
	return run
}

func (f fixture) putDataset(d *Dataset) {
	f.Helper()
	f.must(f.Save(f.Context(), func(tx *Tx) error {
		_, err := tx.PutDataset(f.Context(), d)
		return err
	}))
}

func (f fixture) putRun(d *Dataset, name string) *record.Run {
	f.Helper()
	run := f.runOf(d, name)
	f.must(f.Save(f.Context(), func(tx *Tx) (err error) {
		run.Tables, err = tx.PutRun(f.Context(), run, Label(&run.Model, d, false), time.Now())
		return err
	}))
	return run
}

func TestADatasetComesBackAsItWent(t *testing.T) {
	f := open(t, InMemory)
	for _, reading := range []record.Reading{votes().Reading, {Shape: record.Order}} {
		want := votes()
		want.Reading = reading
		f.putDataset(want)
		got, err := f.Dataset(t.Context(), "VOTES")
		want.Rows = `FROM "votes"`
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, %v\nwant %+v", got, err, want)
		}
	}
	f.expect("SELECT n, m, shape, source_columns, rank_direction, weight_kind FROM krca_datasets", "3,3,order,NULL,NULL,NULL")
}

func TestARunComesBackAsItWent(t *testing.T) {
	f := open(t, InMemory)
	f.putDataset(votes())
	want := f.putRun(votes(), "it's a.run")
	got, err := f.Store.Run(t.Context(), "IT'S a.run")
	f.must(err)
	want.Warnings, want.ClusterNames = nil, make([]*string, 2)
	want.Seconds, want.CreatedAt = got.Seconds, got.CreatedAt
	if !reflect.DeepEqual(got, want) || got.Continues == nil || got.Stability == nil {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
	f.expect(`SELECT id, cluster, distance FROM "it's a.run_labels"`, "1,1,0.0", "2,2,0.0", "3,2,0.5")

	// Nothing is handed over behind the caller's back.
	f.expect("SELECT table_name FROM duckdb_tables() WHERE temporary UNION ALL SELECT name FROM duckdb_variables()")
}

func TestAFailedSaveLeavesNothing(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new.duckdb")
	f, failure := open(t, path), errors.New("on purpose")
	err := f.Save(t.Context(), func(tx *Tx) error {
		_, err := tx.PutDataset(t.Context(), votes())
		return errors.Join(err, failure)
	})
	if !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
	f.expect("SELECT table_name FROM duckdb_tables()")
	f.expect(f.Listing())
	f.must(f.Close())
	if _, err := os.Stat(path); err == nil {
		t.Error("an empty file is left")
	}
}

func TestOnlyKrcasOwnTablesAreReplacedOrDropped(t *testing.T) {
	f := open(t, InMemory)
	f.putDataset(votes())
	f.putRun(votes(), "votes")
	f.exec("CREATE OR REPLACE TABLE votes_labels AS SELECT 42 AS mine; CREATE VIEW V_CLUSTERS AS SELECT 1; CREATE TABLE É AS SELECT 1")
	f.wantError(f.CheckRun(t.Context(), "votes"), `"votes_labels" that krca did not create`)
	f.wantError(f.CheckRun(t.Context(), "v"), `"V_CLUSTERS" that krca did not create`)
	f.wantError(f.CheckResult(t.Context(), "votes"), "for another purpose")
	f.must(f.CheckResult(t.Context(), "é")) // only A to Z ignore case

	f.must(f.Save(t.Context(), func(tx *Tx) error {
		dropped, err := tx.Drop(t.Context(), "votes")
		if want := []string{"votes_centroids", "votes_clusters", "votes_sweep", "votes"}; !slices.Equal(dropped, want) {
			t.Errorf("dropped %q", dropped)
		}
		return err
	}))
	f.expect("FROM votes_labels", "42")
	f.expect("SELECT name FROM krca_runs UNION ALL SELECT name FROM krca_datasets UNION ALL SELECT item FROM krca_items")
}

func TestASnapshotLastsAsLongAsItsRun(t *testing.T) {
	f := open(t, InMemory)
	snapshot := votes()
	snapshot.Name, snapshot.Snapshot = "r", true
	f.putDataset(snapshot)
	f.putRun(snapshot, "r")
	f.putRun(snapshot, "r")
	f.expect("SELECT name FROM krca_datasets", "r_rankings")
	f.putDataset(votes())
	f.putRun(votes(), "r")
	f.expect("SELECT name FROM krca_datasets", "votes")
	f.expect("SELECT count(*) FROM duckdb_tables() WHERE table_name = 'r_rankings'", "0")
}

func TestEditedRunsAreRefusedAndAddedColumnsAreNot(t *testing.T) {
	for edit, want := range map[string]string{
		"DROP TABLE r_centroids":                                  "were dropped or replaced",
		"DELETE FROM r_clusters WHERE cluster = 2":                "were changed or deleted",
		"DELETE FROM r_centroids":                                 "were changed or deleted",
		"DELETE FROM r_centroids WHERE item = 'c'":                "were changed or deleted",
		"UPDATE r_centroids SET rank = 1":                         "were changed or deleted",
		"ALTER TABLE r_clusters DROP COLUMN size":                 "cannot be read",
		"UPDATE krca_runs SET model = 'later'":                    "upgrade krca",
		"ALTER TABLE r_clusters ADD COLUMN names TEXT":            "",
		"UPDATE r_centroids SET rank_low = NULL WHERE item = 'a'": "",
	} {
		f := open(t, InMemory)
		f.putRun(votes(), "r")
		f.exec(edit)
		if _, err := f.Store.Run(t.Context(), "r"); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("after %s: got %v, want %q", edit, err, want)
		}
	}
}

func TestOutdatedRunsAreThoseOfOtherRows(t *testing.T) {
	f := open(t, InMemory)
	f.putDataset(votes())
	f.putRun(votes(), "with_digest")
	f.putRun(votes(), "without")
	f.putRun(votes(), "of_another_duckdb")
	f.exec(`UPDATE krca_runs SET dataset_digest = NULL WHERE name = 'without';
		UPDATE krca_runs SET dataset_digest = 'v0.1:7' WHERE name = 'of_another_duckdb'`)
	all := []string{"of_another_duckdb", "with_digest", "without"}
	for change, want := range map[string][]string{
		"FROM (%s) ORDER BY id DESC":                          nil,
		"SELECT * REPLACE (id::VARCHAR AS id) FROM (%s)":      nil,
		"SELECT *, 'new' AS note FROM (%s)":                   nil,
		"SELECT * REPLACE (4 - id AS id) FROM (%s)":           all,
		"SELECT * REPLACE (weight + 1 AS weight) FROM (%s)":   all,
		"SELECT * REPLACE ([3, 2, 1] AS ranking) FROM (%s)":   all,
		"FROM (%s) UNION ALL SELECT 4, [1, 2, 3], 0 AS extra": all,
	} {
		d := votes()
		d.Rows = strings.Replace(change, "%s", d.Rows, 1)
		f.putDataset(d)
		if got, err := f.OutdatedRuns(t.Context(), "votes", nil); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %q, %v", change, got, err)
		}
	}
	renamed := votes()
	renamed.Items = []string{"x", "y", "z"}
	f.putDataset(renamed)
	if got, err := f.OutdatedRuns(t.Context(), "votes", []string{"without"}); err != nil || !slices.Equal(got, all[:2]) {
		t.Errorf("with other items: got %q, %v", got, err)
	}
}

func TestASourceColumnMayHaveTheNameOfTheLabel(t *testing.T) {
	model := &record.Model{Centroids: [][]int32{{1, 2}, {2, 1}}}
	rows := "SELECT 7 AS id, [2, 1] AS ranking, 1 AS weight, 'mine' AS " + record.LabelColumn
	open(t, InMemory).expect(Label(model, &Dataset{Rows: rows}, false).Labels, "7,2,0.0,1.0,1,2.0,NULL")
}

// format1 returns the path of a copy of the database that the first release wrote.
func format1(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "krca.duckdb")
	testenv.Gunzip(t, filepath.Join(testenv.Root(), "e2e/testdata/release1/krca.duckdb.gz"), path)
	return path
}

const catalogColumns = `
	SELECT table_name, column_name, data_type, is_nullable FROM duckdb_columns()
	WHERE starts_with(table_name, 'krca_') ORDER BY table_name, column_index`

func TestFormat1HasTheSameReadingsBeforeAndAfterItsMigration(t *testing.T) {
	f := open(t, format1(t))
	check := func() {
		t.Helper()
		for name, want := range map[string]record.Reading{
			"city_survey":  {Shape: record.Ranks, Direction: record.LowFirst},
			"high":         {Shape: record.Ranks, Direction: record.HighFirst},
			"long_high":    {Shape: record.Long, Direction: record.HighFirst},
			"scored":       {Shape: record.Scores, Direction: record.HighFirst},
			"orders":       {Shape: record.Order},
			"poll":         {Shape: record.Order, WeightKind: algo.CountWeights},
			"movielens_l1": {Shape: record.Ranks, Direction: record.LowFirst},
		} {
			want.Missing = record.MissingLast
			d, err := f.Dataset(t.Context(), name)
			f.must(err)
			run, err := f.Store.Run(t.Context(), name)
			f.must(err)
			if !reflect.DeepEqual(d.Reading, want) || !reflect.DeepEqual(run.Reading, want) || run.Kind != record.RankingModel {
				t.Errorf("%s: got %+v and %+v, want %+v", name, d.Reading, run.Reading, want)
			}
		}
		ofQuery, err := f.Store.Run(t.Context(), "first_hundred")
		if err != nil || ofQuery.Reading.Direction != "" {
			t.Errorf("the direction of a query's run is not known; got %+v, %v", ofQuery, err)
		}
	}
	check()
	run, err := f.Store.Run(t.Context(), "high")
	f.must(err)
	columnsBefore, err := f.DB.Describe(t.Context(), f.RunRowQuery(run))
	f.must(err)

	f.wantError(f.Save(t.Context(), func(*Tx) error { return errors.New("on purpose") }), "on purpose")
	f.expect("FROM krca_meta", "1")
	check()

	f.must(f.Save(t.Context(), func(*Tx) error { return nil }))
	f.expect("FROM krca_meta", "4")
	check()
	if columns, err := f.DB.Describe(t.Context(), f.RunRowQuery(run)); err != nil || !slices.Equal(columns, columnsBefore) {
		t.Errorf("a run's row had the columns %v, and has %v; %v", columnsBefore, columns, err)
	}

	fresh := open(t, InMemory)
	fresh.putDataset(votes())
	want, err := database.Column[string](t.Context(), fresh.DB, "SELECT concat_ws(',', *COLUMNS(*)) FROM ("+catalogColumns+")")
	f.must(err)
	f.expect(catalogColumns, want...)
	f.expect("SELECT count(*) FROM duckdb_tables() WHERE comment = 'krca catalog: ' || table_name", "5")
}

func TestAMigrationKeepsTheUsersChangesOrNothingHappens(t *testing.T) {
	f := open(t, format1(t))
	f.exec("ALTER TABLE krca_runs ADD COLUMN note TEXT DEFAULT 'mine'; CREATE INDEX by_name ON krca_runs (name)")
	f.putRun(votes(), "new")
	f.expect("SELECT DISTINCT note FROM krca_runs", "mine")
	f.expect("SELECT index_name FROM duckdb_indexes()", "by_name")

	f = open(t, format1(t))
	f.exec("ALTER TABLE krca_runs ADD COLUMN shape TEXT DEFAULT 'mine'")
	f.wantError(f.Save(t.Context(), func(*Tx) error { return nil }), "cannot upgrade")
	f.expect("SELECT DISTINCT shape, format_version FROM krca_runs, krca_meta", "mine,1")
}

func TestFormat2IsReadAndMigrated(t *testing.T) {
	path := format1(t)
	f := open(t, path)
	f.exec(sqlfile.Text(queries, "format1_migrate_columns.sql") + sqlfile.Text(queries, "format1_migrate_values.sql"))
	f.must(f.Close())

	f = open(t, path)
	before, err := f.Store.Run(t.Context(), "high")
	f.must(err)
	f.expect("SELECT format_version, bic FROM krca_meta, ("+f.RunRowQuery(before)+")", "2,NULL")
	f.putRun(votes(), "new")
	if after, err := f.Store.Run(t.Context(), "high"); err != nil || !reflect.DeepEqual(after, before) {
		t.Errorf("got %+v, %v\nwant %+v", after, err, before)
	}
	f.expect("FROM krca_meta", "4")
}

// An older release kept nothing by which to tell an edited table from one as it wrote it.
func TestADatasetOfFormat3IsSetAsideUnlessItIsUpToDate(t *testing.T) {
	path := filepath.Join(t.TempDir(), "old.duckdb")
	f := open(t, path)
	other := votes()
	other.Name = "other"
	f.putDataset(votes())
	f.putDataset(other)
	f.putRun(votes(), "r")
	f.exec(`DROP TABLE krca_tables; UPDATE krca_meta SET format_version = 3;
		ALTER TABLE votes ADD COLUMN note TEXT; UPDATE votes SET note = 'mine'; UPDATE other SET weight = 7 WHERE id = 1;
		ALTER TABLE r_labels ADD COLUMN seen BOOLEAN; UPDATE r_labels SET seen = true`)
	f.must(f.Close())

	f = open(t, path)
	for range 2 {
		f.putDataset(votes())
		f.putDataset(other)
		f.putRun(votes(), "r")
		f.expect("SELECT table_name FROM duckdb_tables() WHERE contains(table_name, 'edited')", "other_edited")
		f.expect("SELECT DISTINCT note, seen FROM votes, r_labels", "mine,true")
		f.expect("SELECT (SELECT max(weight) FROM other), (SELECT max(weight) FROM other_edited)", "2.0,7.0")
	}
}

func TestNames(t *testing.T) {
	for path, want := range map[string]string{
		"data/My Survey (2).csv.gz": "my_survey_2", "2024.xlsx": "data_2024", "krca_x.csv": "data_krca_x", "...": "data", "Äpfel.tsv": "äpfel",
	} {
		if got := NameFor(path); got != want || CheckName(got) != nil {
			t.Errorf("%s: got %s", path, got)
		}
	}
	for _, name := range []string{"", " ", `a"b`, "a\nb", "\xff", "KRCA_runs", "__krca", strings.Repeat("x", 121)} {
		if CheckName(name) == nil {
			t.Errorf("%q was taken for a name", name)
		}
	}
}

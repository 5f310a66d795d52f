package e2e

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"krca/internal/testenv"
)

// The tests of this file hold the program to what testdata/release1 has recorded.

const release1 = "e2e/testdata/release1/"

func releasedLines(t *testing.T, name string) []string {
	return strings.Split(strings.TrimSpace(readPage(t, release1+name)), "\n")
}

// newReleaseFolder has the files that the recorded calls read.
func newReleaseFolder(t *testing.T) *folder {
	f := newFolder(t)
	if err := os.CopyFS(f.dir, os.DirFS("testdata/release1/inputs")); err != nil {
		t.Fatal(err)
	}
	return f
}

// unpack writes the contents of a gzip file into the folder.
func (f *folder) unpack(source, name string) {
	f.Helper()
	testenv.Gunzip(f, source, f.path(name))
}

func TestReleasedFlagsExist(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	// The tests of ClickHouse use these, since they need a server.
	needServer := []string{"--clickhouse", "--labels-to", "--fetch-labels", "--max-fetch", "--timeout"}
	calls := strings.Fields(readPage(t, release1+"calls.txt"))
	help := map[string]string{}
	for _, line := range releasedLines(t, "flags.txt") {
		command, flag, _ := strings.Cut(line, " ")
		if help[command] == "" {
			help[command] = f.krca("help", command)
		}
		spellings := regexp.MustCompile(`^(-., )?(--[a-z-]+)`).FindStringSubmatch(flag)
		if !regexp.MustCompile(`(?m)^ +(-., )?` + spellings[0] + `[ \[]`).MatchString(help[command]) {
			t.Errorf("krca %s has lost %s", command, flag)
		}
		if name := spellings[2]; !slices.Contains(calls, name) && !slices.Contains(needServer, name) {
			t.Errorf("no recorded call uses %s", name)
		}
	}
}

func TestReleasedFunctionsKeepTheirParametersInOrder(t *testing.T) {
	t.Parallel()
	signatures := strings.Split(newFolder(t).sql(`
		SELECT array_to_string([function_name] || parameters, ' ') FROM duckdb_functions()
		WHERE function_name SIMILAR TO '(krca|rank)_.*'`), "\n")
	calls := readPage(t, release1+"calls.txt")
	for _, released := range releasedLines(t, "functions.txt") {
		extends := func(signature string) bool { return strings.HasPrefix(signature+" ", released+" ") }
		if !slices.ContainsFunc(signatures, extends) {
			t.Errorf("no function starts as %s", released)
		}
		if name := strings.Fields(released)[0]; !strings.Contains(calls, name+"(") {
			t.Errorf("no recorded call uses %s", name)
		}
	}
}

// A call may print more lines than it did, and more columns at the end of a line.
func TestReleasedCallsPrintWhatTheyDid(t *testing.T) {
	t.Parallel()
	f := newReleaseFolder(t)
	for _, call := range strings.Split("\n"+readPage(t, release1+"calls.txt"), "\n$ ")[1:] {
		command, recorded, _ := strings.Cut(strings.TrimSpace(call), "\n")
		printed := f.must(f.command("sh", "-c", command))
		rest := strings.Split(printed, "\n")
		for want := range strings.SplitSeq(recorded, "\n") {
			at := slices.IndexFunc(rest, func(line string) bool {
				return line == want || strings.HasPrefix(line, want+",") || strings.HasPrefix(line, want+";")
			})
			if at < 0 {
				t.Errorf("%s\nno longer prints %s, but\n%s", command, want, printed)
				break
			}
			rest = rest[at+1:]
		}
	}
}

const attachReleased = "ATTACH 'released.duckdb' AS released (READ_ONLY);\n"

// lostColumns lists the released columns that are not at their place with their type.
// The type of a model may gain fields.
const lostColumns = attachReleased + `
	SELECT table_name, column_name, column_index, data_type FROM duckdb_columns()
	WHERE database_name = 'released' AND NOT (table_name = 'my_models' AND column_name = 'model')
	EXCEPT
	SELECT table_name, column_name, column_index, data_type FROM duckdb_columns() WHERE database_name = 'krca'`

func TestNewTablesHaveTheReleasedColumns(t *testing.T) {
	t.Parallel()
	f := newReleaseFolder(t)
	f.unpack("testdata/release1/krca.duckdb.gz", "released.duckdb")
	f.must(f.command("sh", "-c", readPage(t, release1+"database.sh")))
	f.expect(lostColumns, "")
	// The lines of a sweep may gain fields too.
	for _, fields := range []string{"* EXCLUDE (sweep) FROM (SELECT unnest(model) FROM %smy_models)", "unnest(model.sweep[1]) FROM %smy_models"} {
		described := "SELECT column_name, column_type FROM (DESCRIBE SELECT " + fields + ")"
		f.expect(attachReleased+fmt.Sprintf(described+" EXCEPT "+described, "released.", ""), "")
	}
}

// expectReleasedRows checks that every row of every released table is still there.
func (f *folder) expectReleasedRows() {
	f.Helper()
	f.expect(lostColumns, "")
	checks := f.krca("sql", "--format", "json", attachReleased+`
		SELECT format('SELECT {1} AS lost FROM (FROM released.{0} EXCEPT ALL SELECT {2} FROM krca.{0})',
		              table_name, '''' || table_name || '''', string_agg('"' || column_name || '"', ', ' ORDER BY column_index)) AS query
		FROM duckdb_columns() WHERE database_name = 'released' AND table_name <> 'krca_meta' GROUP BY table_name`)
	var queries []string
	for _, check := range decode[[]struct{ Query string }](f.T, checks) {
		queries = append(queries, check.Query)
	}
	if len(queries) < 50 {
		f.Fatalf("the released database has only %d tables", len(queries))
	}
	f.expect(attachReleased+strings.Join(queries, " UNION "), "")
}

// useReleasedRuns reads the released database in every way that writes nothing to it.
func (f *folder) useReleasedRuns() {
	f.Helper()
	shown := f.krca("show", "city_survey")
	for _, want := range []string{"Transit first", "Objective 5,236 (optimal)", "kept", "rank (95% interval)"} {
		if !strings.Contains(shown, want) {
			f.Errorf("show lacks %q:\n%s", want, shown)
		}
	}
	for run := range strings.SplitSeq(f.sql("SELECT name FROM krca_runs"), "\n") {
		f.krca("report", run, "--force")
		f.krca("export", run, "--out", "out", "--with-source", "--force")
	}
	if list := f.krca("list", "--format", "csv"); !strings.Contains(list, "\nhigh,run,5,3,2,5.5,votes.csv,") {
		f.Error(list)
	}
	f.write("predicted.csv", f.krca("predict", "city_survey", "examples/city_survey_wave2.csv", "--format", "csv"))
	f.expect("SELECT count(*) FROM (SELECT * EXCLUDE (probability) FROM 'predicted.csv' INTERSECT FROM predicted_labels)", "600")
	f.fails("--rank-direction high", "predict", "high", "votes.csv", "--ranks", "a,b,c")
	f.fails("--rank-direction high", "predict", "long_high", "long.csv", "--long", "id,item,rank")

	// The models that a user stored predict, and turn into rows, as they did.
	f.expect(`
		SELECT count(*) FROM city_survey JOIN my_models USING (district) JOIN my_labels USING (id)
		WHERE krca_assign(model, ranking) = label AND krca_predict(model, ranking) = label.cluster`, "600")
	f.expect("SELECT sum(size) FROM my_models, krca_clusters(model)", "600")
	f.expect("SELECT count(DISTINCT item) FROM my_models, krca_centroids(model)", "6")
}

func TestFormat1OpensWholeAndStaysAsItIsWhenOnlyRead(t *testing.T) {
	t.Parallel()
	f := newReleaseFolder(t)
	f.unpack("testdata/release1/krca.duckdb.gz", "krca.duckdb")
	before := f.read("krca.duckdb")
	f.useReleasedRuns()
	if f.read("krca.duckdb") != before {
		t.Error("reading changed the file")
	}
}

func TestFormat1StaysWholeWhenWrittenTo(t *testing.T) {
	t.Parallel()
	f := newReleaseFolder(t)
	f.unpack("testdata/release1/krca.duckdb.gz", "krca.duckdb")
	f.unpack("testdata/release1/krca.duckdb.gz", "released.duckdb")
	f.krca("cluster", "city_survey", "--init", "city_survey", "--name", "again")
	f.expect("SELECT count(*) FROM (FROM city_survey_labels INTERSECT SELECT * EXCLUDE (probability) FROM again_labels)", "600")
	f.expectReleasedRows()
	f.useReleasedRuns()

	// A table of released models takes a new one.
	f.sql("INSERT INTO my_models SELECT 'all', krca_fit(ranking, 3) FROM city_survey")
	f.expect("SELECT model.objective FROM my_models WHERE district = 'all'", "5236.0")
	f.krca("drop", "first_hundred")
	f.expect("SELECT count(*) FROM duckdb_tables() WHERE starts_with(table_name, 'first_hundred')", "0")
}

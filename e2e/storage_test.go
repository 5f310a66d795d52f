package e2e

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"krca/internal/testenv"
)

// oldestStorage is the number in the header of a file that every DuckDB since 1.0 opens.
const oldestStorage = 64

func (f *folder) storageVersion(database string) uint64 {
	f.Helper()
	return binary.LittleEndian.Uint64([]byte(f.read(database)[12:20]))
}

// writeEveryKindOfTable leaves in krca.duckdb each table that krca makes, and columns of the types that
// DuckDB 2.0 reads from Parquet and 1.x lacks.
func (f *folder) writeEveryKindOfTable() {
	f.Helper()
	f.krca("sql", "--db", ":memory:", `COPY (
		SELECT *, '2024-02-29 12:00:00.123456789+00'::TIMESTAMPTZ_NS AS sent, [sent] AS edited, {tags: [sent]}::VARIANT AS extra
		FROM (VALUES ([2, 3, 1]), ([1, 2, 3]), ([1, 2, 9])) AS t(ranking)) TO 'new_types.parquet'`)
	f.krca("cluster", "new_types.parquet", "-k", "2", "--invalid", "skip")
	f.krca("cluster", "--query", "SELECT id, ranking, (id, 'a') AS pair, NULL AS nothing FROM new_types", "-k", "1")
	f.write("pairs.csv", "id,winner,loser\n1,a,b\n1,b,c\n2,c,a\n2,b,a\n")
	f.krca("cluster", "pairs.csv", "--pairs", "id,winner,loser", "-k", "2")
	f.krca("cluster", "examples/city_survey.csv", "-k", "2..4", "--bootstrap", "5")
	f.krca("profile", "city_survey")
	f.krca("predict", "city_survey", "examples/city_survey.csv", "--name", "again")
}

func TestNewFilesHaveTheOldestStorageVersionAndOnlyItsTypes(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	f.writeEveryKindOfTable()
	f.expect("SELECT DISTINCT typeof(sent), typeof(edited), typeof(extra), epoch_us(sent) FROM new_types",
		"TIMESTAMP WITH TIME ZONE,TIMESTAMP WITH TIME ZONE[],VARCHAR,1709208000123457")
	f.krca("generate", "uniform", "-n", "5", "-m", "3", "--db", "50%.duckdb") // such a name is attached
	f.krca("sql", "--db", "by_sql.duckdb", "CREATE TABLE t AS SELECT 1")
	for _, database := range []string{"krca.duckdb", "50%.duckdb", "by_sql.duckdb"} {
		if got := f.storageVersion(database); got != oldestStorage {
			t.Errorf("%s has the storage version %d", database, got)
		}
	}
}

func TestAUsersFileKeepsItsStorageVersion(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	seen := map[uint64]bool{}
	for _, version := range []string{"v1.0.0", "v1.2.0", "v1.4.0", "v1.5.0", "v2.0.0"} {
		database := version + ".duckdb"
		f.krca("sql", "--db", ":memory:", fmt.Sprintf(
			"ATTACH '%s' AS mine (STORAGE_VERSION '%s'); CREATE TABLE mine.s AS SELECT [1, 2, 3] AS ranking", database, version))
		before := f.storageVersion(database)
		seen[before] = true
		f.krca("cluster", "s", "-k", "1", "--db", database)
		if after := f.storageVersion(database); after != before {
			t.Errorf("%s went from storage version %d to %d", database, before, after)
		}
	}
	if len(seen) != 5 {
		t.Errorf("the files had only the versions %v", seen)
	}
}

func TestAFileThatDuckDB2MadeOpens(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	packed := filepath.Join(testenv.Root(), "..", "shared", "cases", "made-by-duckdb-2.duckdb.gz")
	_, err := os.Stat(packed)
	testenv.Need(t, err == nil, packed)
	testenv.Gunzip(t, packed, f.path("krca.duckdb"))
	before := f.storageVersion("krca.duckdb")
	f.krca("cluster", "s", "-k", "2")
	f.expect("SELECT count(*) = (SELECT count(*) FROM s), count(DISTINCT cluster) FROM s_labels", "true,2")
	if after := f.storageVersion("krca.duckdb"); after != before {
		t.Errorf("the storage version went from %d to %d", before, after)
	}
}

func TestUsersSQLMeansWhatItDidInDuckDB1(t *testing.T) {
	t.Parallel()
	newFolder(t).expect("SELECT 'northeast' ~ 'north', list_transform([1], x -> x + 1)[1], 1 // 0 IS NULL", "false,2,true")
}

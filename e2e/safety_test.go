package e2e

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"krca/internal/testenv"
	"krca/krcadb"
)

// fingerprint is the contents of a dataset and its run.
const fingerprint = `SELECT (SELECT sum(hash(t)) FROM x AS t), (SELECT sum(hash(t)) FROM x_labels AS t), (SELECT sum(hash(t)) FROM x_centroids AS t),
	(SELECT sum(hash(t)) FROM x_clusters AS t), (SELECT list(item ORDER BY position) FROM krca_items), (SELECT list((k, n, objective)) FROM krca_runs)`

func TestASignalAtAnyMomentLeavesTheOldRunOrTheNew(t *testing.T) {
	f := newFolder(t)
	f.krca("generate", "uniform", "-n", "300000", "-m", "6", "--out", "big.csv")
	replace := []string{"cluster", "big.csv", "-k", "4", "--name", "x", "--algorithm", "paper"}
	started := time.Now()
	f.krca(replace...)
	whole, after := time.Since(started), f.sql(fingerprint)
	stopped := 0
	for step := range 16 {
		f.krca("cluster", "examples/city_survey.csv", "-k", "2", "--name", "x", "--algorithm", "paper")
		before, cmd := f.sql(fingerprint), f.command("krca", replace...)
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		time.Sleep(whole * time.Duration(step) / 15)
		_ = cmd.Process.Signal([]os.Signal{syscall.SIGKILL, os.Interrupt}[step%2])
		succeeded := cmd.Wait() == nil
		if now := f.sql(fingerprint); now == before && !succeeded {
			stopped++
		} else if now != after {
			t.Fatalf("step %d left neither run:\n%s", step, now)
		}
	}
	if stopped == 0 {
		t.Error("no signal came in time")
	}
}

func TestLockedDatabaseIsExplained(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	f.krca("cluster", "examples/city_survey.csv", "-k", "2")
	reader, err := krcadb.Open(f.path("krca.duckdb"), "access_mode=read_only")
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close()
	if message := f.fails("krca.duckdb is locked by another program", "cluster", "city_survey", "-k", "3"); !strings.Contains(message, "BI tool") || !strings.Contains(message, "PID") {
		t.Error(message)
	}
	f.krca("show", "city_survey") // readers can share it
	f.expect("SELECT max(cluster) FROM city_survey_labels", "2")
}

func TestShuffledRowsAndOtherThreadsGiveTheSameTables(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	f.krca("generate", "uniform", "-n", "260000", "-m", "9")
	var tables []string
	for i, order := range []string{"id", "md5(id::VARCHAR)"} {
		f.krca("cluster", "--query", "SELECT id, ranking, 0.1 + id % 7 / 3 AS weight FROM uniform ORDER BY "+order,
			"-k", "4", "--effort", "0.2", "--threads", []string{"1", "3"}[i])
		tables = append(tables, f.sql(`SELECT (SELECT sum(hash(t)) FROM query_labels AS t), (SELECT list(t) FROM query_centroids AS t),
			(SELECT list(t) FROM query_clusters AS t), objective, baseline_objective, iterations FROM krca_runs`))
	}
	if tables[0] != tables[1] {
		t.Errorf("the tables differ:\n%s\n%s", tables[0], tables[1])
	}
}

// The file in testdata was written by the first release. It must open, whole, in
// every later one; each new format version adds its own.
func TestDatabaseOfFormat1Opens(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	f.unpack("testdata/format1.duckdb.gz", "krca.duckdb")
	if out := f.krca("show", "city_survey"); !strings.Contains(out, "Transit first") || !strings.Contains(out, "Objective 5,236 (optimal)") {
		t.Error(out)
	}
	f.krca("report", "city_survey", "--by", "district")
	f.krca("cluster", "city_survey", "--init", "city_survey", "--name", "again")
	f.expect("SELECT count(*) FROM (FROM city_survey_labels INTERSECT SELECT * EXCLUDE (probability) FROM again_labels)", "600")
}

// A limit on the size of files stands in for a full disk.
func TestOnAFullDiskACopyOfTheFileHasTheNewRunOrKrcaSaysWhyNot(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	f.krca("generate", "uniform", "-n", "2000", "-m", "9", "--out", "more.csv")
	f.krca("cluster", "examples/city_survey.csv", "-k", "2", "--name", "x")
	before := f.read("krca.duckdb")
	const k = "SELECT k FROM krca_runs"
	outcomes := map[string]bool{}
	for _, room := range []int{512, len(before) / 2, len(before), 8 * len(before)} {
		f.write("krca.duckdb", before)
		limit := fmt.Sprintf("ulimit -f %d; exec krca cluster more.csv -k 3 --name x --effort 0.01", room/512)
		o := run(f.command("sh", "-c", limit))
		f.write("copy.duckdb", f.read("krca.duckdb"))
		inCopy := f.krca("sql", "--db", "copy.duckdb", "--format", "csv", k)
		switch {
		case o.status != 0:
			outcomes["refused"] = true
			f.expect(k, "2")
		case strings.Contains(o.stderr, "saved, but only in krca.duckdb.wal"):
			outcomes["only in the log"] = true
			f.expect(k, "3")
		case inCopy == "k\n3\n":
			outcomes["whole"] = true
		default:
			t.Errorf("with room for %d bytes the copy has %q, and krca said %s", room, inCopy, o.stderr)
		}
		f.krca("sql", "CHECKPOINT")
	}
	if len(outcomes) != 3 {
		t.Errorf("the outcomes were only %v", outcomes)
	}
}

func TestAnEmptyDatabaseFileIsNoObstacle(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	f.write("krca.duckdb", "")
	f.fails("there is no database", "list")
	f.krca("cluster", "examples/city_survey.csv", "-k", "2")
	f.expect("SELECT count(*) FROM city_survey_labels", "600")
}

func TestTheNextCommandClearsTheCopyThatAKillLeft(t *testing.T) {
	t.Parallel()
	f, temporary := newFolder(t), t.TempDir()
	f.env = append(f.env, "TMPDIR="+temporary)
	copies := func() int {
		found, _ := filepath.Glob(filepath.Join(temporary, "*", "[0-9]*"))
		return len(found)
	}
	cmd := f.command("krca", "load", "-")
	input, err := cmd.StdinPipe()
	if err != nil || cmd.Start() != nil {
		t.Fatal("krca did not start")
	}
	if _, err := io.WriteString(input, f.read("examples/city_survey.csv")); err != nil {
		t.Fatal(err)
	}
	if !testenv.Eventually(func() bool { return copies() == 1 }) {
		t.Fatal("krca made no copy of its input")
	}
	if f.krca("sql", "SELECT 1", "--db", "other.duckdb"); copies() != 1 {
		t.Error("the copy of a running command is gone")
	}
	_, _ = cmd.Process.Kill(), cmd.Wait()
	if f.krca("sql", "SELECT 1"); copies() != 0 {
		t.Error("the copy is still there")
	}
}

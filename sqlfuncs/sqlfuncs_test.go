package sqlfuncs_test

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"krca/algo"
	"krca/internal/duck"
	"krca/internal/duck/database"
	"krca/internal/duck/ducktest"
	"krca/internal/duck/statement"
	"krca/internal/rankings/rankingtest"
	"krca/internal/testenv"
)

func open(t testing.TB) *database.DB {
	t.Helper()
	db, err := database.Open(t.Context(), "", nil)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := db.Close(); err != nil || duck.LiveStates() != 0 {
			t.Errorf("%d aggregate states are left; %v", duck.LiveStates(), err)
		}
	})
	return db
}

func TestSQLFiles(t *testing.T) {
	for name, cases := range testenv.SQLCases(t) {
		t.Run(name, func(t *testing.T) {
			db := open(t)
			for _, c := range cases {
				rows, err := db.Query(t.Context(), c.SQL)
				if err == nil {
					err = errors.Join(allTrue(rows, c.IsQuery && c.Error == ""), rows.Close())
				}
				if err != nil && c.MayFail != "" && regexp.MustCompile(c.MayFail).MatchString(err.Error()) {
					err = nil
				}
				if (err == nil) != (c.Error == "") || err != nil && !strings.Contains(err.Error(), c.Error) {
					t.Errorf("%s: got %v, want the error %q", c.Place, err, c.Error)
				}
				// DuckDB lets go of a failed query when the next one starts.
				if err := db.Exec(t.Context(), "SELECT 1"); err != nil || duck.LiveStates() != 0 {
					t.Fatalf("%s left %d aggregate states; %v", c.Place, duck.LiveStates(), err)
				}
			}
		})
	}
}

func allTrue(rows *sql.Rows, check bool) error {
	names, _ := rows.Columns()
	values, targets, count := make([]sql.NullBool, len(names)), make([]any, len(names)), 0
	for i := range values {
		targets[i] = &values[i]
	}
	for ; check && rows.Next(); count++ {
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		if i := slices.IndexFunc(values, func(v sql.NullBool) bool { return !v.Bool }); i >= 0 {
			return errors.New("not true: " + names[i])
		}
	}
	if check && count == 0 {
		return errors.New("no rows")
	}
	return rows.Err()
}

func TestSharedCases(t *testing.T) {
	db := open(t)
	for _, c := range rankingtest.Cases {
		for _, listType := range []string{"DOUBLE[]", "DECIMAL(18, 1)[4]", "BIGINT[]", "INTEGER[]"} {
			// A cast would round fractions, and fail on a large number.
			list := fmt.Sprintf("TRY_CAST([%s] AS %s)", c, listType)
			exact, err := database.Value[bool](t.Context(), db, fmt.Sprintf("SELECT %s::DOUBLE[] IS NOT DISTINCT FROM [%s]::DOUBLE[]", list, c))
			if err != nil {
				t.Fatal(err)
			} else if !exact {
				continue
			}
			if valid, err := database.Value[bool](t.Context(), db, "SELECT rank_is_valid("+list+")"); err != nil || valid != (c.Low != nil) {
				t.Errorf("rank_is_valid(%s) is %t; %v", list, valid, err)
			}
			for _, call := range []string{"rank_midranks(%s)", "rank_means(%s)"} {
				got, err := database.Value[[]float64](t.Context(), db, "SELECT "+fmt.Sprintf(call, list))
				if (err == nil) != (c.Low != nil) || !slices.Equal(got, c.Low) {
					t.Errorf(call+" is %v; %v", list, got, err)
				}
			}
			for _, call := range []string{"rank_distance(%s, [2, 1, 3, 4])", "krca_assign({centroids: [[2, 1, 3, 4]]}, %s).distance"} {
				got, err := database.Value[float64](t.Context(), db, "SELECT "+fmt.Sprintf(call, list))
				if (err == nil) != (c.Low != nil) || err == nil && got != rankingtest.Distance(c.Low, []int32{2, 1, 3, 4}) {
					t.Errorf(call+" is %v; %v", list, got, err)
				}
			}
		}
	}
}

func TestPublicFunctionsArePinnedAndDocumented(t *testing.T) {
	got, err := database.Column[string](t.Context(), open(t), "SELECT DISTINCT function_name FROM duckdb_functions() WHERE function_name SIMILAR TO '(krca|rank)_.*' AND function_name <> 'rank_dense' ORDER BY 1")
	want := strings.Fields(`krca_answers krca_apply krca_assign krca_centroids krca_cluster krca_clusters krca_fit krca_item_names krca_model
		krca_pair krca_predict krca_probabilities krca_task krca_version
		rank_consensus rank_correlation rank_distance rank_from_order rank_from_scores rank_is_valid rank_kemeny rank_kendall_distance rank_kendall_w rank_means rank_midranks
		rank_position_counts rank_preferences rank_to_order`)
	if err != nil || !slices.Equal(got, want) {
		t.Fatalf("got %v, %v", got, err)
	}
	for _, page := range []string{"docs/sql.md", "internal/cli/shell/help.txt"} {
		text, _ := os.ReadFile(filepath.Join(testenv.Root(), page))
		for _, name := range want {
			if !strings.Contains(string(text), name+"(") {
				t.Errorf("%s lacks %s", page, name)
			}
		}
	}
}

func TestAStoredRunIsAModelWithFewerFields(t *testing.T) {
	db := open(t)
	err := db.Exec(t.Context(), `
		CREATE TABLE fitted AS SELECT krca_fit([1, 2], 1) AS model;
		CREATE TABLE r_centroids AS FROM krca_centroids((FROM fitted));
		CREATE TABLE r_clusters AS FROM krca_clusters((FROM fitted))`)
	if err != nil {
		t.Fatal(err)
	}
	unknown, err := database.Column[string](t.Context(), db, `
		SELECT column_name, column_type FROM (DESCRIBE SELECT unnest(model) FROM (SELECT krca_model('r') AS model))
		EXCEPT SELECT column_name, column_type FROM (DESCRIBE SELECT unnest(model) FROM fitted)`)
	if err != nil || unknown != nil {
		t.Errorf("these are not fields of a fitted model: %q; %v", unknown, err)
	}
}

func TestAnAggregatesErrorReachesGoWithItsType(t *testing.T) {
	db := open(t)
	err := db.Exec(t.Context(), "SELECT krca_fit([1, 2], 1, memory_limit := '1 byte')")
	if _, ok := errors.AsType[*algo.MemoryError](err); !ok {
		t.Errorf("got %T: %v", err, err)
	}
	if _, stale := errors.AsType[*algo.MemoryError](db.Exec(t.Context(), "SELECT error('another')")); stale {
		t.Error("the next statement's error has the same cause")
	}
}

func TestALibraryForcesNoCollection(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	// Some two million distinct rankings.
	err := open(t).Exec(t.Context(), `SELECT rank_consensus(list_transform([1, 7, 49, 343, 2401, 16807, 117649, 823543, 0, 0],
		lambda place: (1 + coalesce(i // nullif(place, 0) % 7, 7))::INTEGER)) FROM range(2500000) AS rows(i)`)
	runtime.ReadMemStats(&after)
	if err != nil || after.NumForcedGC != before.NumForcedGC {
		t.Errorf("%d collections were forced; %v", after.NumForcedGC-before.NumForcedGC, err)
	}
}

func TestPanicsBecomeErrors(t *testing.T) {
	db := open(t)
	number := []duck.Type{duck.TypeOf[int64]()}
	err := errors.Join(
		duck.Scalar{Name: "boom", Params: number, Returns: number[0], Run: func(duck.Chunk, duck.Vector) error { panic("in a scalar") }}.Register(db.Raw()),
		duck.Aggregate[int, int64]{
			Name: "bang", Params: number, Release: func(*int) { panic("in a release") },
			Update:   func(_ duck.Chunk, state func(int) *int) error { *state(0)++; return nil },
			Combine:  func(_, _ *int) error { return nil },
			Finalize: func(*int) (*int64, error) { panic("in an aggregate") },
		}.Register(db.Raw()))
	if err != nil {
		t.Fatal(err)
	}
	for call, want := range map[string]string{"boom(range)": "in a scalar", "bang(range, (FROM __krca_scope()))": "in an aggregate"} {
		if err := db.Exec(t.Context(), "SELECT "+call+" FROM range(5)"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v", err)
		}
	}
}

func TestCancellingStopsAFitThatWouldNotEnd(t *testing.T) {
	const endless = `SELECT krca_fit(list_grade_up(list_transform(range(7), lambda j: md5_number(i || ' ' || j))), 20, exact := true)::VARCHAR FROM range(3000) AS rows(i)`
	db := open(t)
	for _, run := range []func(context.Context) error{
		func(ctx context.Context) error { return db.Exec(ctx, endless) },
		func(ctx context.Context) error { return db.Stream(ctx, endless, nil) },
	} {
		ctx, cancel := context.WithCancel(t.Context())
		if err := run(statement.WithProgress(ctx, func(algo.Progress) { cancel() })); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
		if k, err := database.Value[int](t.Context(), db, "SELECT krca_fit([1, 2], 1).k"); k != 1 {
			t.Errorf("the next fit gave %v, %v", k, err)
		}
	}
}

func TestExtensionLinksNoDriverAndAlgoNoC(t *testing.T) {
	for target, banned := range map[string]string{"krca/internal/duck/extension": "github.com/duckdb", "krca/algo": "runtime/cgo"} {
		if out, err := exec.Command("go", "list", "-deps", target).Output(); err != nil || strings.Contains(string(out), banned) {
			t.Errorf("%s depends on %s; %v", target, banned, err)
		}
	}
}

func TestAPISlotsAreDuckDBs(t *testing.T) {
	slots, _ := os.ReadFile(testenv.Shared(t, "duckdb-api-v1.2.0.tsv"))
	header, _ := os.ReadFile(filepath.Join(testenv.Root(), "internal/duck/api.h"))
	entries := strings.Split(string(header), "\n  X(")[1:]
	for _, entry := range entries {
		if fields := strings.Split(entry, ", "); !strings.Contains(string(slots), "\n"+fields[0]+"\tduckdb_"+fields[2]+"\n") {
			t.Errorf("slot %s is not duckdb_%s", fields[0], fields[2])
		}
	}
	if len(entries) < 40 {
		t.Errorf("found only %d entries", len(entries))
	}
}

// The cases of windows.sql may fail, as they do in DuckDB 1.x. These may not.
func TestAWholePartitionIsAWindow(t *testing.T) {
	db := open(t)
	ducktest.Exec(t, db, "CREATE TABLE t AS FROM (VALUES ('n', [1, 2, 3]), ('n', [1, 3, 2]), ('n', [1, 3, 2]), ('s', [3, 2, 1])) AS v(region, r)")
	ducktest.Expect(t, db, "SELECT region || rank_distance(r, rank_consensus(r) OVER (PARTITION BY region))::INTEGER FROM t ORDER BY 1", "n0", "n0", "n2", "s0")
	err := db.Exec(t.Context(), "SELECT rank_means([1, 2]) OVER (ORDER BY i) FROM range(100) AS rows(i)")
	if err == nil || !strings.Contains(err.Error(), "only whole partitions") {
		t.Errorf("a running frame gave %v", err)
	}
}

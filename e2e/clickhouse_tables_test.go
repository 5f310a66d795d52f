package e2e

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"krca/internal/testenv"
)

// consensus clusters a table with k = 1, and returns the number of rows and the order.
func (w *warehouse) consensus(address, table string, flags ...string) string {
	w.Helper()
	w.krca(append([]string{"cluster", table, "--clickhouse", address, "--items", "a,b,c", "-k", "1", "--name", "r"}, flags...)...)
	return w.sql("SELECT size, consensus FROM r_clusters")
}

func (w *warehouse) wantConsensus(want, address, table string, flags ...string) {
	w.Helper()
	if got := w.consensus(address, table, flags...); got != want {
		w.Errorf("%s at %s with %q: got %s, want %s", table, address, flags, got, want)
	}
}

func TestOnlyCurrentRowsCount(t *testing.T) {
	onEachVersion(t, func(w *warehouse) {
		// Ten people on each server answer, and eight of them change their minds. No merge tidies that up.
		for shard, url := range w.URLs {
			if url == "" {
				continue
			}
			w.on(shard, "CREATE TABLE answers (person UInt32, ranking Array(UInt8), version UInt8) ENGINE = ReplacingMergeTree(version) ORDER BY person")
			w.on(shard, "SYSTEM STOP MERGES")
			w.on(shard, "INSERT INTO answers SELECT number, [1, 2, 3], 1 FROM numbers(10)")
			w.on(shard, "INSERT INTO answers SELECT number, [3, 2, 1], 2 FROM numbers(8)")
		}
		w.on(0, "CREATE TABLE spread AS answers ENGINE = Distributed(pair, default, answers)")
		w.on(0, "CREATE VIEW plain AS SELECT * FROM default.answers")
		url := w.URLs[0]

		w.wantConsensus("10,c > b > a", url, "answers", "--id", "person", "--labels-to", "labelled")
		w.wantConsensus("20,c > b > a", url, "spread", "--max-fetch", "0", "--labels-to", "spread_labelled")
		if got := w.on(0, "SELECT (SELECT count() FROM labelled), (SELECT count() FROM spread_labelled)"); got != "10\t20" {
			w.Errorf("the views have %q rows", got)
		}
		// FINAL works within a shard, and both have the same people.
		w.fails("is in 2 rows; name another --id", "cluster", "spread", "--clickhouse", url, "--id", "person")

		if !w.hasTwoServers() {
			w.wantConsensus("10,c > b > a", url, "plain", "--labels-to", "labelled")
			if got := w.on(0, "SELECT cluster, count() FROM labelled GROUP BY 1"); got != "1\t10" {
				w.Errorf("the view of a view has %s rows", got)
			}
			url += "/readonly=1"
			w.wantConsensus("20,c > b > a", url, "spread")
		}
		w.fails("is in 2 rows", "cluster", "plain", "--clickhouse", url, "--id", "person")
		if o := run(w.command("krca", "cluster", "plain", "--clickhouse", url, "-k", "1")); !strings.Contains(o.stderr, "the view must say FINAL") {
			w.Error(o.stderr)
		}
	})
}

func TestNoProfileGivesAResultFromPartOfTheRows(t *testing.T) {
	t.Parallel()
	w := newWarehouse(t, testenv.StartChDB)
	// The first rows are a minority of the other opinion.
	w.on(0, "CREATE TABLE votes ENGINE = MergeTree ORDER BY id AS SELECT number AS id, if(id < 100000, [1, 2, 3], [3, 2, 1]) AS ranking FROM numbers(400000)")
	w.on(0, "CREATE VIEW once AS SELECT DISTINCT id, ranking FROM default.votes")
	w.on(0, "CREATE VIEW listed AS SELECT * FROM default.votes WHERE id + 0 IN (SELECT id FROM default.votes)")
	w.on(0, "CREATE VIEW joined AS SELECT id, ranking FROM default.votes JOIN (SELECT id FROM default.votes) AS ids USING id")
	for profile, table := range map[string]string{
		"max_rows_to_read_leaf=50000,read_overflow_mode_leaf=break":         "votes",
		"max_rows_to_read=50000,read_overflow_mode=break":                   "votes",
		"max_rows_in_distinct=50000,distinct_overflow_mode=break":           "once",
		"max_rows_in_set=50000,set_overflow_mode=break":                     "listed",
		"max_rows_in_join=50000,join_overflow_mode=break":                   "joined",
		"max_rows_to_group_by=50000,group_by_overflow_mode=any":             "votes",
		"max_rows_to_read=50000,read_overflow_mode=break,readonly=1":        "votes",
		"max_rows_to_read=50000,read_overflow_mode=break,use_query_cache=1": "votes",
		"offset=1": "votes",
	} {
		w.fails("ClickHouse at", "cluster", table, "--clickhouse", w.URLs[0]+"/"+profile, "-k", "1")
	}
	for _, profile := range []string{"use_query_cache=1", "limit=1", "extremes=1", "readonly=1", "readonly=2", "compatibility=22.3"} {
		w.wantConsensus("400000,c > b > a", w.URLs[0]+"/"+profile, "votes")
	}
}

func TestColumnTypesOfACurrentServer(t *testing.T) {
	t.Parallel()
	w := newWarehouse(t, testenv.StartChDB)
	for i, c := range []struct{ profile, columns, engine string }{
		{"", "a LowCardinality(UInt8), b LowCardinality(Nullable(UInt8)), c UInt8, w LowCardinality(UInt8)", "MergeTree"},
		{"", "a SimpleAggregateFunction(anyLast, UInt8), b UInt8, c UInt8, w SimpleAggregateFunction(sum, UInt64)", "AggregatingMergeTree"},
		{"compatibility=25.3", "a UInt64, b Int8, c Nullable(Int64), w UInt64", "MergeTree"},
		{"", "a UInt64, b Int8, c Int256, w Decimal(9, 2)", "MergeTree"},
		{"", "a Decimal(4, 1), b Float32, c BFloat16, w UInt128", "MergeTree"},
	} {
		table := fmt.Sprint("t", i)
		w.on(0, fmt.Sprintf("CREATE TABLE %s (id UInt8, %s) ENGINE = %s ORDER BY id "+
			"SETTINGS allow_suspicious_low_cardinality_types = 1, allow_dimensions_outside_sorting_key = 1", table, c.columns, c.engine))
		w.on(0, "INSERT INTO "+table+" VALUES (1, 1, 2, 3, 1), (2, 1, 2, 3, 1), (3, 3, 2, 1, 9)")
		for _, flags := range []string{"--fetch-labels", "--max-fetch=0", "--model=mixture"} {
			w.krca("cluster", table, "--clickhouse", w.URLs[0]+"/"+c.profile, "--ranks", "a,b,c", "--weight", "w", "-k", "1",
				"--name", "r", "--labels-to", "labelled", flags)
			w.expect("SELECT size, weight, left(consensus, 1) IN ('b', 'c'), right(consensus, 1) FROM r_clusters", "3,11.0,true,a")
			if got := w.on(0, "SELECT sum(cluster) FROM labelled"); got != "3" {
				t.Errorf("%s: the view's clusters add up to %s", c.columns, got)
			}
		}
	}
}

// The engine has no HTTP of its own, so the relay words the errors as a current server does.
func TestErrorsOfACurrentServer(t *testing.T) {
	t.Parallel()
	w := newWarehouse(t, testenv.StartChDB)
	w.on(0, "CREATE TABLE votes ENGINE = Memory AS SELECT number AS id, [1, 2, 3] AS ranking FROM numbers(5)")

	const message = "Code: 241. DB::Exception: Memory limit exceeded. (MEMORY_LIMIT_EXCEEDED)\n"
	frame := fmt.Sprintf("\r\n__exception__\r\nsometag\r\n%s%d sometag\r\n__exception__\r\n", message, len(message))
	for query, body := range map[string]string{"GROUP BY m": frame, "GROUP BY krca_kind": "complete\t5\t1\t1" + frame, "FINAL WHERE rand": "1\n" + message} {
		late := w.relay(httptest.NewServer, func(answer http.ResponseWriter, sql *string) bool {
			fails := strings.Contains(*sql, query)
			if fails {
				_, _ = answer.Write([]byte(body))
			}
			return fails
		})
		w.fails(": Memory limit exceeded. (MEMORY_LIMIT_EXCEEDED) (code 241)\n", "cluster", "votes", "--clickhouse", late.URL)
	}

	var refusals atomic.Int32
	busy := w.relay(httptest.NewServer, func(answer http.ResponseWriter, sql *string) bool {
		refuses := strings.Contains(*sql, "GROUP BY krca_kind") && refusals.Add(1) <= 2
		if refuses {
			http.Error(answer, "Code: 745. DB::Exception: CPU is overloaded. (SERVER_OVERLOADED)", http.StatusInternalServerError)
		}
		return refuses
	})
	w.wantConsensus("5,a > b > c", busy.URL, "votes")

	// The server cancels a query whose client has gone only if it runs with both of these settings.
	w.on(0, "CREATE VIEW if_cancellable AS SELECT * FROM default.votes "+
		"WHERE getSetting('cancel_http_readonly_queries_on_client_close') AND getSetting('readonly') > 0")
	w.wantConsensus("5,a > b > c", w.URLs[0], "if_cancellable")
}

package e2e

import (
	"bytes"
	"encoding/pem"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"strings"
	"sync/atomic"
	"testing"

	"krca/internal/testenv"
)

// A warehouse is a folder beside ClickHouse: two real shards of an old version, or a current engine.
type warehouse struct {
	*folder
	*testenv.Shards
}

func newWarehouse(t *testing.T, start func(testing.TB) *testenv.Shards) *warehouse {
	w := &warehouse{newFolder(t), start(t)}
	w.env = append(w.env, "CLICKHOUSE_USER=", "CLICKHOUSE_PASSWORD=")
	return w
}

func onEachVersion(t *testing.T, test func(*warehouse)) {
	t.Parallel()
	t.Run("old", func(t *testing.T) { test(newWarehouse(t, testenv.StartClickHouse)) })
	t.Run("current", func(t *testing.T) { test(newWarehouse(t, testenv.StartChDB)) })
}

func (w *warehouse) hasTwoServers() bool { return w.URLs[1] != "" }

func (w *warehouse) on(shard int, sql string) string {
	w.Helper()
	answer, err := w.Query(shard, sql)
	if err != nil {
		w.Fatalf("%.200s: %.600v", sql, err)
	}
	return answer
}

// distribute makes the same table locally and in ClickHouse, as a Distributed one if there are two servers.
func (w *warehouse) distribute(name, columns, query string) {
	w.Helper()
	w.sql("CREATE TABLE " + name + " AS " + query)
	fill := func(shard int, table, where string) {
		w.on(shard, fmt.Sprintf("CREATE TABLE %s (%s) ENGINE = MergeTree ORDER BY tuple()", table, columns))
		rows := w.krca("sql", "--format", "json", "FROM "+name+" WHERE "+where)
		w.on(shard, "INSERT INTO "+table+" FORMAT JSONEachRow\n"+strings.ReplaceAll(strings.Trim(rows, "[]\n"), "},\n", "}\n"))
	}
	if !w.hasTwoServers() {
		fill(0, name, "true")
		return
	}
	for shard := range 2 {
		fill(shard, name+"_part", fmt.Sprint("rowid % 2 = ", shard))
	}
	w.on(0, fmt.Sprintf("CREATE TABLE %s AS %[1]s_part ENGINE = Distributed(pair, default, %[1]s_part)", name))
}

// votes has weights, ties, top-k rows and blank rows.
func (w *warehouse) votes() {
	w.krca("generate", "clustered", "-n", "6000", "-m", "8", "-k", "4", "--omega", "5")
	w.distribute("votes", "id UInt64, x Array(Nullable(UInt8)), w Float64, fraction Float64, strict Array(UInt8)", `
		SELECT id, list_transform(ranking, lambda r: CASE WHEN id % 100 = 0 THEN NULL WHEN id % 5 = 0 THEN (r + 1) // 2 WHEN id % 5 > 1 OR r <= 3 THEN r END) AS x,
		       id % 4 AS w, (1 + id % 13) / 16 AS fraction, ranking AS strict FROM clustered`)
}

// same compares the runs here and there.
func (w *warehouse) same(suffixes ...string) {
	w.Helper()
	for _, suffix := range suffixes {
		w.expect(fmt.Sprintf("SELECT count(*) FROM ((FROM here_%[1]s EXCEPT FROM there_%[1]s) UNION ALL (FROM there_%[1]s EXCEPT FROM here_%[1]s))", suffix), "0")
	}
	w.expect("SELECT count(*), count(DISTINCT (k, n, total_weight, m, objective, blank_rows, refused_rows, dropped_rows)) FROM krca_runs WHERE name IN ('here', 'there')", "2,1")
}

func (w *warehouse) both(table string, flags []string, remote ...string) {
	w.Helper()
	w.krca(append([]string{"cluster", table, "--name", "here"}, flags...)...)
	w.krca(append(append([]string{"cluster", table, "--name", "there", "--clickhouse", w.URLs[0], "--fetch-labels"}, flags...), remote...)...)
	w.same("labels", "centroids", "clusters")
}

func TestClickHouseAgreesWithTheLocalEngine(t *testing.T) { onEachVersion(t, agreesWithTheLocalEngine) }

func agreesWithTheLocalEngine(w *warehouse) {
	w.votes()
	w.both("votes", strings.Fields("--ranks x --weight fraction -k 5 --effort 0.1"), "--labels-to", "labelled")
	w.both("votes", strings.Fields("--ranks x --incomplete drop --rank-direction high -k 1"))
	w.fails("was read with --rank-direction high", "predict", "there", "votes", "--ranks", "x")
	w.fails("was read with --rank-direction high", "cluster", "votes", "--clickhouse", w.URLs[0], "--ranks", "x", "--init", "there")
	w.both("votes", strings.Fields("--ranks x --weight w --weight-kind sampling -k 1"))
	w.expect("SELECT DISTINCT weight_column, weight_kind, weight_kind_assumed FROM krca_runs", "w,sampling,false")

	// Few rankings with many weights, which the server adds up. They are still worth many people.
	w.krca("generate", "clustered", "-n", "1000", "-m", "5", "-k", "3", "--omega", "1", "--name", "few")
	w.distribute("survey", "id UInt64, x Array(UInt8), w Float64", "SELECT id, ranking AS x, (id + 512) / 1024 AS w FROM few")
	w.both("survey", strings.Fields("--ranks x --weight w -k 2..4"), "--max-fetch", "200")
	w.same("sweep")
	w.expect("SELECT k, weight_kind FROM krca_runs WHERE name = 'there'", "3,sampling")

	// From the same centroids, the descent on the shards takes the same steps.
	w.krca("generate", "uniform", "-n", "7", "-m", "8")
	w.krca("cluster", "uniform", "-k", "7", "--name", "start")
	for _, flags := range []string{"--ranks strict", "--ranks x --weight w"} {
		w.both("votes", strings.Fields(flags+" --init start --algorithm paper"), "--max-fetch", "0", "--labels-to", "labelled")
	}
	if got, want := w.on(0, "SELECT id, cluster, toInt32(4 * distance) FROM labelled WHERE isNotNull(cluster) ORDER BY id FORMAT CSV"),
		w.sql("SELECT id, cluster, (4 * distance)::INTEGER FROM here_labels ORDER BY id"); got != want {
		w.Errorf("the view's labels differ: %.100s", got)
	}
	w.krca("report", "there")
	w.krca("cluster", "votes", "--clickhouse", w.URLs[0], "--ranks", "strict", "-k", "2..5", "--max-fetch", "0", "--effort", "0.1")
	w.expect("SELECT k, n FROM krca_runs WHERE name = 'votes'", "4,6000")
	w.krca("export", "votes", "--out", "out")
	w.fails("not krca's", "cluster", "votes", "--clickhouse", w.URLs[0], "--ranks", "x", "--labels-to", "survey")

	// A column per item, odd names, mid-ranks, text ids and rows that are not valid.
	w.distribute("odd", "id String, `a b` Nullable(Float64), `it's` Nullable(Float64), `back\\`tick` UInt8", `FROM (VALUES
		('007', 2, 3, 1), ('a'||chr(9)||'"', 1.5, 1.5, 3), ('c', NULL, 1, 2), ('d', 1, 2, 9), ('e', 1.2, 2, 3)) AS t(id, "a b", "it's", "back`+"`"+`tick")`)
	w.fails(`odd: 2 rows, such as the one with id`, "cluster", "odd", "--clickhouse", w.URLs[0], "--ranks", "2-4")
	w.both("odd", strings.Fields("--ranks 2-4 --invalid skip -k 2"))

	// k × m beyond the server's default limits on a query.
	w.krca("generate", "uniform", "-n", "300", "-m", "500", "--name", "long")
	w.distribute("wide", "id UInt32, x Array(UInt16)", "SELECT id, ranking AS x FROM long")
	w.krca("cluster", "long", "-k", "150", "--algorithm", "paper", "--name", "start")
	w.both("wide", strings.Fields("--ranks x --init start --algorithm paper"), "--max-fetch", "0")
}

// fillWithEveryRow makes the tables new_rows and arrays of the values of everyRow.
func (w *warehouse) fillWithEveryRow(values string) {
	w.on(0, "CREATE TABLE new_rows (n Int32, ranks Array(Nullable(Int32)), `a b` Nullable(Int32), `it's \"c\"` Nullable(Int32), distance Nullable(Int32), `é\\\\\\`` Nullable(Int32)) ENGINE = Memory")
	w.on(0, "INSERT INTO new_rows VALUES "+strings.NewReplacer("ARRAY", "", " ", "").Replace(values))
	w.on(0, "CREATE TABLE arrays ENGINE = Memory AS SELECT n, ranks FROM new_rows")
}

func TestExportedSQLOnClickHouse(t *testing.T) {
	onEachVersion(t, func(w *warehouse) {
		want, values := everyRow(w.folder)
		w.fillWithEveryRow(values)
		checkDialect(w.folder, "clickhouse", want, func(sql string) string { return w.on(0, sql+" FORMAT CSV") })
	})
}

// relay stands before the first shard, and lets meddle see each query first. If
// meddle returns true it has answered.
func (w *warehouse) relay(start func(http.Handler) *httptest.Server, meddle func(answer http.ResponseWriter, sql *string) bool) *httptest.Server {
	target, _ := url.Parse(w.URLs[0])
	proxy := httputil.NewSingleHostReverseProxy(target)
	proxy.ErrorHandler = func(http.ResponseWriter, *http.Request, error) {}
	server := start(http.HandlerFunc(func(answer http.ResponseWriter, request *http.Request) {
		body, _ := io.ReadAll(request.Body)
		if sql := string(body); !meddle(answer, &sql) {
			request.Body, request.ContentLength = io.NopCloser(strings.NewReader(sql)), int64(len(sql))
			proxy.ServeHTTP(answer, request)
		}
	}))
	w.Cleanup(server.Close)
	return server
}

func TestClickHouseFaultsNeverGiveAResult(t *testing.T) {
	w := newWarehouse(t, testenv.StartClickHouse)
	w.votes()
	cluster := func(address string, more ...string) []string {
		return append([]string{"cluster", "votes", "--clickhouse", address, "--ranks", "strict", "-k", "3", "--max-fetch", "0", "--effort", "0.05"}, more...)
	}
	const state = "SELECT created_at, (SELECT list(t) FROM votes_clusters AS t) FROM krca_runs WHERE name = 'votes'"
	isIteration := func(sql *string) bool { return strings.Contains(*sql, "sumForEach") }

	// TLS, a password, a read-only user, and a fault that passes.
	var refusals atomic.Int32
	secure := w.relay(httptest.NewTLSServer, func(answer http.ResponseWriter, sql *string) bool {
		busy := isIteration(sql) && refusals.Add(1) <= 2
		if busy {
			answer.WriteHeader(http.StatusServiceUnavailable)
		}
		return busy
	})
	w.fails("CLICKHOUSE_CA_FILE", cluster(secure.URL)...)
	w.write("ca.pem", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: secure.Certificate().Raw})))
	w.env = append(w.env, "CLICKHOUSE_CA_FILE=ca.pem", "CLICKHOUSE_USER=reader", "CLICKHOUSE_PASSWORD=wrong-"+testenv.Password)
	said := w.fails("check CLICKHOUSE_USER", cluster(secure.URL)...) + run(w.command("krca", cluster("http://reader:"+testenv.Password+"@127.0.0.1:1")...)).stderr
	w.env = append(w.env, "CLICKHOUSE_PASSWORD="+testenv.Password)
	if said += w.krca(cluster(secure.URL)...); strings.Contains(said+w.read("krca.duckdb"), testenv.Password) {
		t.Errorf("the password got out: %s", said)
	}
	before := w.sql(state)
	w.env = append(w.env, "CLICKHOUSE_USER=lenient")

	// The server fails after it has sent the status 200 and many labels.
	late := w.relay(httptest.NewServer, func(_ http.ResponseWriter, sql *string) bool {
		if strings.Contains(*sql, "arrayReverseSort(krca_scores)") {
			*sql = "SELECT number, 1, 0, 1, 2, 0, throwIf(number = 900000) FROM system.numbers FORMAT TabSeparated"
		}
		return false
	})
	w.fails("throwIf", cluster(late.URL, "--fetch-labels")...)

	// A time-out and Ctrl-C both cancel the query on the server.
	endless := w.relay(httptest.NewServer, func(_ http.ResponseWriter, sql *string) bool {
		if isIteration(sql) {
			*sql = "SELECT sum(sleep(0.05)) FROM system.numbers"
		}
		return false
	})
	running := func(want string) {
		t.Helper()
		if !testenv.Eventually(func() bool {
			return w.on(0, "SELECT count() FROM system.processes WHERE query LIKE 'SELECT sum(sleep%'") == want
		}) {
			t.Fatalf("the server does not have %s such queries", want)
		}
	}
	w.fails("raise --timeout", cluster(endless.URL, "--timeout", "3s")...)
	running("0")
	var stderr bytes.Buffer
	cmd := w.command("krca", cluster(endless.URL)...)
	if cmd.Stderr = &stderr; cmd.Start() != nil {
		t.Fatal("krca did not start")
	}
	running("1")
	if _, _ = cmd.Process.Signal(os.Interrupt), cmd.Wait(); !strings.Contains(stderr.String(), "interrupted") {
		t.Error(stderr.String())
	}
	running("0")

	// A shard dies during the run, under a profile that would skip it.
	dying := w.relay(httptest.NewServer, func(_ http.ResponseWriter, sql *string) bool {
		if isIteration(sql) {
			w.Kill(1)
		}
		return false
	})
	w.fails("a shard may be down", cluster(dying.URL)...)
	w.fails("a shard may be down", cluster(w.URLs[0])...)
	w.expect(state, before)
}

package main

import (
	"fmt"
	"os/exec"
	"regexp"

	"krca/internal/testenv"
)

var remoteIterations = regexp.MustCompile(`ran ([\d,]+) iterations? .* took ([\d.]+ s) and returned ([\d,]+) bytes`)

// clickHouse clusters synthetic rows of 20 items on two shards. Each row is a noisy
// copy of one of five orders, and nearly all are distinct.
func clickHouse(b *bench) {
	program, err := exec.LookPath("clickhouse-server")
	check(err)
	shards, err := testenv.StartShards(program, b.path("clickhouse"))
	check(err)
	defer shards.Close()
	query := func(shard int, sql string) string {
		answer, err := shards.Query(shard, sql)
		check(err)
		return answer
	}
	header("rows", "time", "iterations on all rows", "time of each", "bytes of each", "client's peak memory", "with `--fetch-labels`")
	for _, n := range []int{2_000_000, 20_000_000} {
		table := fmt.Sprint("votes", n)
		for shard := range 2 {
			query(shard, fmt.Sprintf(`CREATE TABLE %s_part ENGINE = MergeTree ORDER BY id AS
				SELECT 2 * number + %d AS id, arrayMap(j -> toUInt8(j + 1), arraySort(j -> cityHash64(id %% 5, j) / 1e19 + cityHash64(id, j, 'noise') / 3e18, range(20))) AS x
				FROM numbers(%d)`, table, shard, n/2))
		}
		query(0, fmt.Sprintf("CREATE TABLE %s AS %[1]s_part ENGINE = Distributed(pair, default, %[1]s_part)", table))
		line := "cluster " + table + " --ranks x -k 5 --clickhouse " + shards.URLs[0]
		m, fetched := b.fresh(line), b.fresh(line+" --fetch-labels")
		found := remoteIterations.FindStringSubmatch(m.stderr)
		row("%d million | %.0f s | %s | %s | %s | %.0f MB | %.0f s, %.0f MB", n/1e6, m.seconds, found[1], found[2], found[3], m.megabytes, fetched.seconds, fetched.megabytes)
	}
}

package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"time"

	"krca/algo"
	"krca/internal/clickhouse"
	"krca/internal/testenv"
	"krca/internal/text/human"
	"krca/loaders"
)

// createShard takes a table's name, the shard's number and its count of rows. Each row is a
// noisy copy of one of five orders of 20 items, and nearly all are distinct.
const createShard = `
	CREATE TABLE %s_part ENGINE = MergeTree ORDER BY id AS
	SELECT 2 * number + %d AS id,
	       arrayMap(j -> toUInt8(j + 1),
	                arraySort(j -> cityHash64(id %% 5, j) / 1e19 + cityHash64(id, j, 'noise') / 3e18, range(20))) AS x
	FROM numbers(%d)`

const createDistributed = "CREATE TABLE %s AS %[1]s_part ENGINE = Distributed(pair, default, %[1]s_part)"

// clickHouse clusters synthetic rows on two shards.
func clickHouse(b *bench) {
	program, err := exec.LookPath("clickhouse-server")
	check(err)
	shards, err := testenv.StartShards(program, b.path("clickhouse"))
	check(err)
	defer shards.Close()
	execute := func(shard int, sql string) {
		_, err := shards.Query(shard, sql)
		check(err)
	}
	header("rows", "time", "iterations on all rows", "time of each", "bytes of each", "client's peak memory",
		"with `--fetch-labels`")
	for _, n := range []int{2_000_000, 20_000_000} {
		table := fmt.Sprint("votes", n)
		for shard := range 2 {
			execute(shard, fmt.Sprintf(createShard, table, shard, n/2))
		}
		execute(0, fmt.Sprintf(createDistributed, table))

		line := "cluster " + table + " --ranks x -k 5 --clickhouse " + shards.URLs[0]
		plain, fetched := b.fresh(line), b.fresh(line+" --fetch-labels")
		work := workOnServer(shards.URLs[0], table)
		row("%d million | %.0f s | %d | %.2f s | %s | %.0f MB | %.0f s, %.0f MB",
			n/1e6, plain.seconds, work.Iterations, work.SecondsEach, human.Int(work.BytesEach), plain.megabytes,
			fetched.seconds, fetched.megabytes)
	}
}

// workOnServer repeats the command's fit in this process, to see its iterations.
func workOnServer(address, name string) clickhouse.Work {
	ctx := context.Background()
	client, err := clickhouse.NewClient(address, time.Hour, os.Getenv)
	check(err)
	table, err := clickhouse.Open(ctx, client, name, loaders.Options{Ranks: "x"})
	check(err)
	_, work, err := table.Fit(ctx, algo.Options{K: 5, Seed: 1}, clickhouse.DefaultFetch(len(table.Items)))
	check(err)
	return work
}

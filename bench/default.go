package main

import (
	"fmt"
	"path/filepath"

	"krca/internal/testenv"
)

func sharedData(name string) string {
	return filepath.Join(testenv.Root(), "..", "shared", "data", name)
}

// defaultCommand times krca cluster without a k, against a script that tries the same values of k.
func defaultCommand(b *bench) {
	b.krca("generate clustered -n 5000 -m 10 -k 4 --omega 5 --out synthetic.csv --force")
	header("data", "people", "m", "the script", "krca cluster", "of the script's time", "k")
	for _, data := range []struct{ path, flags string }{
		{filepath.Join(testenv.Root(), "examples", "city_survey.csv"), ""},
		{sharedData("tables/sports.csv"), "--ranks 1-8"},
		{sharedData("tables/antifragility.csv"), ""},
		{b.path("synthetic.csv"), ""},
		{sharedData("tables/apa.csv"), ""},
		{sharedData("preflib/00005-00000002.toi"), ""},
	} {
		cluster := func() measure { return b.fresh("cluster --name x "+data.flags, data.path) }
		cluster()
		b.writeMidRanks("x", "people.csv")
		times := bestInTurn(5, cluster, func() measure { return b.peer("sweep", "people.csv", "labels.csv") })
		ours, script := times[0], times[1]
		row("%s | %s | %.2f s | %.2f s | %.2f | %s", filepath.Base(data.path),
			b.value("SELECT total_weight::BIGINT || ' | ' || m FROM krca_runs"),
			script.seconds, ours.seconds, ours.seconds/script.seconds, b.value("SELECT k FROM krca_runs"))
	}
}

// writeMidRanks writes a dataset as the script needs it: a row for each person, and a number in every cell.
func (b *bench) writeMidRanks(dataset, path string) {
	columns := "id"
	for j := range int(number(b.value("SELECT m FROM krca_runs"))) {
		columns += fmt.Sprintf(", rank_midranks(ranking)[%d] AS item_%[1]d", j+1)
	}
	b.krca("sql", fmt.Sprintf("COPY (SELECT %s FROM %s, range(weight::BIGINT)) TO '%s'", columns, dataset, path))
}

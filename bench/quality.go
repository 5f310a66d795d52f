package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"krca/internal/record"
	"krca/internal/text/human"
)

// quality compares the algorithms on the real data sets that have known answers.
func quality(b *bench) {
	table, err := os.ReadFile(sharedData("expected.tsv"))
	check(err)
	header("data", "m", "k", "baseline", "paper", "default", "bound", "best known", "worst of ten more seeds", "slowest")
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Split(line, "\t")
		answer := knownAnswer{path: sharedData(cells[0]), flags: cells[1], k: cells[4], objective: number(cells[5])}
		if answer.k != "1" {
			b.compareAlgorithms(answer)
		}
	}
}

// A knownAnswer is the best objective that anyone has found for a file, read with some flags.
type knownAnswer struct {
	path, flags, k string
	objective      float64
}

func (b *bench) compareAlgorithms(known knownAnswer) {
	fit := func(flags string) (run record.Document) {
		printed := b.krca("cluster --name x --format json -k "+known.k+" "+known.flags+" "+flags, known.path).stdout
		check(json.Unmarshal([]byte(printed), &run))
		return run
	}
	paper, search := fit("--algorithm paper"), fit("")
	worst, slowest := 0.0, search.Seconds
	for seed := 2; seed <= 11; seed++ {
		run := fit(fmt.Sprint("--seed ", seed))
		worst, slowest = max(worst, *run.Objective), max(slowest, run.Seconds)
	}
	bound := "none"
	if search.LowerBound != nil {
		bound = human.Number(*search.LowerBound)
	}
	row("%s | %d | %d | %s | %s | %s | %s | %s | %+.2f%% | %.2f s",
		filepath.Base(known.path), search.M, search.K,
		human.Number(*paper.BaselineObjective), human.Number(*paper.Objective), human.Number(*search.Objective),
		bound, human.Number(known.objective), 100*(worst/known.objective-1), slowest)
}

// manyClusters compares the default search with one of twenty times the effort.
func manyClusters(b *bench) {
	header("data", "k", "above --effort 20, mean of four seeds", "time")
	for _, data := range []struct{ name, flags string }{
		{"tables/sports.csv", "--ranks 1-8"}, {"tables/book-genres.csv", ""}, {"preflib/00001-00000002.soi", ""},
	} {
		b.fresh("load --name x "+data.flags, sharedData(data.name))
		for _, k := range []int{10, 25, 50} {
			fit := func(flags string) (objective, seconds float64) {
				seconds = b.krca(fmt.Sprint("cluster x -k ", k, " ", flags)).seconds
				return number(b.value("SELECT objective FROM krca_runs")), seconds
			}
			const seeds = 4
			patient, _ := fit("--effort 20 --seed 0")
			var above, seconds float64
			for seed := range seeds {
				objective, took := fit(fmt.Sprint("--seed ", seed+1))
				above, seconds = above+100*(objective/patient-1)/seeds, seconds+took/seeds
			}
			row("%s | %d | %+.2f%% | %.1f s", filepath.Base(data.name), k, above, seconds)
		}
	}
}

package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"krca/algo"
	"krca/internal/experiment/synthetic"
	"krca/internal/record"
	"krca/internal/testenv"
	"krca/internal/text/human"
)

// quality compares the algorithms on the real data sets that have known answers.
func quality(b *bench) {
	data := filepath.Join(testenv.Root(), "..", "shared", "data")
	table, err := os.ReadFile(filepath.Join(data, "expected.tsv"))
	check(err)
	header("data", "m", "k", "baseline", "paper", "default", "bound", "best known", "worst of ten more seeds", "slowest")
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Split(line, "\t")
		if cells[4] == "1" {
			continue
		}
		fit := func(flags string) (run record.Document) {
			check(json.Unmarshal([]byte(b.krca("cluster --name x --format json -k "+cells[4]+" "+cells[1]+" "+flags, filepath.Join(data, cells[0])).stdout), &run))
			return run
		}
		paper, search, known, bound := fit("--algorithm paper"), fit(""), number(cells[5]), "none"
		worst, slowest := 0.0, search.Seconds
		for seed := 2; seed <= 11; seed++ {
			run := fit(fmt.Sprint("--seed ", seed))
			worst, slowest = max(worst, run.Objective), max(slowest, run.Seconds)
		}
		if search.LowerBound != nil {
			bound = human.Number(*search.LowerBound)
		}
		row("%s | %d | %d | %s | %s | %s | %s | %s | %+.2f%% | %.2f s", filepath.Base(cells[0]), search.M, search.K, human.Number(paper.BaselineObjective),
			human.Number(paper.Objective), human.Number(search.Objective), bound, human.Number(known), 100*(worst/known-1), slowest)
	}
}

// choice counts how often -k auto is right about 1,000 synthetic rows.
func choice(*bench) {
	const seeds = 40
	auto := func(g *synthetic.Generator, err error) *algo.Model {
		check(err)
		data, err := g.Data(1000)
		check(err)
		model, err := algo.Fit(context.Background(), data, algo.Options{Seed: 1})
		check(err)
		return model
	}
	header("data", "-k auto is right")
	for _, c := range [][2]int{{8, 1}, {10, 2}, {20, 5}} {
		right := 0
		for seed := range seeds {
			if k := 2 + seed%6; len(auto(synthetic.Clustered(c[0], k, c[1], int64(1000+seed))).Clusters) == k {
				right++
			}
		}
		row("clustered, m = %d, ω = %d, k from 2 to 7 | %d of %d seeds", c[0], c[1], right, seeds)
	}
	right := 0
	for seed := range seeds / 2 {
		model := auto(synthetic.Uniform(4+seed%5*2, int64(1000+seed)))
		if !slices.ContainsFunc(model.Sweep, func(line algo.SweepLine) bool { return line.Clear }) {
			right++
		}
	}
	row("uniform, m from 4 to 12 | %d of %d seeds", right, seeds/2)
}

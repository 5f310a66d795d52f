// Package experiment reruns the studies of Section 6 of the paper. Each stores a
// row for every replication; its summaries and plots are SQL over that table.
package experiment

import (
	"context"
	"embed"
	"errors"
	"strings"

	"krca/internal/duck/database"
	"krca/internal/output/plot"
	"krca/loaders"
)

// Sizes are what a study varies. Those that it has no use for are nil or 0.
type Sizes struct {
	N, M, K, Epsilon, Omega, Delta, Lambda []int
	Replications                           int
}

// A Setup is one running of a study.
type Setup struct {
	Sizes
	Seed    int64
	Threads int
	DB      *database.DB
	// MovieLens is set for the studies that need it.
	MovieLens *loaders.MovieLens
	// Step is told what is being run, and Warn what was left out.
	Step, Warn func(string)
}

// A Study is one experiment.
type Study struct {
	Name, About string
	// Full is the paper's sizes, and Quick takes seconds.
	Full, Quick    Sizes
	NeedsMovieLens bool
	run            func(ctx context.Context, s *Setup) (string, error)
}

// replicationsQuery is the result of a study.
func replicationsQuery[T any](rows []T) (string, error) {
	if len(rows) == 0 {
		return "", errors.New("nothing could be run with these sizes; see the warnings")
	}
	return database.RowsQuery(rows)
}

func span(from, to, step int) (all []int) {
	for v := from; v <= to; v += step {
		all = append(all, v)
	}
	return all
}

// Studies lists the experiments.
var Studies = []Study{
	{
		Name: "uniform", About: "KRCA against the baseline on uniform rankings", run: uniform,
		Full:  Sizes{N: span(100_000, 1_000_000, 100_000), M: span(4, 8, 1), K: span(2, 7, 1), Replications: 10},
		Quick: Sizes{N: []int{5000, 10_000}, M: []int{4, 6}, K: []int{2, 5}, Replications: 3},
	}, {
		Name: "assign", About: "BnB against exhaustive search over n, m and k", run: assign,
		Full: Sizes{
			N: span(1_000_000, 5_000_000, 1_000_000), M: span(3, 8, 1), K: []int{2, 5, 10, 20, 50, 100, 200},
			Replications: 10,
		},
		Quick: Sizes{N: []int{20_000, 40_000}, M: []int{4, 6}, K: []int{2, 10}, Replications: 2},
	}, {
		Name: "epsilon", About: "the error and the time of BnB against ε", run: epsilon,
		Full:  Sizes{N: []int{1_000_000}, M: []int{6}, K: []int{5}, Epsilon: span(0, 50, 5), Replications: 10},
		Quick: Sizes{N: []int{20_000}, M: []int{6}, K: []int{5}, Epsilon: []int{0, 10, 30}, Replications: 2},
	}, {
		Name: "omega", About: "the time of BnB against the concentration ω of clustered rankings", run: omega,
		Full:  Sizes{N: []int{1_000_000}, M: []int{6, 7}, K: []int{5}, Omega: span(0, 4, 1), Replications: 10},
		Quick: Sizes{N: []int{20_000}, M: []int{6}, K: []int{5}, Omega: []int{0, 1, 3}, Replications: 2},
	}, {
		Name: "depth", About: "the bound μ(m, δ) on the depth of BnB's tree", run: depth,
		Full:  Sizes{M: span(4, 30, 1), Delta: []int{4, 5, 6}},
		Quick: Sizes{M: span(4, 10, 1), Delta: []int{4, 5}},
	}, {
		Name: "movielens", About: "KRCA against the baseline on the MovieLens benchmarks",
		run: movieLens, NeedsMovieLens: true,
		Full:  Sizes{Lambda: span(1, 10, 1), K: span(3, 7, 1), Replications: 10},
		Quick: Sizes{Lambda: []int{1, 2}, K: []int{3, 4}, Replications: 3},
	}, {
		Name: "accuracy", About: "how well clusters from half of the MovieLens ratings predict the other half",
		run: accuracy, NeedsMovieLens: true,
		Full:  Sizes{Lambda: span(1, 10, 1), K: []int{2}, Replications: 10},
		Quick: Sizes{Lambda: []int{1, 2}, K: []int{2}, Replications: 2},
	},
}

// Run runs the study, and returns a query for its replications.
func (s Study) Run(ctx context.Context, setup *Setup) (string, error) { return s.run(ctx, setup) }

// Table is where the study's replications are stored.
func (s Study) Table() string { return "experiment_" + s.Name }

//go:embed sql
var queries embed.FS

// A View is a query over the study's table. In its SQL file, "-- summary: TITLE"
// starts one to print, and "-- plot: TITLE | X | Y" one that gives series, x and y.
type View struct{ Title, Query string }

func (s Study) views(kind string) (views []View) {
	text, _ := queries.ReadFile("sql/" + s.Name + ".sql")
	for part := range strings.SplitSeq(string(text), ";\n") {
		heading, query, _ := strings.Cut(strings.TrimSpace(part), "\n")
		if title, ok := strings.CutPrefix(heading, "-- "+kind+": "); ok {
			views = append(views, View{title, query})
		}
	}
	return views
}

// Summaries lists what to print. The first is the main one.
func (s Study) Summaries() []View { return s.views("summary") }

// Plot draws the stored results as SVG.
func (s Study) Plot(ctx context.Context, db *database.DB) (string, error) {
	var charts []plot.Chart
	for _, view := range s.views("plot") {
		points, err := database.Select[plot.Point](ctx, db, "FROM ("+view.Query+") WHERE y IS NOT NULL ORDER BY series, x")
		if err != nil {
			return "", err
		}
		words := strings.Split(view.Title, " | ")
		charts = append(charts, plot.Chart{Title: words[0], X: words[1], Y: words[2], Points: points})
	}
	return plot.SVG(charts, 2), nil
}

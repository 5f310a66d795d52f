package experiment

import (
	"context"
	"fmt"
	"time"

	"krca/algo"
	"krca/internal/duck/database"
	"krca/internal/experiment/synthetic"
	"krca/internal/record"
)

// seedFor gives each combination of sizes its own seed.
func (s *Setup) seedFor(sizes ...int) int64 {
	seed := s.Seed
	for _, size := range sizes {
		seed = seed*1_000_003 + int64(size)
	}
	return seed
}

// A gain is one run of the paper's algorithm against its baseline.
type gain struct {
	Lambda         *int64   `json:"lambda"`
	N              int64    `json:"n"`
	M              int64    `json:"m"`
	K              int64    `json:"k"`
	Replication    int64    `json:"replication"`
	Seed           int64    `json:"seed"`
	Baseline       float64  `json:"baseline_objective"`
	Objective      float64  `json:"objective"`
	ImprovementPct *float64 `json:"improvement_pct"`
	Iterations     int64    `json:"iterations"`
	Seconds        float64  `json:"seconds"`
	// PrepareSeconds is the time to make and collapse the rows, spent once for all replications.
	PrepareSeconds float64 `json:"prepare_seconds"`
	// Optimum is the proven best objective, where it was looked for.
	Optimum *float64 `json:"optimum"`
}

// replicate runs the paper's algorithm as the paper did: by BnB up to five items.
func (s *Setup) replicate(ctx context.Context, data *algo.Data, row gain) (rows []gain, err error) {
	options := algo.Options{
		K: int(row.K), Algorithm: algo.Paper, Assign: algo.Exhaustive, Threads: s.Threads, Tolerance: 1e-6,
	}
	if row.M <= 5 {
		options.Assign, options.Epsilon = algo.BnB, 1e-6
	}
	for r := 1; r <= s.Replications; r++ {
		options.Seed = s.seedFor(int(row.N), int(row.M), int(row.K), r)
		started := time.Now()
		model, err := algo.Fit(ctx, data, options)
		if err != nil {
			return nil, err
		}
		row.Replication, row.Seed, row.Seconds = int64(r), options.Seed, time.Since(started).Seconds()
		row.Baseline, row.Objective, row.Iterations = model.Baseline, model.Objective, model.Iterations
		row.ImprovementPct = record.NewModel(model, options).ImprovementPct
		rows = append(rows, row)
	}
	return rows, nil
}

// A size is one combination of n, m and k.
type size struct{ n, m, k int }

func (z size) String() string { return fmt.Sprintf("n = %d, m = %d, k = %d", z.n, z.m, z.k) }

func (s *Setup) grid() (all []size) {
	for _, n := range s.N {
		for _, m := range s.M {
			for _, k := range s.K {
				all = append(all, size{n, m, k})
			}
		}
	}
	return all
}

// runEach runs f for each size, and gathers its rows.
func runEach[Size fmt.Stringer, T any](s *Setup, sizes []Size, f func(Size) ([]T, error)) (string, error) {
	var all []T
	for i, z := range sizes {
		s.Step(fmt.Sprintf("%d of %d: %s", i+1, len(sizes), z))
		rows, err := f(z)
		if err != nil {
			return "", err
		}
		all = append(all, rows...)
	}
	return replicationsQuery(all)
}

func uniform(ctx context.Context, s *Setup) (string, error) {
	return runEach(s, s.grid(), func(z size) ([]gain, error) {
		started := time.Now()
		g, err := synthetic.Uniform(z.m, s.seedFor(z.n, z.m, z.k))
		if err != nil {
			return nil, err
		}
		data, err := g.Data(z.n)
		if err != nil {
			return nil, err
		}
		row := gain{N: int64(z.n), M: int64(z.m), K: int64(z.k), PrepareSeconds: time.Since(started).Seconds()}
		return s.replicate(ctx, data, row)
	})
}

// dataOf reads a query's rankings, or returns nil if it has none.
func (s *Setup) dataOf(ctx context.Context, query string) (*algo.Data, error) {
	groups, err := database.Select[struct {
		Ranking []int32
		Users   int64
	}](ctx, s.DB, "SELECT ranking, count(*) AS users FROM ("+query+") GROUP BY ranking")
	if err != nil || groups == nil {
		return nil, err
	}
	builder, err := algo.NewBuilder(len(groups[0].Ranking))
	if err != nil {
		return nil, err
	}
	for _, g := range groups {
		if err := builder.AddRepeated(g.Ranking, 1, g.Users); err != nil {
			return nil, err
		}
	}
	return builder.Data(s.Threads), nil
}

func movieLens(ctx context.Context, s *Setup) (string, error) {
	var all []gain
	for _, lambda := range s.Lambda {
		s.Step(fmt.Sprint("λ = ", lambda))
		started := time.Now()
		data, err := s.dataOf(ctx, s.MovieLens.Rows(lambda))
		if err != nil {
			return "", err
		}
		if data == nil {
			s.Warn(fmt.Sprintf("λ = %d keeps no user", lambda))
			continue
		}
		row := gain{
			Lambda:         new(int64(lambda)),
			N:              data.Rows(),
			M:              int64(len(s.MovieLens.Genres)),
			PrepareSeconds: time.Since(started).Seconds(),
		}
		for _, k := range s.K {
			best, err := algo.Fit(ctx, data, algo.Options{K: k, Seed: s.Seed, Threads: s.Threads})
			if err != nil {
				return "", err
			}
			row.K, row.Optimum = int64(k), nil
			if best.LowerBound == best.Objective {
				row.Optimum = &best.Objective
			}
			rows, err := s.replicate(ctx, data, row)
			if err != nil {
				return "", err
			}
			all = append(all, rows...)
		}
	}
	return replicationsQuery(all)
}

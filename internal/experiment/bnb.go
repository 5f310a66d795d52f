package experiment

import (
	"context"
	"fmt"
	"slices"
	"time"

	"krca/algo"
	"krca/internal/experiment/synthetic"
)

// A reconstruction is BnB and exhaustive search on the same rows and centroids.
// Equal rows are not collapsed, as in the paper.
type reconstruction struct {
	// Varied names the size that this row's series varies, in the study assign.
	Varied              string  `json:"varied"`
	N                   int64   `json:"n"`
	M                   int64   `json:"m"`
	K                   int64   `json:"k"`
	Epsilon             int64   `json:"epsilon"`
	Omega               *int64  `json:"omega"`
	Replication         int64   `json:"replication"`
	BnBSeconds          float64 `json:"bnb_seconds"`
	ExhaustiveSeconds   float64 `json:"exhaustive_seconds"`
	BnBObjective        float64 `json:"bnb_objective"`
	ExhaustiveObjective float64 `json:"exhaustive_objective"`
	Nodes               int64   `json:"nodes"`
	Depth               int64   `json:"depth"`
}

// reconstruct assigns g's first n rows to g's centroids, or else to k uniform ones,
// once for each ε. It returns copies of row with the measurements filled in.
func reconstruct(
	ctx context.Context, g *synthetic.Generator, z size, epsilons []int, row reconstruction,
) (rows []reconstruction, err error) {
	cursor, next := g.Cursor(), int64(0)
	draw := func() []int32 {
		next++
		ranking, _ := cursor.Row(next)
		return ranking
	}
	centroids := g.Centroids
	for len(centroids) < z.k {
		centroids = append(centroids, slices.Clone(draw()))
	}
	r, err := algo.NewReconstructor(z.n, z.m, draw)
	if err != nil {
		return nil, err
	}
	started := time.Now()
	exhaustive, err := r.Run(ctx, centroids, algo.Exhaustive, 0)
	if err != nil {
		return nil, err
	}
	row.ExhaustiveSeconds, row.ExhaustiveObjective = time.Since(started).Seconds(), exhaustive.Objective
	row.N, row.M, row.K = int64(z.n), int64(z.m), int64(z.k)
	for _, epsilon := range epsilons {
		started := time.Now()
		tree, err := r.Run(ctx, centroids, algo.BnB, float64(epsilon))
		if err != nil {
			return nil, err
		}
		row.BnBSeconds, row.BnBObjective = time.Since(started).Seconds(), tree.Objective
		row.Epsilon, row.Nodes, row.Depth = int64(epsilon), int64(tree.Nodes), int64(tree.Depth)
		rows = append(rows, row)
	}
	return rows, nil
}

func (s *Setup) reconstructUniform(
	ctx context.Context, z size, epsilons []int, varied string,
) (all []reconstruction, err error) {
	for r := 1; r <= s.Replications; r++ {
		g, err := synthetic.Uniform(z.m, s.seedFor(z.n, z.m, z.k, r))
		if err != nil {
			return nil, err
		}
		rows, err := reconstruct(ctx, g, z, epsilons, reconstruction{Varied: varied, Replication: int64(r)})
		if err != nil {
			return nil, err
		}
		all = append(all, rows...)
	}
	return all, nil
}

// assign varies one size at a time. The others stay at the paper's n = 1,000,000,
// m = 6 and k = 10, or at the nearest of the given values.
func assign(ctx context.Context, s *Setup) (string, error) {
	nearest := func(values []int, to int) int {
		return slices.MinFunc(values, func(a, b int) int { return max(a-to, to-a) - max(b-to, to-b) })
	}
	fixed := size{n: nearest(s.N, 1_000_000), m: nearest(s.M, 6), k: nearest(s.K, 10)}
	var sizes []variedSize
	for _, n := range s.N {
		sizes = append(sizes, variedSize{size{n, fixed.m, fixed.k}, "n"})
	}
	for _, m := range s.M {
		sizes = append(sizes, variedSize{size{fixed.n, m, fixed.k}, "m"})
	}
	for _, k := range s.K {
		sizes = append(sizes, variedSize{size{fixed.n, fixed.m, k}, "k"})
	}
	return runEach(s, sizes, func(z variedSize) ([]reconstruction, error) {
		return s.reconstructUniform(ctx, z.size, []int{0}, z.varied)
	})
}

// A variedSize is a size, and which of n, m and k its series varies.
type variedSize struct {
	size
	varied string
}

func epsilon(ctx context.Context, s *Setup) (string, error) {
	return runEach(s, s.grid(), func(z size) ([]reconstruction, error) {
		return s.reconstructUniform(ctx, z, s.Epsilon, "epsilon")
	})
}

func omega(ctx context.Context, s *Setup) (string, error) {
	return runEach(s, s.grid(), func(z size) (all []reconstruction, err error) {
		for _, omega := range s.Omega {
			for r := 1; r <= s.Replications; r++ {
				g, err := synthetic.Clustered(z.m, z.k, omega, s.seedFor(z.n, z.m, z.k, omega, r))
				if err != nil {
					s.Warn(fmt.Sprintf("left out ω = %d at %s: %v", omega, z, err))
					break
				}
				row := reconstruction{Varied: "omega", Omega: new(int64(omega)), Replication: int64(r)}
				rows, err := reconstruct(ctx, g, z, []int{0}, row)
				if err != nil {
					return nil, err
				}
				all = append(all, rows...)
			}
		}
		return all, nil
	})
}

func depth(ctx context.Context, s *Setup) (string, error) {
	type bound struct {
		M     int64 `json:"m"`
		Delta int64 `json:"delta"`
		Mu    int64 `json:"mu"`
	}
	var all []bound
	for _, delta := range s.Delta {
		for _, m := range s.M {
			s.Step(fmt.Sprintf("m = %d, δ = %d", m, delta))
			if err := ctx.Err(); err != nil {
				return "", err
			}
			mu, err := algo.DepthBound(m, delta)
			if err != nil {
				return "", err
			}
			all = append(all, bound{int64(m), int64(delta), int64(mu)})
		}
	}
	return replicationsQuery(all)
}

// Package paper is the method of Fattahi, Eshragh, Aslani and Rabiee, "Ranking Vectors
// Clustering: Theory and Applications", without krca's search and proof:
//
//	baseline.go    k-means, with a ranking as each cluster's centroid
//	krca.go        Algorithm 1, which improves on that baseline
//	exhaustive.go  cluster reconstruction by exhaustive search
//	bnb.go         Algorithm 2, cluster reconstruction by branch and bound
//	depth.go       the bound on the depth of its tree
//
// The centroid theorem is [rankings.Centroid].
package paper

import (
	"context"
	"slices"

	"krca/internal/rankings"
)

// An Engine holds the rows, and does the part of an iteration that reads them.
type Engine interface {
	// Assign puts each row with its nearest centroid, and sums the clusters. The result
	// is valid until the next call.
	Assign(ctx context.Context, centroids [][]int32) (Sums, error)
	// WorstServed returns the own centroid of the row that would gain the most from
	// having one, or nil if no row would gain.
	WorstServed(ctx context.Context, centroids [][]int32) ([]int32, error)
}

// Sums describes the clusters of some centroids, in the centroids' order.
type Sums struct {
	Objective float64
	// Weights is 0 for an empty cluster.
	Weights []float64
	// RankSums orders the items of each cluster as their sums of ranks do.
	RankSums [][]float64
}

// A Solution is a set of centroids, each with a cluster that is not empty.
type Solution struct {
	Centroids [][]int32
	Objective float64
	// Converged says that each centroid is the optimal one for its cluster.
	Converged bool
}

// Stopping is when a descent ends before it has converged.
type Stopping struct {
	MaxIterations int
	// Tolerance stops it at a gain above zero but below this.
	Tolerance float64
}

// A Descent is KRCA's loop, the paper's Algorithm 1.
type Descent struct {
	K int
	Stopping
	// Observe, if set, is told of each iteration of a run, counted from 0.
	Observe func(iteration int, objective float64)
	// Iterations counts those of all runs so far.
	Iterations int64
}

// Run updates centroids and reconstructs clusters in turn, until nothing changes or a
// stopping criterion is met. An empty cluster is refilled from the row that is served
// worst, or dropped if no row could be served better.
//
// It ends: the objective never rises, and while it stays level each update moves a
// centroid to a lexicographically smaller one.
func (d *Descent) Run(ctx context.Context, engine Engine, centroids [][]int32) (Solution, error) {
	return d.run(ctx, engine, centroids, func(gain float64) bool { return gain != 0 && gain < d.Tolerance })
}

// RunInexact descends with an engine that assigns rows only nearly right, as BnB does
// with an epsilon, for as long as that gains. The exact engine then finishes the descent.
//
// Wrong assignments can lead to centroids that are worse than the start. If the result
// is, the exact engine descends from the start instead.
func (d *Descent) RunInexact(ctx context.Context, inexact, exact Engine, start [][]int32) (Solution, error) {
	atStart, err := exact.Assign(ctx, start)
	if err != nil {
		return Solution{}, err
	}
	rough, err := d.run(ctx, inexact, start, func(gain float64) bool { return gain <= 0 || gain < d.Tolerance })
	if err != nil {
		return Solution{}, err
	}
	finished, err := d.Run(ctx, exact, rough.Centroids)
	if err != nil || finished.Objective <= atStart.Objective {
		return finished, err
	}
	return d.Run(ctx, exact, start)
}

// run stops early after an iteration whose gain is too little.
func (d *Descent) run(
	ctx context.Context, engine Engine, centroids [][]int32, isTooLittle func(gain float64) bool,
) (Solution, error) {
	var lastObjective float64
	for iteration := 0; ; iteration++ {
		sums, err := engine.Assign(ctx, centroids)
		if err != nil {
			return Solution{}, err
		}
		d.Iterations++
		if d.Observe != nil {
			d.Observe(iteration, sums.Objective)
		}

		used, next := make([][]int32, 0, d.K), make([][]int32, 0, d.K)
		for l, weight := range sums.Weights {
			if weight > 0 {
				used = append(used, centroids[l])
				next = append(next, rankings.NextCentroid(centroids[l], sums.RankSums[l]))
			}
		}
		if len(next) < d.K {
			refill, err := engine.WorstServed(ctx, next)
			if err != nil {
				return Solution{}, err
			}
			if refill != nil {
				next = append(next, refill)
			}
		}

		converged := slices.EqualFunc(used, next, slices.Equal)
		stalled := iteration > 0 && isTooLittle(lastObjective-sums.Objective)
		if converged || stalled || iteration+1 >= d.MaxIterations {
			return Solution{Centroids: used, Objective: sums.Objective, Converged: converged}, nil
		}
		centroids, lastObjective = next, sums.Objective
	}
}

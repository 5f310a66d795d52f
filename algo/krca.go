package algo

import "context"

// An Engine holds the rows and does the part of a KRCA iteration that reads them.
// [Fit] has one in memory; [FitOn] takes one for rows that live elsewhere.
type Engine interface {
	// Assign puts each row with its nearest centroid, the lexicographically
	// smaller of two equally near, and sums the clusters. The result need only
	// stay valid until the next call.
	Assign(ctx context.Context, centroids [][]int32) (Totals, error)
	// WorstServed finds the row of positive weight whose distance would fall the
	// most if it had a centroid to itself, of equal ones the one with the
	// lexicographically smallest mid-ranks. It returns that centroid, the row with its
	// ties broken by item order, or nil if no distance would fall.
	WorstServed(ctx context.Context, centroids [][]int32) ([]int32, error)
}

// Totals describes the clusters of some centroids, in the centroids' order.
type Totals struct {
	// Objective is Σ weight × squared distance.
	Objective float64
	// Weights is 0 for an empty cluster.
	Weights []float64
	// RankSums is Σ weight × mid-rank of each item in each cluster.
	RankSums [][]float64
	// Sizes counts each cluster's rows, and Objectives has its part of Objective.
	// A descent needs neither; FitOn reports them.
	Sizes      []int64
	Objectives []float64
}

// A solution is a set of centroids, each with a cluster that is not empty.
type solution struct {
	centroids [][]int32
	objective float64
	converged bool // each centroid is the optimal one for its cluster
}

// A descent is KRCA's loop, the paper's Algorithm 1.
type descent struct {
	k             int
	maxIterations int
	tolerance     float64 // stop at a gain above zero but below this
	inexact       bool    // the engine assigns only nearly right, so stop at no gain too
	iterations    int64   // of all runs so far
	observe       func(iteration int, objective float64)
}

// run updates centroids and reconstructs clusters in turn until nothing changes
// or a stopping criterion is met. An empty cluster is refilled from the row that
// is served worst, or dropped if no row could be served better.
//
// It ends: the objective never rises, and while it stays level each update moves
// a centroid to a lexicographically smaller one.
func (d *descent) run(ctx context.Context, engine Engine, centroids [][]int32) (solution, error) {
	var last float64
	for iteration := 0; ; iteration++ {
		totals, err := engine.Assign(ctx, centroids)
		if err != nil {
			return solution{}, err
		}
		d.iterations++
		if d.observe != nil {
			d.observe(iteration, totals.Objective)
		}
		used, next := make([][]int32, 0, d.k), make([][]int32, 0, d.k)
		for l, weight := range totals.Weights {
			if weight > 0 {
				used, next = append(used, centroids[l]), append(next, optimalCentroid(totals.RankSums[l]))
			}
		}
		now := solution{centroids: used, objective: totals.Objective, converged: sameCentroids(used, next)}
		if len(next) < d.k {
			extra, err := engine.WorstServed(ctx, next)
			if err != nil {
				return solution{}, err
			}
			if extra != nil {
				next, now.converged = append(next, extra), false
			}
		}
		gain := last - now.objective
		stalled := iteration > 0 && (gain < 0 || gain > 0 && gain < d.tolerance || gain == 0 && d.inexact)
		if now.converged || stalled || iteration+1 >= d.maxIterations {
			return now, nil
		}
		centroids, last = next, now.objective
	}
}

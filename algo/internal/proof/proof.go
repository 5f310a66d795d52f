// Package proof bounds from below the objective of any k centroids, where the items are
// few. Choosing centroids is then a p-median problem over all m! strict rankings, the
// candidates (the paper's Remark 1).
//
// Let d[i][j] be row i's regret under candidate j: how far its score falls short of the
// best possible. Lagrangian relaxation of "every row has one centroid", with a price u[i]
// for each unit of the row's weight w[i], gives for any prices the bound
//
//	Σᵢ w[i]·u[i] + the k smallest of ρ[j] = Σᵢ w[i]·min(0, d[i][j] − u[i]).
//
// Subgradient steps raise it. Where it stays short, candidates are fixed by their reduced
// costs ρ, and branch and bound decides whether one more candidate is used.
package proof

import (
	"context"
	"math"

	"krca/algo/internal/partition"
	"krca/internal/rankings"
)

// MaxItems is the most items for which the candidates can be listed.
const MaxItems = 7

const (
	// cheapTable is the largest number of rows × candidates that is tried by default.
	cheapTable = 600_000
	// defaultBudget is the work allowed, in table entries read.
	defaultBudget = 1.5e8
	// fewItemsBudget is that for up to five items, where a proof is nearly always in reach.
	fewItemsBudget = 6e8
)

// IsCheap says whether a proof is worth trying unasked.
func IsCheap(rows *partition.Rows, effort float64) bool {
	return rows.M <= MaxItems && float64(rows.Len()*factorial(rows.M)) <= cheapTable*max(effort, 1)
}

// Bytes is the memory that a proof needs.
func Bytes(rows *partition.Rows) int64 { return int64(rows.Len()*factorial(rows.M)) * 9 }

// Options control a proof.
type Options struct {
	// Effort multiplies the budget, and Unlimited removes it.
	Effort    float64
	Unlimited bool
	// Progress is told the number of nodes now and then.
	Progress func(nodes int64)
}

func (o Options) budget(m int) int64 {
	switch {
	case o.Unlimited:
		return math.MaxInt64
	case m <= 5:
		return int64(fewItemsBudget * o.Effort)
	}
	return int64(defaultBudget * o.Effort)
}

// A Result is how far a proof came.
type Result struct {
	// Better is centroids that beat the given ones, or nil if it met none.
	Better [][]int32
	// Bound is an objective that no centroids but the best known can beat. It is +Inf if
	// those are optimal.
	Bound float64
}

// Prove tries to show that no k centroids are better than the given ones.
func Prove(ctx context.Context, rows *partition.Rows, centroids [][]int32, k int, o Options) (Result, error) {
	candidates := allCandidates(rows.M)
	problem, lists := newProblem(rows, candidates)
	s := newSolver(ctx, problem, k, o.budget(rows.M), o.Progress)

	given := make([]int32, len(centroids))
	for l, centroid := range centroids {
		given[l] = indexOf(candidates, centroid)
	}
	// Each row's first price is its regret under the given centroids.
	prices := make([]float64, rows.Len())
	s.bestCost = s.evaluate(given, prices)
	for i, regret := range s.leastRegrets {
		prices[i] = float64(regret)
	}
	cost := s.solve(lists, make([]decision, len(candidates)), prices, 0)

	var result Result
	for _, j := range s.best {
		result.Better = append(result.Better, rankings.Centroid(candidates[j]))
	}
	// Costs are multiples of the step, and a regret of r adds r/2 to the squared distance.
	cost = math.Ceil(max(cost, 0)*(1-1e-9)/problem.costStep) * problem.costStep
	result.Bound = rows.Floor() + float64(cost/2*rows.Unit)
	return result, ctx.Err()
}

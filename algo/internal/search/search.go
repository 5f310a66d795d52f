// Package search looks beyond the local optimum at which KRCA stops. It runs several
// chains of iterated local search, on a sample if there are many rows, and carries the
// best results through larger samples to all rows.
package search

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"krca/algo/internal/paper"
	"krca/algo/internal/parallel"
	"krca/algo/internal/partition"
	"krca/algo/internal/random"
)

const (
	// defaultBudget is the work of all chains together, as partition.Partition counts it.
	defaultBudget = 1.2e9
	// SampleRows is the size of the sample that chains work on, where there are many
	// more distinct rows.
	SampleRows = 8192
)

// Options control a search.
type Options struct {
	Seed int64
	// Effort multiplies the budget.
	Effort float64
	// Chains is the number of independent chains.
	Chains int
	// AllFromStart makes every chain begin at the given centroids, and not only the first.
	AllFromStart bool
	Stopping     paper.Stopping
	// Progress may be called from several goroutines.
	Progress func(stage string, done, total int64)
}

// A Result is the best centroids that a search found.
type Result struct {
	Centroids [][]int32
	// Iterations counts the KRCA iterations that it took.
	Iterations int64
}

// Run looks for the best centroids for the rows of p, and may move those rows.
func Run(p *partition.Partition, start [][]int32, o Options) (Result, error) {
	k := p.K()
	rng := random.New(o.Seed, random.Sample, 0)
	size := int(float64(sampleSize(k)) * math.Sqrt(max(o.Effort, 1)))
	rows := p.Rows.Sample(size, rng)

	budget := int64(defaultBudget * o.Effort / float64(o.Chains))
	if rows != p.Rows {
		budget /= 2 // the finer points of a sample are noise
	}
	solutions, iterations, err := runChains(p.Pool, rows, k, start, budget, o)
	if err != nil {
		return Result{}, err
	}

	// Centroids look better on the sample that they were fitted to than they are. So
	// each larger sample judges them anew, and fewer go on.
	for rows != p.Rows {
		size *= 8
		larger := p
		if 3*size < p.Rows.Len() {
			larger = partition.New(p.Pool, p.Rows.Sample(size, rng), k)
		}
		rows = larger.Rows
		local := newLocalSearch(larger, o.Stopping)
		solutions, err = refine(local, solutions, o)
		if err != nil {
			return Result{}, err
		}
		iterations += local.descent.Iterations
	}
	return Result{Centroids: solutions[0].Centroids, Iterations: iterations}, nil
}

func sampleSize(k int) int { return max(SampleRows, 32*k) }

func byObjective(a, b paper.Solution) int { return cmp.Compare(a.Objective, b.Objective) }

// runChains returns the chains' different results, the best first, and their number of
// iterations. Each chain has its own random numbers and its own budget, so the number of
// threads cannot change them.
func runChains(
	pool *parallel.Pool, rows *partition.Rows, k int, start [][]int32, budget int64, o Options,
) ([]paper.Solution, int64, error) {
	// Few rows have few local optima, and a small group must not cost the full budget.
	patience := int(math.Ceil(o.Effort * float64(k*rows.Len()*rows.M) / 8))
	if rows.Len() <= 64 {
		pool = pool.Serial()
	}
	solutions := make([]paper.Solution, o.Chains)
	var finished, iterations atomic.Int64
	err := pool.Each(o.Chains, func(serial *parallel.Pool, i int) (err error) {
		c := newChain(partition.New(serial, rows, k), o.Stopping, random.New(o.Seed, random.Chain, i))
		from := start
		if i > 0 && !o.AllFromStart {
			from = nil
		}
		solutions[i], err = c.run(from, budget, patience)
		iterations.Add(c.descent.Iterations)
		o.Progress("search", finished.Add(1), int64(o.Chains))
		return err
	})
	slices.SortStableFunc(solutions, byObjective)
	solutions = slices.CompactFunc(solutions, func(a, b paper.Solution) bool { return a.Objective == b.Objective })
	return solutions, iterations.Load(), err
}

// refine descends from as many of the solutions as the budget allows, and improves the
// best result by swaps. It returns the results, the best first.
func refine(local *localSearch, solutions []paper.Solution, o Options) ([]paper.Solution, error) {
	local.descent.Observe = func(int, float64) {
		o.Progress("refining, iteration", local.descent.Iterations, 0)
	}
	budget := int64(defaultBudget * o.Effort / 4)
	workLimit := local.partition.Work + budget
	var results []paper.Solution
	for i, solution := range solutions {
		if i > 0 && local.partition.Work >= workLimit {
			break
		}
		result, err := local.descendOnBoundary(solution.Centroids)
		if err != nil {
			return nil, err
		}
		results = append(results, result)
	}
	slices.SortStableFunc(results, byObjective)
	var err error
	results[0], err = local.improveBySwaps(results[0], local.partition.Work+budget)
	return results, err
}

// Quick runs one chain with a small part of the budget, from start or, if that is nil,
// from rows drawn at random.
func Quick(p *partition.Partition, start [][]int32, rng *rand.Rand, o Options) (paper.Solution, error) {
	budget := int64(defaultBudget * o.Effort / 64)
	patience := min(20*p.K(), p.Rows.Len())
	return newChain(p, o.Stopping, rng).run(start, budget, patience)
}

// Refit is a quick search from centroids that were fitted to similar rows. With many
// rows it searches a sample, and keeps the better of the descents on all rows from the
// old centroids and from the new.
func Refit(p *partition.Partition, centroids [][]int32, rng *rand.Rand, o Options) (paper.Solution, error) {
	sample := p.Rows.Sample(sampleSize(p.K()), rng)
	found, err := Quick(partition.New(p.Pool, sample, p.K()), centroids, rng, o)
	if err != nil || sample == p.Rows {
		return found, err
	}
	local := newLocalSearch(p, o.Stopping)
	fromOld, err := local.descendOnBoundary(centroids)
	if err != nil {
		return paper.Solution{}, err
	}
	fromNew, err := local.descendOnBoundary(found.Centroids)
	if err != nil {
		return paper.Solution{}, err
	}
	if fromOld.Objective <= fromNew.Objective {
		return fromOld, nil
	}
	return fromNew, nil
}

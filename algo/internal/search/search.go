// Package search looks beyond the local optimum at which KRCA stops. It runs several
// chains of iterated local search, on a sample if there are many rows, and carries the
// best results through larger samples to all rows.
package search

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"krca/algo/internal/paper"
	"krca/algo/internal/partition"
	"krca/algo/internal/random"
)

const (
	// defaultBudget is the work of all chains together, as partition.Partition counts it.
	defaultBudget = 1.1e9
	// roughShare is the part of it that a rough search gets.
	roughShare = 1. / 40
	// SampleRows is the size of the sample that chains work on, where there are many
	// more distinct rows.
	SampleRows = 8192
)

// Options control a search.
type Options struct {
	Seed int64
	// Effort multiplies the budget.
	Effort float64
	// IsRough asks for a result that is only good enough to compare values of k.
	IsRough bool
	// Chains is the number of independent chains.
	Chains int
	// AllFromStart makes every chain begin at the given centroids, and not only the first.
	AllFromStart bool
	Stopping     paper.Stopping
	// Progress may be called from several goroutines.
	Progress func(stage string, done, total int64)
}

func (o Options) budget() float64 {
	if o.IsRough {
		return defaultBudget * roughShare * o.Effort
	}
	return defaultBudget * o.Effort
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

	budget := int64(o.budget() / float64(o.Chains))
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

// refine descends from as many of the solutions as the budget allows, and improves the
// best result by swaps. It returns the results, the best first.
func refine(local *localSearch, solutions []paper.Solution, o Options) ([]paper.Solution, error) {
	local.descent.Observe = func(int, float64) {
		o.Progress("refining, iteration", local.descent.Iterations, 0)
	}
	budget := int64(o.budget() / 4)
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
// from rows drawn at random. With fewer centroids in start than clusters, the descent adds others.
// The partition must have one worker.
func Quick(p *partition.Partition, start [][]int32, rng *rand.Rand, o Options) (paper.Solution, error) {
	budget := int64(o.budget() / 64)
	c := newChain(p, o.Stopping, rng, min(20*p.K(), p.Rows.Len()))
	err := c.startFrom(start, budget)
	if err == nil {
		err = c.iterate(budget)
	}
	return c.best, err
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

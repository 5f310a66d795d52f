package algo

import (
	"cmp"
	"math"
	"slices"
	"sync/atomic"
)

const (
	// searchWork is the default budget of the chains together, in rough CPU cycles.
	searchWork = 1.2e9
	// searchRows is the size of the sample that the chains work on, where there
	// are many more distinct rows.
	searchRows = 8192
)

// search looks for the best k centroids for p's rows. It returns them, converged
// on all rows and no worse than the baseline, with a lower bound or NaN.
func (f *fit) search(p *partition, start [][]int32, baseline solution) (solution, float64, error) {
	best, err := f.explore(p, start)
	if err == nil && best.objective > baseline.objective {
		best, err = f.descend(p, baseline.centroids)
	}
	if err != nil {
		return best, 0, err
	}
	if !f.Exact && !boundIsCheap(p.rows, f.Effort) || best.objective == p.rows.floor() {
		return best, math.NaN(), nil
	}
	centroids, bound, err := f.prove(p.rows, best.centroids, len(p.weights))
	if err == nil && centroids != nil {
		best, err = f.descend(p, centroids)
	}
	return best, bound, err
}

// explore runs the chains on a sample, and carries the winner up to all rows.
func (f *fit) explore(p *partition, start [][]int32) (solution, error) {
	k, rng := len(p.weights), newRand(f.Seed, streamSample, 0)
	size := int(float64(max(searchRows, 32*k)) * math.Sqrt(max(f.Effort, 1)))
	sample := p.rows.sample(size, rng)
	found, err := f.runChains(sample, k, start, sample != p.rows)
	if err != nil {
		return solution{}, err
	}
	// A sample flatters the centroids that were fitted to it, so each larger one
	// judges them anew, and fewer go on.
	for rows := sample; rows != p.rows; {
		next := p
		if size *= 8; 3*size < p.rows.len() {
			next = newPartition(f.crew, p.rows.sample(size, rng), k)
		}
		rows = next.rows
		if found, err = f.promote(next, found); err != nil {
			return solution{}, err
		}
	}
	return f.descend(p, found[0].centroids)
}

func byObjective(a, b solution) int { return cmp.Compare(a.objective, b.objective) }

// runChains returns the chains' different results, the best first. Each chain has
// its own stream of chance and its own budget, so threads cannot change them.
func (f *fit) runChains(rows *rowSet, k int, start [][]int32, sampled bool) ([]solution, error) {
	budget := int64(searchWork * f.Effort / float64(f.Restarts))
	if sampled {
		budget /= 2 // the finer points of a sample are noise
	}
	// Few rows have few local optima; a small group must not cost the full budget.
	patience := int(math.Ceil(f.Effort * float64(k*rows.len()*rows.m) / 8))
	found := make([]solution, f.Restarts)
	var done atomic.Int64
	err := f.crew.each(f.Restarts, rows.len() > 64, func(solo *crew, i int) error {
		c := newChain(solo, rows, f.newDescent(k), newRand(f.Seed, streamChain, i))
		defer f.count(c.descent)
		from := start
		if i > 0 && f.Init == nil {
			from = nil
		}
		err := c.begin(from, budget)
		if err == nil {
			err = c.run(budget, patience)
		}
		found[i] = c.best
		f.progress("search", done.Add(1), int64(f.Restarts))
		return err
	})
	slices.SortStableFunc(found, byObjective)
	return slices.CompactFunc(found, func(a, b solution) bool { return a.objective == b.objective }), err
}

// promote descends on p's rows from as many of the solutions as the budget allows,
// and returns the results, the best first.
func (f *fit) promote(p *partition, solutions []solution) ([]solution, error) {
	d := f.newDescent(len(p.weights))
	defer f.count(d)
	d.observe = func(int, float64) { f.progress("refining, iteration", d.iterations, 0) }
	until := p.work + int64(searchWork*f.Effort/4)
	var results []solution
	for i, s := range solutions {
		if i > 0 && p.work >= until {
			break
		}
		s, err := p.settle(d, s.centroids)
		if err != nil {
			return nil, err
		}
		results = append(results, s)
	}
	slices.SortStableFunc(results, byObjective)
	var err error
	results[0], err = p.polish(d, results[0], p.work+int64(searchWork*f.Effort/4))
	return results, err
}

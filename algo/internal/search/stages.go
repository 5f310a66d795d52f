package search

import (
	"math"
	"slices"

	"krca/algo/internal/paper"
	"krca/algo/internal/parallel"
	"krca/algo/internal/partition"
	"krca/algo/internal/random"
)

// A stage is a part of every chain's work. It ends when they have spent a share of their budget.
type stage struct {
	until float64
	// Unless firstNoise is 0, the stage starts with annealing from that noise, which takes annealingShare of it.
	firstNoise float64
	// borrows says that each chain may draw on what the others had found when it began.
	borrows bool
}

// stagesFor gives many clusters a longer and gentler annealing, since their passes are dearer and so fewer.
func stagesFor(k int) []stage {
	const fewClusters = 10
	if k <= fewClusters {
		return []stage{{until: 1. / 16}, {until: 1. / 8}, {until: 5. / 8, firstNoise: 1.2}, {until: 1}}
	}
	return []stage{
		{until: 0.03}, {until: 0.06}, {until: 0.68, firstNoise: 0.6},
		{until: 0.76, borrows: true}, {until: 0.84, borrows: true}, {until: 0.92, borrows: true}, {until: 1, borrows: true},
	}
}

const (
	annealingShare = 0.8
	// leastAgreeing is the fewest independent chains whose agreement ends a search.
	leastAgreeing = 4
)

// runChains returns the chains' different results, the best first, and their number of
// iterations. Each chain has its own random numbers and its own budget, so the number of
// threads cannot change them.
func runChains(
	pool *parallel.Pool, rows *partition.Rows, k int, start [][]int32, budget int64, o Options,
) (solutions []paper.Solution, iterations int64, err error) {
	// Few rows have few local optima, and a small group must not cost the full budget.
	patience := int(math.Ceil(o.Effort * float64(k*rows.Len()*rows.M) / 8))
	if rows.Len() <= 64 {
		pool = pool.Serial()
	}
	// The chains go in batches, since each holds memory for all rows from one stage to the next.
	const batch = 16
	stages := stagesFor(k)
	for first := 0; first < o.Chains; first += batch {
		chains := make([]*chain, min(batch, o.Chains-first))
		err := pool.Each(len(chains), func(serial *parallel.Pool, at int) error {
			rng := random.New(o.Seed, random.Chain, first+at)
			chains[at] = newChain(partition.New(serial, rows, k), o.Stopping, rng, patience)
			if first+at == 0 || o.AllFromStart {
				return chains[at].startFrom(start, budget)
			}
			return chains[at].startFrom(nil, budget)
		})
		for at := 0; at < len(stages) && err == nil; at++ {
			if stages[at].borrows {
				shareResults(chains)
			}
			err = pool.Each(len(chains), func(_ *parallel.Pool, i int) error { return chains[i].run(stages[at], budget) })
			o.Progress("search", int64(first*len(stages)+(at+1)*len(chains)), int64(o.Chains*len(stages)))
			if !o.AllFromStart && agree(chains) {
				break
			}
		}
		if err != nil {
			return nil, 0, err
		}
		for _, c := range chains {
			solutions, iterations = append(solutions, c.best), iterations+c.descent.Iterations
		}
	}
	slices.SortStableFunc(solutions, byObjective)
	solutions = slices.CompactFunc(solutions, func(a, b paper.Solution) bool { return a.Objective == b.Objective })
	return solutions, iterations, nil
}

// agree says that chains from different starts have all come to one objective. More work then hardly ever betters it.
func agree(chains []*chain) bool {
	differs := func(c *chain) bool { return c.best.Objective != chains[0].best.Objective }
	return len(chains) >= leastAgreeing && !slices.ContainsFunc(chains, differs)
}

func (c *chain) run(s stage, budget int64) error {
	work, workLimit := c.partition.Work, int64(s.until*float64(budget))
	if s.firstNoise > 0 && work < workLimit && c.best.Objective > c.partition.Rows.Floor() {
		centroids, err := c.anneal(s.firstNoise, work+int64(annealingShare*float64(workLimit-work)))
		if err == nil {
			err = c.startFrom(centroids, workLimit)
		}
		if err != nil {
			return err
		}
	}
	return c.iterate(workLimit)
}
